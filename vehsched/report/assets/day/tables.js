// The steps, the proof and the empty runs.

/** A longer table would only slow the page; the sheets beside the report are complete. */
const MOST_ROWS = 2000;

/** @template T @param {T[]} items @param {Column<T>[]} columns */
function cappedListing(items, columns) {
  return [listing(items.slice(0, MOST_ROWS), columns),
    items.length > MOST_ROWS && html("p", { class: "aside" }, `These are the first ${grouped(MOST_ROWS)} of ${grouped(items.length)}.`)];
}

/** @param {DayPlan} chosen @param {(plan: DayPlan) => void} choose */
function dayStepsSection(chosen, choose) {
  /** @param {DayPlan} plan */
  function chooser(plan) {
    const element = button(counted(plan.vehicles, "vehicle"), () => choose(plan));
    return fill(element, { class: "link step", "aria-pressed": String(plan === chosen) }, []);
  }
  const steps = listing(day.plans, [
    { head: "Fleet", cell: chooser },
    { head: "Saved", cell: (plan) => (plan.vehicles < day.today ? grouped(day.today - plan.vehicles) : "none"), number: true },
    { head: "Changed routes", cell: (plan) => grouped(plan.changed), number: true },
    { head: "Largest shift", cell: (plan) => `${largest([0, ...plan.shifts.map(({ minutes }) => Math.abs(minutes))])} min`, number: true },
    { head: "Empty running", cell: (plan) => wholeMinutes(emptySeconds(plan.blocks)), number: true },
    { head: "Could fewer routes do?", cell: (plan) => (plan.changed === 0 ? "Today's times" : plan.proven ? "No, proven" : "Not known") },
  ], (plan) => ({ class: plan === chosen ? "lit" : undefined }));
  return section("steps", "Steps", [
    `Each step is complete in itself, and is measured against ${day.published?.vehicles ? "the published" : "today's"} ${counted(day.today, "vehicle")}.`,
    hint("Choose one, and the whole page shows it."),
  ], steps);
}

/** @param {DayPlan} plan */
function shiftsSection(plan) {
  return section("shifts", `What changes for ${counted(plan.vehicles, "vehicle")}`,
    "All trips of a route from one end to the other move alike, so their running times stay. Their intervals and connections to other trips may change.",
    cappedListing(plan.shifts, [
      { head: "Route", cell: (shift) => day.routes[shift.route].name },
      { head: "From", cell: (shift) => day.stops[shift.from] },
      { head: "To", cell: (shift) => day.stops[shift.to] },
      { head: "Trips", cell: (shift) => grouped(shift.trips), number: true },
      { head: "First before", cell: (shift) => timeOfDay(shift.first), number: true },
      { head: "First after", cell: (shift) => timeOfDay(shift.first + 60 * shift.minutes), number: true },
      { head: "Shift", cell: (shift) => shiftInWords(shift.minutes) },
    ]));
}

/** @param {DayPlan} plan @param {number[]} trips */
function tripListing(plan, trips) {
  return cappedListing(trips.map((index) => tripIn(plan, index)), [
    { head: "Route", cell: (trip) => day.routes[trip.route].name },
    { head: "Leaves", cell: (trip) => timeOfDay(trip.departure), number: true },
    { head: "From", cell: (trip) => day.stops[trip.from] },
    { head: "Arrives", cell: (trip) => timeOfDay(trip.arrival), number: true },
    { head: "To", cell: (trip) => day.stops[trip.to] },
    { head: "Trip", cell: (trip) => trip.id },
  ]);
}

/** @param {DayPlan} plan */
function proofSection(plan) {
  const [apart, bridges] = [plan.apart.length, plan.bridges.length];
  const lead = apart === 1 ? "This trip needs a vehicle." : `No vehicle can run two of these ${grouped(apart)} trips` + (bridges === 0 ? ", whatever it does in between." :
    `, unless it runs one of the ${counted(bridges, "trip")} further down in between. Each of those serves once, which leaves ${grouped(apart - bridges)}.`);
  const weights = plan.weighed > apart - bridges ? ` The depots, types and ranges raise that to ${grouped(plan.weighed)}: the result's JSON has a weight ` +
    "for each trip, of which no valid block collects more than one vehicle's share, and 'taktfleet verify' checks that." : "";
  const search = plan.bound > Math.max(plan.weighed, apart - bridges) ? ` A search through all cases proves ${grouped(plan.bound)}.` : "";
  return section("proof", "Why these times need so many", lead + weights + search, tripListing(plan, plan.apart),
    bridges > 0 && [html("h3", {}, "Trips that lead from one of them to another"), ...tripListing(plan, plan.bridges)]);
}

/** The empty runs between two trips. @param {DayPlan} plan */
function emptyRunsOf(plan) {
  return plan.blocks.flatMap((block) => emptyLegs(block).filter(({ kind }) => kind === "empty run").map(({ start, end, next }) =>
    ({ block, seconds: end - start, after: tripIn(plan, block.trips[next - 1]), before: tripIn(plan, block.trips[next]) })));
}

/** @param {DayPlan} plan */
function emptyRunsSection(plan) {
  const runs = emptyRunsOf(plan);
  return section("empty-runs", "Empty runs between trips",
    `${wholeMinutes(sum(runs.map(({ seconds }) => seconds)))} in all. ` +
      "Unless a table gave them, the times are estimates from the distance: check those with little to spare.",
    cappedListing(runs, [
      { head: "Block", cell: (run) => run.block.id },
      { head: "Arrives", cell: (run) => timeOfDay(run.after.arrival), number: true },
      { head: "At", cell: (run) => day.stops[run.after.to] },
      { head: "Next leaves", cell: (run) => timeOfDay(run.before.departure), number: true },
      { head: "From", cell: (run) => day.stops[run.before.from] },
      { head: "Run", cell: (run) => wholeMinutes(run.seconds), number: true },
      { head: "Left to turn", cell: (run) => `${Math.floor((run.before.departure - run.after.arrival - run.seconds) / 60)} min`, number: true },
    ]));
}
