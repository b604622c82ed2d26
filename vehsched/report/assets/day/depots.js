// Depots, types of vehicle and range.

/** @param {DayPlan} plan */
const hasKinds = (plan) => plan.blocks.some(({ depot, vehicle }) => depot !== undefined || vehicle !== undefined);

/** The blocks of each depot and type of vehicle. @param {DayPlan} plan */
function kindsOf(plan) {
  /** @type {Map<string, DayBlock[]>} */
  const kinds = new Map();
  for (const block of plan.blocks) {
    const key = JSON.stringify([block.depot, block.vehicle]);
    if (!kinds.has(key)) kinds.set(key, []);
    kinds.get(key)?.push(block);
  }
  return [...kinds.keys()].sort().map((key) => kinds.get(key) ?? []);
}

/** @param {DayBlock} block */
const leastRange = (block) => smallest((block.range ?? []).map(([, km]) => km));

/** @param {DayPlan} plan */
function kindListing(plan) {
  /** @param {DayBlock[]} blocks */
  const lengths = (blocks) => blocks.map(({ km }) => km ?? 0);
  /** @param {DayBlock} block */
  const hours = (block) => (spanOf(plan, block).end - spanOf(plan, block).start) / HOUR;
  return listing(kindsOf(plan), [
    { head: "Depot", cell: ([block]) => block.depot ?? "none" },
    { head: "Type", cell: ([block]) => block.vehicle ?? "any" },
    { head: "Vehicles", number: true, cell: (blocks) => grouped(blocks.length) },
    { head: "Kilometres", number: true, cell: (blocks) => grouped(sum(lengths(blocks))) },
    { head: "Longest block", number: true, cell: (blocks) => `${grouped(largest(lengths(blocks)))} km` },
    { head: "Longest day", number: true, cell: (blocks) => `${grouped(largest(blocks.map(hours)), 1)} h` },
    { head: "Empty running", number: true, cell: (blocks) => `${grouped(emptySeconds(blocks) / HOUR, 1)} h` },
    { head: "Least range left", number: true, cell: (blocks) => (blocks[0].range ? `${grouped(smallest(blocks.map(leastRange)))} km` : "no limit") },
  ]);
}

/** How many of some blocks' vehicles stand in their depot, over the whole day. @param {DayBlock[]} blocks @returns {Point[]} */
function inDepot(blocks) {
  /** @type {Point[]} */
  const changes = [[dayHours.from * HOUR, 0], [dayHours.until * HOUR, 0]];
  for (const leg of blocks.flatMap(emptyLegs)) {
    if (leg.kind === "pull-out") changes.push([leg.start, -1]);
    if (leg.kind === "pull-in") changes.push([leg.end, 1]);
  }
  return asStairs(levelsAfter(changes, blocks.length)).slice(1);
}

/** @param {DayPlan} plan */
function depotFigure(plan) {
  const depots = distinct(plan.blocks.flatMap(({ depot }) => depot ?? [])).sort();
  if (depots.length === 0) return null;
  const series = depots.map((depot, i) => {
    const blocks = plan.blocks.filter((block) => block.depot === depot);
    const look = { stroke: PALETTE[i % PALETTE.length], "stroke-width": 1.8, "stroke-dasharray": i < PALETTE.length ? undefined : "5 3" };
    return { points: inDepot(blocks), look, title: `${depot}: ${counted(blocks.length, "vehicle")}` };
  });
  const title = "Vehicles in each depot";
  return figure(title, [dayChart(title, "Vehicles", 250, series)], { legend: legend(series.map(({ look, title }) => [lineKey(look), title])) });
}

/** @param {DayBlock[]} blocks those with a range @param {number} height */
function rangeChart(blocks, height) {
  const look = { class: "range", stroke: ACCENT, "stroke-width": blocks.length > 1 ? 1 : 2, "stroke-opacity": blocks.length > 20 ? 0.4 : 0.85 };
  return dayChart("Range left", "Kilometres left", height, blocks.map((block) => ({ points: block.range ?? [], look, title: `Block ${block.id}` })));
}

/** @param {DayPlan} plan */
function depotsSection(plan) {
  const limited = plan.blocks.filter((block) => block.range);
  return section("depots", "Depots and types", "Each block has one type of vehicle, and starts and ends at one depot where there are any.",
    kindListing(plan), depotFigure(plan),
    limited.length > 0 && figure(`Range left of ${counted(limited.length, "block")}, which rises while a vehicle charges`, [rangeChart(limited, 250)]));
}
