// The vehicles that are out through the day.

/** Where all charts of the day start, so that their hours line up. */
const DAY_LEFT = 92;

/** How many trips are under way. @param {DayPlan} plan */
function underWay(plan) {
  const changes = range(day.trips.length).map((index) => tripIn(plan, index))
    .flatMap((trip) => [[trip.departure, 1], [trip.arrival, -1]]).sort((a, b) => a[0] - b[0]);
  /** @type {Map<number, number>} */
  const levels = new Map();
  let trips = 0;
  for (const [time, change] of changes) levels.set(time, trips += change);
  return [...levels];
}

/** @param {Point[]} levels */
const peakOf = (levels) => levels.reduce((peak, level) => (level[1] > peak[1] ? level : peak));

/** @param {DayPlan} plan */
function inUseSection(plan) {
  const shifted = plan !== day.plans[0];
  /** @type {{name: string, levels: Point[], look: Attributes}[]} */
  const lines = [{ name: shifted ? "After the shifts" : "These blocks", levels: plan.inUse, look: { stroke: ACCENT, "stroke-width": 2.2 } }];
  if (shifted) lines.push({ name: "Before", levels: day.plans[0].inUse, look: { stroke: PALETTE[2], "stroke-width": 1.3 } });
  if (day.published) {
    const name = day.published.vehicles > 0 ? "Published blocks" : "Published blocks, of some trips";
    lines.push({ name, levels: day.published.inUse, look: { stroke: INK, "stroke-width": 1.3, "stroke-dasharray": "5 3" } });
  }
  const [top, bottom] = [26, 270];
  const most = largest([plan.vehicles, ...lines.map(({ levels }) => peakOf(levels)[1])]);
  const step = roundStep(Math.max(most / 6, 1));
  const steps = Math.floor(most / step) + 1;
  const [{ x, grid }, y] = [dayAxis(DAY_LEFT), scale(0, steps * step, bottom, top)];
  /** @param {Point[]} levels @returns {Point[][]} */
  const stairs = (levels) => [levels.flatMap(([time, value], i) => /** @type {Point[]} */ (
    [[x(time), y(i > 0 ? levels[i - 1][1] : 0)], [x(time), y(value)]]))];
  const scaleMarks = range(steps + 1).flatMap((i) => [
    segment([DAY_LEFT, y(i * step)], [WIDTH - 18, y(i * step)], { stroke: GRID }),
    text(grouped(i * step), DAY_LEFT - 8, y(i * step), { fill: MUTED, "text-anchor": "end" }),
  ]);
  const area = { fill: "#dde4ec" };
  const chart = sheet(bottom + 26, "Vehicles in use", text("Vehicles", 2, 10, { fill: MUTED }), path(stairs(underWay(plan)), area),
    scaleMarks, grid(top, bottom, bottom + 14), lines.map(({ levels, look }) => path(stairs(levels), { class: "series", ...look })).reverse());
  /** @type {[Element, string][]} */
  const keys = lines.map(({ name, levels, look }) => [path([[[0, 0], [26, 0]]], look), `${name}: up to ${grouped(peakOf(levels)[1])}`]);
  const [time, out] = peakOf(plan.inUse);
  const gap = out < plan.vehicles ? ` The day still needs ${grouped(plan.vehicles)}, since a vehicle that has finished may be turning or elsewhere.` : "";
  return section("in-use", "Vehicles in use",
    `A block is out from its first departure to its last arrival. The peak of ${grouped(out)} is reached at ${timeOfDay(time)}.${gap}`,
    figure("Through the day", [chart], { legend: legend([...keys, [rect(0, -6, 26, 12, area), "On a trip"]]) }));
}
