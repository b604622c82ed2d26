// For each terminal, which arrival forms which departure, and the vehicles standing there.

const TURN_ROW = 20;

/** @param {Terminal} terminal */
function terminalName(terminal) {
  const shared = data.terminals.some((other) => other !== terminal && other.stop === terminal.stop);
  return data.stops[terminal.stop].name + (shared && terminal.fleet ? `, ${terminal.fleet} fleet` : "");
}

/** @param {Terminal} terminal */
const arrivalsAt = (terminal) => terminal.arrivals.map((trip) => data.trips[trip]);

/** @param {Terminal} terminal */
const tripsAt = (terminal) => arrivalsAt(terminal).flatMap((trip) => [trip, data.trips[trip.next]]);

/** @param {Terminal} terminal */
const mostStanding = (terminal) => largest(terminal.standing.map((step) => step.vehicles));

function terminalsSection() {
  const terminals = picker({
    noun: "Terminal", names: data.terminals.map(terminalName),
    draw: (index) => terminalFigure(data.terminals[index]), relates: (index) => tripsAt(data.terminals[index]).some(isSelected),
  });
  return section("terminals", "Terminals",
    "Each row is one turn: the arrival on the left forms the departure on the right. Below them, how many vehicles stand there at once.",
    terminals.elements, html("h3", {}, "All terminals"), terminalListing((index) => {
      terminals.show(index);
      terminals.elements[0].scrollIntoView({ block: "nearest" });
    }));
}

/** @param {(index: number) => void} show */
function terminalListing(show) {
  /** @param {string} head @param {(terminal: Terminal) => string} cell @returns {Column<number>} */
  const number = (head, cell) => ({ head, number: true, cell: (index) => cell(data.terminals[index]) });
  /** @param {Trip} trip */
  const changesLine = (trip) => lineOf(trip) !== lineOf(data.trips[trip.next]);
  return listing(range(data.terminals.length), [
    { head: "Terminal", cell: (index) => fill(button(terminalName(data.terminals[index]), () => show(index)), { class: "link" }, []) },
    number("Turns", (terminal) => grouped(terminal.arrivals.length)),
    number("Onto another line", (terminal) => grouped(arrivalsAt(terminal).filter(changesLine).length)),
    number("Shortest turn", (terminal) => duration(smallest(arrivalsAt(terminal).map(turnAfter)))),
    number("Longest turn", (terminal) => duration(largest(arrivalsAt(terminal).map(turnAfter)))),
    number("Most standing", (terminal) => grouped(mostStanding(terminal))),
  ], (index) => showsTrips(tripsAt(data.terminals[index])));
}

/** @param {Terminal} terminal */
function terminalFigure(terminal) {
  const x = scale(0, data.period, 280, WIDTH - 330);
  const top = 22;
  const bottom = top + terminal.arrivals.length * TURN_ROW + 4;
  const height = clamp(14 * mostStanding(terminal), 28, 84);
  const base = bottom + 14 + height;
  const head = { fill: MUTED };
  const title = `Turns at ${terminalName(terminal)} (${clockUnits()})`;
  return figure(title, [sheet(base + 8, title, clockGrid(x, top, base),
    text("Arrival", 50, top - 12, head), text("Turn", x(data.period) + 72, top - 12, { ...head, "text-anchor": "end" }),
    text("Departure", x(data.period) + 88, top - 12, head),
    arrivalsAt(terminal).map((trip, i) => turnRow(trip, x, top + 2 + (i + 0.5) * TURN_ROW)),
    standingChart(terminal, x, base, height))], { legend: legend(turnKeys()) });
}

/** @param {Trip} trip @param {(time: number) => number} x @param {number} y */
function turnRow(trip, x, y) {
  const next = data.trips[trip.next];
  const arrival = onClock(last(trip.times));
  const right = x(data.period);
  // A turn of many periods simply fills the row.
  const bars = turnAfter(trip) > 3 * data.period ? [rect(x(0), -4, right - x(0), 8, { fill: TURNAROUND_COLOUR, ...showsTrips([trip, next]) })]
    : turnBars(trip, arrival, x, 8).map(({ part }) => part).reverse();
  return svg("g", { class: "turn", transform: `translate(0 ${y})` },
    segment([0, TURN_ROW / 2], [WIDTH, TURN_ROW / 2], { stroke: WASH }), bars,
    svg("g", { ...showsTrips([trip, next]), ...selects("circulation", trip.circulation) },
      rect(3, -6, 9, 12, { fill: circulationColour(trip.circulation), rx: 1 }), text(circulationName(trip.circulation), 16, 0),
      segment([x(arrival), -7], [x(arrival), 7], { stroke: INK }),
      text(shortened(duration(turnAfter(trip)), 70), right + 72, 0, { "text-anchor": "end" })),
    turnEnd(trip, arrival, `from ${originOf(routeOf(trip))}`, 50, x(0) - 10),
    turnEnd(next, next.times[0], `to ${destinationOf(routeOf(next))}`, right + 88, WIDTH));
}

/** @param {Trip} trip @param {number} time @param {string} way @param {number} left @param {number} right */
function turnEnd(trip, time, way, left, right) {
  const start = left + textWidth(clock(time), true) + 8;
  const id = shortened(lineOf(trip).label, 0.6 * (right - start));
  return svg("g", { ...showsTrips([trip]), ...selects("line", routeOf(trip).line) }, tooltip(tripSummary(trip)),
    text(clock(time), left, 0, { "font-weight": "bold" }),
    fill(text(id, start, 0), {}, [svg("tspan", { fill: MUTED }, shortened(` ${way}`, right - start - textWidth(id)))]));
}

/** @param {Terminal} terminal @param {(time: number) => number} x @param {number} base @param {number} height */
function standingChart(terminal, x, base, height) {
  const most = mostStanding(terminal);
  const y = scale(0, Math.max(1, most), base, base - height);
  const steps = terminal.standing.map(({ time, vehicles }, i) => ({ vehicles, left: x(time), right: x(terminal.standing[i + 1]?.time ?? data.period) }));
  /** @type {Point[]} */
  const outline = steps.flatMap(({ vehicles, left, right }) => [[left, y(vehicles)], [right, y(vehicles)]]);
  return svg("g", { class: "standing" },
    path([[[x(0), base], ...outline, [x(data.period), base]]], { fill: tint(ACCENT), "fill-opacity": 0.7 }),
    path([outline], { stroke: ACCENT, "stroke-width": 1.5 }),
    steps.map(({ vehicles, left, right }) => right - left > textWidth(String(vehicles)) + 4 &&
      text(String(vehicles), (left + right) / 2, y(vehicles) - 7, { "text-anchor": "middle", "font-size": 10, fill: ACCENT })),
    text(`Vehicles standing: at most ${grouped(most)}`, 50, base - height / 2, { "font-weight": "bold" }));
}
