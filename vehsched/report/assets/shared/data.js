// The page's data, as internal/view writes it, and look-ups in it.

/**
 * @typedef {{name: string, x: number, y: number}} Stop
 * @typedef {{from: number, to: number, single?: boolean}} Track
 * @typedef {{id: string, label: string, name: string, fleet: string, empty?: boolean, routes: number[], colour: number}} Line
 * @typedef {{line: number, stops: number[], tracks: number[], runs: number[], passes: number[],
 *   turnaround: number, trips: number[]}} Route
 * @typedef {{route: number, times: number[], circulation: number, next: number, slack: number}} Trip
 * @typedef {{vehicles: number, fleet: string, trips: number[], lines: number[], colour: number,
 *   tripTime: number, slack: number, leastTime: number, over: number}} Circulation
 * @typedef {{stop: number, fleet: string, arrivals: number[], standing: {time: number, vehicles: number}[]}} Terminal
 * @typedef {{limit: number, status: string, no_cover?: string, circulations: number, circulations_capped: boolean,
 *   cover_vehicles: number, sequential_vehicles: number, vehicles: number, lower_bound: number, knock_on?: number,
 *   sizes: {trips: number, count: number}[] | null}} SweepRow
 * @typedef {{family: string, euler_bound: number, rows: SweepRow[] | null}} Sweep
 * @typedef {{vehicles: number, minutes: number, knockOn: number | null}} TradeOffPoint
 * @typedef {{minutes: number | null, turns: string[]}} KnockOn
 * @typedef {{period: number, unitSeconds: number, stops: Stop[], tracks: Track[], lines: Line[], routes: Route[],
 *   geographic: boolean, laidOut: number, trips: Trip[], circulations: Circulation[], terminals: Terminal[],
 *   sweep: Sweep | null, tradeOff: TradeOffPoint[], knockOn: KnockOn, advice?: Advice}} Data
 */

/** @type {Data} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** @template T @param {T[]} list */
const last = (list) => list[list.length - 1];

/** @template T @param {T[]} list */
const distinct = (list) => [...new Set(list)];

/** @param {number} length */
const range = (length) => Array.from({ length }, (_, i) => i);

/** Unlike Math.max, it takes lists of any length. @param {number[]} list */
const largest = (list) => list.reduce((a, b) => Math.max(a, b), -Infinity);

/** @param {number[]} list */
const smallest = (list) => list.reduce((a, b) => Math.min(a, b), Infinity);

/** @param {number[]} list */
const sum = (list) => list.reduce((a, b) => a + b, 0);

/** @param {number} value @param {number} low @param {number} high */
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** @template T @param {T[]} list @param {number} size */
const chunks = (list, size) => range(Math.ceil(list.length / size)).map((i) => list.slice(i * size, (i + 1) * size));

/** @param {Trip} trip */
const routeOf = (trip) => data.routes[trip.route];

/** @param {Trip} trip */
const lineOf = (trip) => data.lines[routeOf(trip).line];

/** @param {Route} route */
const tripsOf = (route) => route.trips.map((trip) => data.trips[trip]);

/** @param {Route} route */
const originOf = (route) => data.stops[route.stops[0]].name;

/** @param {Route} route */
const destinationOf = (route) => data.stops[last(route.stops)].name;

/** The length of the turn after a trip. @param {Trip} trip */
const turnAfter = (trip) => routeOf(trip).turnaround + trip.slack;

/** @param {number} line */
function circulationsOfLine(line) {
  if (data.trips.length === 0) return [];
  const trips = data.lines[line].routes.flatMap((route) => tripsOf(data.routes[route]));
  return distinct(trips.map((trip) => trip.circulation)).sort((a, b) => a - b);
}
