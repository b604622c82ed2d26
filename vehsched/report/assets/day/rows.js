// One row a block.

const BLOCK_ROW = 18;
const BLOCKS_ON_SHEET = 30;
const BLOCKS_ON_PAGE = 150;

/** @param {number} route */
const routeColour = (route) => PALETTE[route % PALETTE.length];

/** @param {DayPlan} plan @param {DayBlock} block @param {(time: number) => number} x @param {(route: number) => boolean} lit */
function blockRow(plan, block, x, lit) {
  const trips = block.trips.map((index) => tripIn(plan, index));
  const fleet = day.fleets[day.routes[trips[0].route].fleet];
  const parts = trips.flatMap((trip, i) => {
    const [left, width, name] = [x(trip.departure), x(trip.arrival) - x(trip.departure), day.routes[trip.route].name];
    const moved = trip.moved === 0 ? "" : `, ${shiftInWords(trip.moved / 60)}`;
    const bar = svg("g", { class: trip.moved === 0 ? "trip" : "trip shifted", opacity: lit(trip.route) ? undefined : 0.25 },
      tooltip(`${name}: ${day.stops[trip.from]} ${timeOfDay(trip.departure)} → ${day.stops[trip.to]} ${timeOfDay(trip.arrival)}${moved} (trip ${trip.id})`),
      rect(left, -6, Math.max(width, 1), 12, { fill: tint(routeColour(trip.route)), stroke: routeColour(trip.route), "stroke-width": 0.6 }),
      trip.moved !== 0 && rect(left, 6, Math.max(width, 1), 2, { fill: INK }),
      textWidth(name, false, 9) + 2 < width && text(name, left + width / 2, 0, { "font-size": 9, "text-anchor": "middle" }));
    const empty = plan.empty[block.trips[i]];
    if (empty === undefined) return [bar];
    const next = trips[i + 1];
    return [bar, svg("g", { class: "empty" }, tooltip(`Empty from ${day.stops[trip.to]} to ${day.stops[next.from]}: ${wholeMinutes(empty)}`),
      rect(x(next.departure - empty), -2, Math.max(x(empty) - x(0), 2), 4, { fill: INK }))];
  });
  return [
    svg("g", {}, tooltip(`Block ${block.id}${fleet && ` · ${fleet}`} · ${counted(trips.length, "trip")}`), text(shortened(block.id, DAY_LEFT - 8), 0, 0)),
    segment([x(trips[0].departure), 0], [x(last(trips).arrival), 0], { stroke: "#8a94a0" }), ...parts,
  ];
}

/** @param {DayPlan} plan @param {DayBlock[]} blocks @param {(route: number) => boolean} lit */
function blockSheets(plan, blocks, lit) {
  const { x, grid } = dayAxis(DAY_LEFT);
  return range(Math.ceil(blocks.length / BLOCKS_ON_SHEET)).map((i) => {
    const rows = blocks.slice(i * BLOCKS_ON_SHEET, (i + 1) * BLOCKS_ON_SHEET);
    const height = 22 + rows.length * BLOCK_ROW;
    return sheet(height + 4, "Blocks", grid(18, height, 9), rows.map((block, row) =>
      svg("g", { class: "block", transform: `translate(0 ${22 + (row + 0.5) * BLOCK_ROW})` }, blockRow(plan, block, x, lit))));
  });
}

/** @param {DayPlan} plan */
function blocksSection(plan) {
  /** @type {[string, DayPlan][]} */
  const versions = plan === day.plans[0] ? [["These blocks", plan]] : [["After the shifts", plan], ["Before", day.plans[0]]];
  if (day.published) versions.push(["Published blocks", day.published]);
  const names = [...new Set(day.routes.map(({ name }) => name))].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const shown = { version: 0, fleet: 0, route: 0, page: 0 };
  const holder = html("div");
  /** @param {string} label @param {"version" | "fleet" | "route" | "page"} key @param {string[]} options */
  function picker(label, key, options) {
    const list = dropDown(options, (index) => {
      Object.assign(shown, { page: 0, [key]: index });
      draw();
      /** @type {HTMLElement | null} */ (holder.querySelector(`select.${key}`))?.focus();
    });
    list.classList.add(key);
    list.selectedIndex = shown[key];
    return options.length > (key === "fleet" || key === "route" ? 2 : 1) && labelled(label, list);
  }
  function draw() {
    const [name, version] = versions[shown.version];
    /** @param {number} route */
    const lit = (route) => (shown.route === 0 || day.routes[route].name === names[shown.route - 1]) &&
      (shown.fleet === 0 || day.routes[route].fleet === shown.fleet - 1);
    const blocks = version.blocks.filter(({ trips }) => trips.some((trip) => lit(day.trips[trip].route)));
    const pages = range(Math.ceil(blocks.length / BLOCKS_ON_PAGE))
      .map((i) => `${i * BLOCKS_ON_PAGE + 1} to ${Math.min((i + 1) * BLOCKS_ON_PAGE, blocks.length)}`);
    const rows = blocks.slice(shown.page * BLOCKS_ON_PAGE, (shown.page + 1) * BLOCKS_ON_PAGE);
    const bar = () => rect(0, -6, 26, 12, { fill: tint(PALETTE[0]), stroke: PALETTE[0], "stroke-width": 0.6 });
    /** @type {[Element | Element[], string][]} */
    const keys = [[bar(), "Trip, by route"], [segment([0, 0], [26, 0], { stroke: "#8a94a0" }), "Standing"], [rect(0, -2, 26, 4, { fill: INK }), "Empty run"]];
    if (version.shifts.length > 0) keys.push([[bar(), rect(0, 6, 26, 2, { fill: INK })], "Shifted trip"]);
    holder.replaceChildren(figure(`${name}: ${counted(blocks.length, "block")}`, blockSheets(version, rows, lit), {
      legend: legend(keys), contents: counted(rows.length, "block"),
      controls: [picker("Show", "version", versions.map(([label]) => label)), picker("Fleet", "fleet", ["All", ...day.fleets]),
        picker("Route", "route", ["All", ...names]), picker("Rows", "page", pages)],
    }));
  }
  draw();
  return section("blocks", "Blocks", ["Each row is one vehicle's day.", hint("Point at a trip for its stops and times.")], holder);
}
