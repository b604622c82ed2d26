// The vehicles that are out through the day.

/** How many trips are under way. @param {DayPlan} plan */
function underWay(plan) {
  const trips = range(day.trips.length).map((index) => tripIn(plan, index));
  return levelsAfter(trips.flatMap((trip) => /** @type {Point[]} */ ([[trip.departure, 1], [trip.arrival, -1]])));
}

/** @param {DayPlan} plan @param {Point[]} trips the levels of trips under way */
function inUseLead(plan, trips) {
  const [busiest, most] = peakOf(trips);
  const out = peakOf(plan.inUse)[1];
  const rest = out < plan.vehicles ? ` The day still needs ${grouped(plan.vehicles)}, since a vehicle that has finished may be turning or elsewhere.` : "";
  return `The busiest time is ${timeOfDay(busiest)}, with ${counted(most, "trip")} under way. ` +
    `A block is out from its first departure to its last arrival, also while it stands, and up to ${grouped(out)} are out at once.${rest}`;
}

/** @param {DayPlan} plan */
function inUseSection(plan) {
  const changed = plan !== day.plans[0];
  /** @type {{name: string, levels: Point[], look: Attributes}[]} */
  const lines = [{ name: changed ? "This step" : "These blocks", levels: plan.inUse, look: { stroke: ACCENT, "stroke-width": 2.2 } }];
  const beforeIsPublished = String(day.plans[0].inUse) === String(day.published?.inUse);
  if (changed && !beforeIsPublished) lines.push({ name: "Today", levels: day.plans[0].inUse, look: { stroke: PALETTE[2], "stroke-width": 1.3 } });
  if (day.published) {
    const name = day.published.vehicles > 0 ? "Published blocks" : "Published blocks, of some trips";
    lines.push({ name, levels: day.published.inUse, look: { stroke: INK, "stroke-width": 1.3, "stroke-dasharray": "5 3" } });
  }
  const trips = underWay(plan);
  const area = { fill: "#dde4ec", "fill-opacity": 0.8 };
  const chart = dayChart("Vehicles in use", "Vehicles", 296, [
    { points: asStairs(trips), look: area },
    ...lines.map(({ levels, look }) => ({ points: asStairs(levels), look: { class: "series", ...look } })).reverse(),
  ]);
  /** @type {[Element, string][]} */
  const keys = lines.map(({ name, levels, look }) => [lineKey(look), `${name}: up to ${grouped(peakOf(levels)[1])}`]);
  return section("in-use", "Vehicles in use", inUseLead(plan, trips),
    figure("Through the day", [chart], { legend: legend([...keys, [rect(0, -6, 26, 12, area), "On a trip"]]) }));
}
