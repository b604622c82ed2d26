// A day's data, as package dayview writes it. Times are seconds from the start of the day.

/**
 * @typedef {{id: string, name?: string, route: number, pattern: number, departure: number, arrival: number}} DayTrip
 * @typedef {"pull-out" | "empty run" | "pull-in" | "in depot"} LegKind
 * @typedef {{kind: LegKind, from: number, to: number, start: number, end: number, next: number}} DayLeg
 * @typedef {{id: string, trips: number[], legs?: DayLeg[], depot?: string, vehicle?: string, km?: number, range?: Point[]}} DayBlock
 * @typedef {{route: number, from: number, to: number, minutes: number, trips: number, first: number}} DayShift
 *
 * @typedef {object} DayPlan
 * @property {number} vehicles
 * @property {DayBlock[]} blocks
 * @property {Point[]} inUse
 * @property {Record<number, number>} moved by trip
 * @property {number[]} apart
 * @property {number[]} bridges
 * @property {number} bound
 * @property {number} weighed
 * @property {{number: number, text: string}[]} turns
 * @property {number} changedTurns
 * @property {number} givenUp
 * @property {number} knockOn
 * @property {string[]} spreaders
 * @property {boolean} isStep
 * @property {number} changed
 * @property {boolean} proven
 * @property {DayShift[]} shifts
 *
 * @typedef {object} DayData
 * @property {string[]} fleets
 * @property {{name: string, fleet: number}[]} routes
 * @property {string[]} stops
 * @property {number[][]} patterns
 * @property {DayTrip[]} trips
 * @property {DayPlan[]} plans the first is today's
 * @property {number} chosen
 * @property {DayPlan | null} published
 * @property {number} today
 * @property {number} bound
 * @property {{text: string, vehicles: number, changed: number}[]} concessions
 */

const day = /** @type {DayData} */ (/** @type {unknown} */ (data));

const HOUR = 3600;

/** A trip with its ends, and the times that it has in a plan. @param {DayPlan} plan @param {number} index */
function tripIn(plan, index) {
  const trip = day.trips[index];
  const moved = plan.moved[index] ?? 0;
  const stops = day.patterns[trip.pattern];
  return { ...trip, index, from: stops[0], to: last(stops), departure: trip.departure + moved, arrival: trip.arrival + moved, moved };
}

/** @typedef {ReturnType<typeof tripIn>} PlannedTrip */

/** The legs on which a block runs empty. @param {DayBlock} block */
const emptyLegs = (block) => (block.legs ?? []).filter(({ kind }) => kind !== "in depot");

/** @param {DayBlock[]} blocks */
const emptySeconds = (blocks) => sum(blocks.flatMap(emptyLegs).map(({ start, end }) => end - start));

/** When a block sets out and when it is done, with any runs from and to its depot. @param {DayPlan} plan @param {DayBlock} block */
function spanOf(plan, block) {
  const legs = block.legs ?? [];
  return {
    start: Math.min(tripIn(plan, block.trips[0]).departure, legs[0]?.start ?? Infinity),
    end: Math.max(tripIn(plan, last(block.trips)).arrival, last(legs)?.end ?? -Infinity),
  };
}

/** @param {DayBlock} block */
function blockSummary(block) {
  const fleet = day.fleets.length > 1 && day.fleets[day.routes[day.trips[block.trips[0]].route].fleet];
  return [fleet, block.vehicle, block.depot && `depot ${block.depot}`, counted(block.trips.length, "trip"), block.km && `${grouped(block.km)} km`]
    .filter(Boolean).join(" · ");
}

/** @param {number} seconds @returns {string} */
function timeOfDay(seconds) {
  if (seconds < 0) return `${timeOfDay(onClock(seconds, 24 * HOUR))} the day before`;
  const face = `${twoDigits(Math.floor(seconds / HOUR))}:${twoDigits(Math.floor(seconds / 60) % 60)}`;
  return seconds % 60 === 0 ? face : `${face}:${twoDigits(seconds % 60)}`;
}

/** @param {number} seconds */
const wholeMinutes = (seconds) => `${grouped(Math.ceil(seconds / 60))} min`;

/** @param {number} minutes */
const shiftInWords = (minutes) => `${Math.abs(minutes)} min ${minutes < 0 ? "earlier" : "later"}`;

/** The hours from the first vehicle's start to the last one's end, in any plan. */
function hoursOfDay() {
  const spans = day.plans.flatMap((plan) => plan.blocks.map((block) => spanOf(plan, block)));
  return { from: Math.floor(smallest(spans.map(({ start }) => start)) / HOUR), until: Math.ceil(largest(spans.map(({ end }) => end)) / HOUR) };
}

const dayHours = hoursOfDay();

/** Where all charts of the day start, so that their hours line up. */
const DAY_LEFT = 92;
const DAY_RIGHT = 942;

/** Where a time lies in a chart of some hours, and its grid. Times beyond them lie on the edge. */
function dayAxis({ from, until } = dayHours) {
  const unbounded = scale(from * HOUR, until * HOUR, DAY_LEFT, DAY_RIGHT);
  /** @param {number} time */
  const x = (time) => clamp(unbounded(time), DAY_LEFT, DAY_RIGHT);
  const every = Math.ceil((until - from) / 20);
  const hours = range(until - from + 1).map((i) => from + i).filter((hour) => hour >= 0 && hour % every === 0);
  /** @param {number} top @param {number} bottom @param {number} labelsAt */
  const grid = (top, bottom, labelsAt) => hours.flatMap((hour) => [
    segment([x(hour * HOUR), top], [x(hour * HOUR), bottom], { stroke: GRID }),
    text(timeOfDay(hour * HOUR), x(hour * HOUR), labelsAt, { fill: MUTED, "text-anchor": "middle" }),
  ]);
  return { x, grid };
}
