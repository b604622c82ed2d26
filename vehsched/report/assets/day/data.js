// A day's data, as package dayview writes it. Times are seconds from the start of the day.

/**
 * @typedef {{id: string, route: number, from: number, to: number, departure: number, arrival: number}} DayTrip
 * @typedef {{id: string, trips: number[]}} DayBlock
 * @typedef {{route: number, from: number, to: number, minutes: number, trips: number, first: number}} DayShift
 *
 * @typedef {object} DayPlan
 * @property {number} vehicles
 * @property {DayBlock[]} blocks
 * @property {Point[]} inUse
 * @property {Record<number, number>} empty the run after a trip
 * @property {Record<number, number>} moved by trip
 * @property {number[]} apart
 * @property {number[]} bridges
 * @property {string[]} remarks
 * @property {boolean} isStep
 * @property {number} changed
 * @property {boolean} proven
 * @property {DayShift[]} shifts
 *
 * @typedef {object} DayData
 * @property {string[]} fleets
 * @property {{name: string, fleet: number}[]} routes
 * @property {string[]} stops
 * @property {DayTrip[]} trips
 * @property {DayPlan[]} plans the first is unshifted
 * @property {number} chosen
 * @property {DayPlan | null} published
 * @property {number} today
 */

const day = /** @type {DayData} */ (/** @type {unknown} */ (data));

const HOUR = 3600;

/** A trip with the times that it has in a plan. @param {DayPlan} plan @param {number} index */
function tripIn(plan, index) {
  const [trip, moved] = [day.trips[index], plan.moved[index] ?? 0];
  return { ...trip, departure: trip.departure + moved, arrival: trip.arrival + moved, moved };
}

/** @param {number} seconds */
function timeOfDay(seconds) {
  const face = `${twoDigits(Math.floor(seconds / HOUR))}:${twoDigits(Math.floor(seconds / 60) % 60)}`;
  return seconds % 60 === 0 ? face : `${face}:${twoDigits(seconds % 60)}`;
}

/** @param {number} seconds */
const wholeMinutes = (seconds) => `${grouped(Math.ceil(seconds / 60))} min`;

/** @param {number} minutes */
const shiftInWords = (minutes) => `${Math.abs(minutes)} min ${minutes < 0 ? "earlier" : "later"}`;

/** The hours that every chart of the day spans, and where a time lies in one. @param {number} left */
function dayAxis(left) {
  const times = day.plans.flatMap(({ inUse }) => [inUse[0][0], last(inUse)[0]]);
  const [from, until] = [Math.floor(smallest(times) / HOUR), Math.ceil(largest(times) / HOUR)];
  const x = scale(from * HOUR, until * HOUR, left, WIDTH - 18);
  const every = Math.ceil((until - from) / 20);
  const hours = range(until - from + 1).map((i) => from + i).filter((hour) => hour % every === 0);
  /** @param {number} top @param {number} bottom @param {number} labelsAt */
  const grid = (top, bottom, labelsAt) => hours.flatMap((hour) => [
    segment([x(hour * HOUR), top], [x(hour * HOUR), bottom], { stroke: GRID }),
    text(timeOfDay(hour * HOUR), x(hour * HOUR), labelsAt, { fill: MUTED, "text-anchor": "middle" }),
  ]);
  return { x, grid };
}
