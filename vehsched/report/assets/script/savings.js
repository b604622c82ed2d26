// Where a vehicle could be saved, and where each circulation's time goes.

const MAX_SAVING_BARS = 12;

/** "A few minutes" is up to a sixth of the period: ten minutes in the hour. */
const fewUnits = () => Math.max(1, Math.floor(data.period / 6));

function savingsSection() {
  const all = range(data.circulations.length);
  const shrinkable = all.filter((i) => data.circulations[i].vehicles > 1).sort((a, b) => data.circulations[a].over - data.circulations[b].over);
  const over = shrinkable.filter((i) => data.circulations[i].over > 0);
  const waiting = shrinkable.filter((i) => data.circulations[i].over <= 0);
  const near = over.filter((i) => data.circulations[i].over <= fewUnits());
  const charted = over.filter((i, rank) => rank < 3 || data.circulations[i].over <= data.period / 2);
  return section("savings", "Where a vehicle could be saved",
    `A circulation needs one vehicle for every ${duration(data.period)} that it lasts, or part of it. Cutting the time shown from its ` +
    "runs, dwells or turnarounds lets it run with one vehicle fewer, if a timetable then fits the headways.",
    html("p", {}, nearMissesInWords(near, over)),
    waiting.length > 0 && html("p", {}, waitingInWords(waiting)),
    over.length > 0 && figure("Time to cut for one vehicle fewer", [savingsSheet(charted.slice(0, MAX_SAVING_BARS))]),
    html("h3", {}, "All circulations"),
    circulationListing([...shrinkable, ...all.filter((i) => data.circulations[i].vehicles <= 1)]));
}

/** @param {number[]} near @param {number[]} over */
function nearMissesInWords(near, over) {
  if (over.length === 0) return "No circulation can save a vehicle by running a little faster.";
  const nearest = `${circulationName(over[0])}, which is ${duration(data.circulations[over[0]].over)} over`;
  if (near.length === 0) return `No circulation is within ${duration(fewUnits())} of saving a vehicle. The nearest is ${nearest}.`;
  if (near.length === 1) return `One circulation is within ${duration(fewUnits())} of saving a vehicle: ${nearest}.`;
  return `${counted(near.length, "circulation")} are within ${duration(fewUnits())} of saving a vehicle. The nearest is ${nearest}.`;
}

/** @param {number[]} waiting */
function waitingInWords(waiting) {
  const names = waiting.length > 8 ? counted(waiting.length, "circulation") : [...waiting].sort((a, b) => a - b).map(circulationName).join(", ");
  return `At the least times allowed, ${names} would already need fewer vehicles. The waits of this timetable cost the ` +
    "difference, so look at headways and even spacing there.";
}

/** @param {number[]} circulations */
function savingsSheet(circulations) {
  const row = 22;
  const x = scale(0, Math.max(fewUnits(), data.circulations[last(circulations)].over), 400, WIDTH - 230);
  const bars = circulations.map((index, i) => {
    const { over, vehicles } = data.circulations[index];
    const [y, name, near] = [4 + (i + 0.5) * row, circulationName(index), over <= fewUnits()];
    const left = Math.max(50, 22 + textWidth(name, true, 12));
    const outcome = `${duration(over)} over: ${grouped(vehicles)} → ${counted(vehicles - 1, "vehicle")}`;
    return svg("g", { class: "saving", ...showsCirculation(index), ...selectsByKeyboard("circulation", index) },
      rect(2, y - row / 2, WIDTH - 4, row, { fill: PAPER }), rect(3, y - 6, 9, 12, { fill: circulationColour(index), rx: 1 }),
      text(name, 16, y, { "font-weight": "bold", "font-size": 12 }),
      text(shortened(lineList(data.circulations[index].lines), x(0) - left - 10), left, y, { fill: MUTED }),
      rect(x(0), y - 7, Math.max(1.5, x(over) - x(0)), 14, { fill: near ? ACCENT : "#b7c0ca" }),
      text(outcome, x(over) + 7, y, { "font-weight": near ? "bold" : undefined }));
  });
  const height = 8 + circulations.length * row;
  return sheet(height, "Time to cut for one vehicle fewer", bars, segment([x(0), 2], [x(0), height - 2], { stroke: MUTED }));
}

/** @param {number[]} order */
function circulationListing(order) {
  /** @param {string} head @param {(circulation: Circulation) => string} cell @returns {Column<number>} */
  const number = (head, cell) => ({ head, number: true, cell: (index) => cell(data.circulations[index]) });
  return listing(order, [
    { head: "Circulation", cell: circulationChip },
    { head: "Lines", cell: (index) => chips(data.circulations[index].lines.map((line) => lineChip(line, data.lines[line].id))) },
    number("Trips", (c) => grouped(c.trips.length)),
    number("Vehicles", (c) => grouped(c.vehicles)),
    number("Lasts", (c) => duration(c.vehicles * data.period)),
    number("Slack in turns", (c) => duration(c.slack)),
    number("Least time", (c) => duration(c.leastTime)),
    number("To cut", (c) => (c.vehicles <= 1 ? "–" : c.over > 0 ? duration(c.over) : "waits only")),
  ], showsCirculation);
}
