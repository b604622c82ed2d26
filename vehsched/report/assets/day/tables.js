// The proof and the empty runs.

/** A longer table would only slow the page; the sheets beside the report are complete. */
const MOST_ROWS = 2000;

/** @template T @param {T[]} items @param {Column<T>[]} columns */
function cappedListing(items, columns) {
  return [listing(items.slice(0, MOST_ROWS), columns),
    items.length > MOST_ROWS && html("p", { class: "aside" }, `These are the first ${grouped(MOST_ROWS)} of ${grouped(items.length)}.`)];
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
  const lead = apart === 0 ? "" : apart === 1 ? "This trip needs a vehicle." : `No vehicle can run two of these ${grouped(apart)} trips` + (bridges === 0 ? ", whatever it does in between." :
    `, unless it runs one of the ${counted(bridges, "trip")} further down in between. Each of those serves once, which leaves ${grouped(apart - bridges)}.`);
  const weights = plan.weighed > apart - bridges ? ` The depots, types and ranges need ${counted(plan.weighed, "vehicle")}: the result's JSON has a weight ` +
    "for each trip, of which no valid block collects more than one vehicle's share, and 'taktfleet verify' checks that." : "";
  const search = plan.bound > Math.max(plan.weighed, apart - bridges) ? ` A search through all cases proves ${grouped(plan.bound)}.` : "";
  return section("proof", "Why these times need so many", lead + weights + search, apart > 0 && tripListing(plan, plan.apart),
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
