// One row a block.

const BLOCK_ROW = 18;
const BLOCKS_ON_SHEET = 28;
const STANDING_LOOK = { stroke: "#8a94a0" };
const OTHER_ROUTES = "#8a94a0";

/** Each of the routes with the most trips has a colour of its own, and the rest share one. */
const colouredRoutes = (() => {
  /** @type {Map<string, number>} */
  const trips = new Map();
  for (const { route } of day.trips) trips.set(day.routes[route].name, (trips.get(day.routes[route].name) ?? 0) + 1);
  return [...trips].sort((a, b) => b[1] - a[1]).slice(0, 9).map(([name]) => name);
})();

/** @param {string} route its name */
function routeLook(route) {
  const colour = PALETTE[colouredRoutes.indexOf(route)] ?? OTHER_ROUTES;
  return { fill: tint(colour), stroke: colour, "stroke-width": 0.8 };
}

/** @type {Record<LegKind, {name: string, height: number, look: Attributes}>} */
const LEG_STYLES = {
  "empty run": { name: "Empty run", height: 4, look: { class: "empty", fill: "#1c2530" } },
  "pull-out": { name: "From the depot", height: 6, look: { class: "pull", fill: "#b35c00" } },
  "pull-in": { name: "To the depot", height: 6, look: { class: "pull", fill: "#b35c00" } },
  "in depot": { name: "In the depot", height: 6, look: { class: "in-depot", fill: "#fff", stroke: "#b35c00", "stroke-width": 0.8 } },
};

/** @param {LegKind} kind @param {number} left @param {number} width */
const legBar = (kind, left, width) => rect(left, -LEG_STYLES[kind].height / 2, width, LEG_STYLES[kind].height, LEG_STYLES[kind].look);

/**
 * What a chart of blocks shows: which plan, which hours, and which trips stand out.
 * @typedef {{plan: DayPlan, hours: typeof dayHours, lit: (trip: PlannedTrip) => boolean}} BlockView
 */

/** @param {PlannedTrip} trip @param {(time: number) => number} x @param {boolean} lit */
function dayTripBar(trip, x, lit) {
  const left = x(trip.departure);
  const width = Math.max(x(trip.arrival) - left, 1);
  const route = day.routes[trip.route].name;
  const label = [route, route.split(" ")[0], trip.name].find((name) => name && textWidth(name, false, 10) + 2 < width);
  const moved = trip.moved === 0 ? "" : `, ${shiftInWords(trip.moved / 60)}`;
  return svg("g", { class: trip.moved === 0 ? "trip" : "trip shifted", opacity: lit ? undefined : 0.25 },
    tooltip(`${route}: ${day.stops[trip.from]} ${timeOfDay(trip.departure)} → ${day.stops[trip.to]} ${timeOfDay(trip.arrival)}${moved} (trip ${trip.name ?? trip.id})`),
    rect(left, -6, width, 12, routeLook(route)),
    trip.moved !== 0 && rect(left, 6, width, 2, { fill: INK }),
    label !== undefined && text(label, left + width / 2, 0, { "font-size": 10, "text-anchor": "middle" }));
}

/** @param {BlockView} view @param {DayBlock} block @param {(time: number) => number} x */
function blockRow({ plan, hours, lit }, block, x) {
  /** @param {number} start @param {number} end */
  const inView = (start, end) => end >= hours.from * HOUR && start <= hours.until * HOUR;
  const { start, end } = spanOf(plan, block);
  const legs = (block.legs ?? []).filter((leg) => inView(leg.start, leg.end)).map((leg) =>
    fill(legBar(leg.kind, x(leg.start), Math.max(x(leg.end) - x(leg.start), 2)), {}, [
      tooltip(`${LEG_STYLES[leg.kind].name}: ${day.stops[leg.from]} ${timeOfDay(leg.start)} → ${day.stops[leg.to]} ${timeOfDay(leg.end)}`)]));
  const trips = block.trips.map((index) => tripIn(plan, index)).filter((trip) => inView(trip.departure, trip.arrival));
  return [
    rect(0, -BLOCK_ROW / 2, WIDTH, BLOCK_ROW, { class: "band", fill: PAPER, "fill-opacity": 0 }),
    svg("g", {}, tooltip(`Block ${block.id} · ${blockSummary(block)}`), text(shortened(block.id, DAY_LEFT - 10), 2, 0)),
    segment([x(start), 0], [x(end), 0], STANDING_LOOK), ...legs, ...trips.map((trip) => dayTripBar(trip, x, lit(trip))),
  ];
}

/** Each row is a button that names its block by its index in the plan. @param {BlockView} view @param {number[]} blocks */
function blockSheets(view, blocks) {
  const { x, grid } = dayAxis(view.hours);
  return chunks(blocks, BLOCKS_ON_SHEET).map((rows) => {
    const height = 22 + rows.length * BLOCK_ROW;
    return sheet(height + 4, "Blocks", grid(18, height, 9), rows.map((index, row) => {
      const block = view.plan.blocks[index];
      const asButton = { "data-block": index, role: "button", tabindex: -1, "aria-label": `Block ${block.id}` };
      return svg("g", { class: "block", transform: `translate(0 ${22 + (row + 0.5) * BLOCK_ROW})`, ...asButton }, blockRow(view, block, x));
    }));
  });
}

/** @param {DayPlan} plan */
function blockLegend(plan) {
  /** @param {string} route */
  const bar = (route) => rect(0, -6, 26, 12, routeLook(route));
  /** @type {[Element | Element[], string][]} */
  const keys = colouredRoutes.map((route) => [bar(route), shortened(route, 220)]);
  if (day.routes.some(({ name }) => !colouredRoutes.includes(name))) keys.push([bar("\n"), "Other routes"]);
  keys.push([segment([0, 0], [26, 0], STANDING_LOOK), "Standing"]);
  const kinds = new Set(plan.blocks.flatMap(({ legs }) => legs ?? []).map(({ kind }) => kind));
  if (kinds.has("empty run")) keys.push([legBar("empty run", 0, 26), "Empty run"]);
  if (kinds.has("pull-out")) keys.push([legBar("pull-out", 0, 26), "From or to the depot"]);
  if (kinds.has("in depot")) keys.push([legBar("in depot", 0, 26), "In the depot"]);
  if (plan.shifts.length > 0) keys.push([[bar("\n"), rect(0, 6, 26, 2, { fill: INK })], "Shifted trip"]);
  return legend(keys);
}
