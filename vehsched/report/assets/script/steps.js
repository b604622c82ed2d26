// The staircase of savings: its steps, the changes that work on their own, and what stands in the way.

/**
 * @typedef {{number: number, text: string, details?: string[]}} Sentence
 * @typedef {{trips: [number, number, number], before: number, after: number, spare: number, new: boolean, tight: boolean}} ChangedTurn
 * @typedef {{at: number, routes: [number, number], before: number, after: number, lost: boolean}} ChangedWait
 * @typedef {{circulations: Circulation[], trips: Record<number, Trip | undefined>, terminals: Record<number, Terminal | undefined>,
 *   knockOn: KnockOn}} Schedule
 * @typedef {{vehicles: number, changedLines: number, largestShift: number, proven: boolean, travelMinutes: number, changes: Sentence[],
 *   shifts: Record<number, number[] | undefined>, turns: ChangedTurn[], connections: ChangedWait[], schedule: Schedule}} Saving
 * @typedef {{text: string, vehicles: number, changedLines: number, largestShift: number}} Way
 * @typedef {{todayVehicles: number, lowerBound: number, travelMinutes: number, today: number[][], steps: Saving[], shown: number,
 *   independent: Sentence[], ways: Way[], ruledOut: string}} Advice
 */

const theAdvice = () => /** @type {Advice} */ (data.advice);

/** The plan that the file opens on, of which each step has the differences. */
const firstPlan = { trips: data.trips, circulations: data.circulations, terminals: data.terminals, knockOn: data.knockOn };

/** Puts a step's plan into the page's data, or without one the file's own. @param {Schedule} [schedule] */
function useSchedule(schedule) {
  data.circulations = schedule?.circulations ?? firstPlan.circulations;
  data.knockOn = schedule?.knockOn ?? firstPlan.knockOn;
  data.terminals = firstPlan.terminals.map((terminal, i) => schedule?.terminals[i] ?? terminal);
  data.trips = firstPlan.trips.map((trip, i) => ({ ...(schedule?.trips[i] ?? trip) }));
  data.circulations.forEach(({ trips }, circulation) => trips.forEach((trip, i) => {
    Object.assign(data.trips[trip], { circulation, next: trips[(i + 1) % trips.length] });
  }));
}

/** The chosen step governs the whole page. @param {() => void} onStep draws the sections of a plan again */
function stepsSection(onStep) {
  const { steps, shown } = theAdvice();
  const details = html("div", { id: "step" });
  const element = section("steps", "Steps to a smaller fleet",
    ["For each fleet, the timetable that changes the fewest lines.", hint("Choose a step, and the whole page shows it.")],
    staircase(), stepListing(), details);
  /** @param {number} index -1 for today's timetable */
  function choose(index) {
    useSchedule(steps[index]?.schedule);
    showAnswer(index, index === shown);
    details.replaceChildren();
    if (index >= 0) fill(details, {}, stepDetails(steps[index]));
    for (const one of element.querySelectorAll("[data-step]")) {
      const isChosen = one.getAttribute("data-step") === String(index);
      one.classList.toggle("chosen", isChosen);
      one.querySelector("button")?.setAttribute("aria-pressed", String(isChosen));
      one.querySelector(".bar")?.setAttribute("fill", isChosen ? ACCENT : "#9db7d5");
    }
  }
  element.addEventListener("click", ({ target }) => {
    const index = target instanceof Element && target.closest("[data-step]")?.getAttribute("data-step");
    if (!index) return;
    choose(Number(index));
    putStepInAddress(String(steps[Number(index)]?.vehicles ?? "today"));
    onStep();
  });
  choose(stepInAddress(steps.map(({ vehicles }) => String(vehicles)), shown));
  return element;
}

function staircase() {
  const { steps, shown, todayVehicles, lowerBound } = theAdvice();
  const [top, bottom, left, right] = [34, Math.min(250, 110 + 22 * steps.length), 8, WIDTH - 8];
  const levels = [{ vehicles: todayVehicles, changedLines: 0, proven: true }, ...steps];
  const onPhone = window.innerWidth < 700; // where half of a sheet is in view
  const width = Math.min(onPhone ? Math.max(30, 380 / levels.length) : 130, (right - left - 90) / levels.length);
  const floor = Math.max(lowerBound, 2 * last(levels).vehicles - todayVehicles);
  const y = scale(floor, todayVehicles, bottom - 24, top);
  const middle = { "text-anchor": "middle" };
  const bars = levels.map(({ vehicles, changedLines, proven }, i) => {
    const [x, centre] = [left + i * width, left + (i + 0.5) * width];
    const lines = (width > 70 ? counted(changedLines, "line") : grouped(changedLines)) + (proven ? "" : "?");
    return svg("g", { "data-step": i > 0 || shown < 0 ? i - 1 : undefined },
      tooltip(i === 0 ? "Today" : `${counted(vehicles, "vehicle")} with ${counted(changedLines, "changed line")}`),
      rect(x, top - 20, width, bottom - top + 44, { fill: PAPER }),
      rect(x + 1, y(vehicles), width - 2, bottom - y(vehicles), { class: "bar", fill: "#c6cdd5" }),
      text(grouped(vehicles), centre, y(vehicles) - 10, { ...middle, "font-weight": "bold", "font-size": width > 30 ? 13 : 9 }),
      text(i === 0 && width > 34 ? "today" : lines, centre, bottom + 12, middle));
  });
  const end = left + levels.length * width;
  const open = steps.some((step) => !step.proven) ? "; ? marks a number that is not proven the fewest" : "";
  const title = "Vehicles against changed lines";
  return figure(title, [sheet(bottom + 42, title, bars,
    floor === lowerBound && segment([end, y(floor)], [end + 10, y(floor)], { stroke: INK }),
    text(`bound ${grouped(lowerBound)}`, end + 14, floor === lowerBound ? y(floor) : bottom - 6, { fill: MUTED }),
    text(`Changed lines${open}. The bars do not start at zero.`, left, bottom + 32, { fill: MUTED }))]);
}

function stepListing() {
  const { steps, todayVehicles, travelMinutes } = theAdvice();
  /** @param {string} head @param {(step: Saving) => string} cell @returns {Column<number>} */
  const number = (head, cell) => ({ head, number: true, cell: (index) => cell(steps[index]) });
  const rows = listing(range(steps.length), [
    { head: "Step", cell: (index) => html("button", { type: "button", class: "link" }, counted(steps[index].vehicles, "vehicle")) },
    number("Saved", (step) => grouped(todayVehicles - step.vehicles)),
    number("Changed lines", (step) => grouped(step.changedLines)),
    number("Largest shift", (step) => duration(step.largestShift)),
    number("Tight turns", (step) => grouped(step.turns.filter((turn) => turn.tight).length)),
    number("Connections lost", (step) => grouped(step.connections.filter((wait) => wait.lost).length)),
    number("Knock-on", (step) => minutesOrDash(step.schedule.knockOn.minutes)),
    ...(travelMinutes > 0 ? [number("Travel time", travelChange)] : []),
    { head: "Fewest lines", cell: (index) => (steps[index].proven ? "proven" : "not proven") },
  ], (index) => ({ "data-step": index }));
  // The chosen step should show near the chart.
  return steps.length > 8 ? html("details", {}, html("summary", {}, `All ${steps.length} steps as a table`), rows) : rows;
}

/** @param {Saving} step */
function travelChange(step) {
  const share = 100 * (step.travelMinutes / theAdvice().travelMinutes - 1);
  return `${share < 0 ? "−" : "+"}${Math.abs(share).toFixed(2)}%`;
}

/** Each change has the number that it has in the terminal and the sheet. @param {Sentence[]} all */
function sentences(all) {
  return html("ol", { class: "sentences" }, [...all].sort((a, b) => a.number - b.number).map((one) => html("li", { value: one.number || undefined }, one.text, one.details !== undefined &&
    html("details", {}, html("summary", {}, "All its lines and new turns"), html("ul", {}, one.details.map((detail) => html("li", {}, detail)))))));
}

function independentSection() {
  return section("independent", "Changes to pick from",
    "Each works on its own, and so does any combination of them, with the sum of their savings. Every combination has been verified.",
    sentences(theAdvice().independent));
}

function waysSection() {
  const { steps, todayVehicles, lowerBound, ways, ruledOut } = theAdvice();
  const fleet = last(steps)?.vehicles ?? todayVehicles;
  const what = steps.length > 0 ? `No plan with fewer than ${counted(fleet, "vehicle")}` : "No saving";
  const state = lowerBound >= fleet ? `${what} exists within the limits; that is proven.` : `${what} was found, but one may exist.`;
  return section("ways", "What stands in the way",
    `${state} ${ways.length > 0 ? "One of these is enough for a smaller fleet. Each comes from a verified plan, and is the cheapest of its kind that was found."
      : "No single concession that helps was found."}`,
    ways.length > 0 && listing(ways, [
      { head: "Concession", cell: (way) => way.text[0].toUpperCase() + way.text.slice(1) },
      { head: "Vehicles", number: true, cell: (way) => grouped(way.vehicles) },
      { head: "Changed lines", number: true, cell: (way) => grouped(way.changedLines) },
      { head: "Largest shift", number: true, cell: (way) => duration(way.largestShift) },
    ]),
    ruledOut !== "" && html("p", { class: "aside" }, `${ruledOut}.`));
}
