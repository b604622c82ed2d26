// The fleet against the limit on circulations, against travel time and against knock-on delay.

function sweepSection() {
  const sweep = /** @type {Sweep} */ (data.sweep);
  const rows = sweep.rows ?? [];
  const limit = sweep.family === "trips" ? "Most trips in a circulation" : `Most lines in a ${sweep.family === "lines" ? "" : "linked "}circulation`;
  /** @param {(row: SweepRow) => number} value @returns {Point[]} */
  const points = (value) => rows.filter((row) => value(row) > 0).map((row) => [row.limit, value(row)]);
  const limits = rows.map((row) => row.limit);
  return section("sweep", "Fleet against the limit on circulations",
    "Longer circulations can share vehicles better, but carry delays further. " +
    `The Euler bound of ${counted(sweep.euler_bound, "vehicle")} holds whatever the limit and the timetable.`,
    rows.length > 0 && plot("Vehicles against the limit", [
      { name: "Best plan found", points: points((row) => row.vehicles), colour: ACCENT, marker: "dot", main: true },
      { name: "Circulations first, then the timetable", points: points((row) => row.sequential_vehicles), colour: PALETTE[2], marker: "square", dash: "6 3" },
      { name: "Circulations without a timetable", points: points((row) => row.cover_vehicles), colour: PALETTE[3], marker: "diamond", dash: "2 3" },
      { name: "Euler bound", points: [smallest(limits) - 0.5, largest(limits) + 0.5].map((at) => [at, sweep.euler_bound]), colour: INK, marker: "none", dash: "9 4" },
    ], { x: limit, y: "Vehicles", xs: limits, whole: true }),
    sweepListing(rows));
}

/** @param {SweepRow[]} rows */
function sweepListing(rows) {
  /** @param {string} head @param {(row: SweepRow) => number} value @returns {Column<SweepRow>} */
  const fleet = (head, value) => ({ head, number: true, cell: (row) => (value(row) > 0 ? grouped(value(row)) : "–") });
  /** @type {Record<string, string | undefined>} */
  const verdicts = { optimal: "proven minimal", feasible: "not proven", infeasible: "no plan exists", unknown: "no plan found" };
  return listing(rows, [
    { head: "Limit", number: true, cell: (row) => grouped(row.limit) },
    { head: "Possible circulations", number: true, cell: (row) => (row.circulations_capped ? "≥ " : "") + grouped(row.circulations) },
    fleet("Without a timetable", (row) => row.cover_vehicles),
    fleet("Circulations first", (row) => row.sequential_vehicles),
    fleet("Best plan", (row) => row.vehicles),
    fleet("Lower bound", (row) => row.lower_bound),
    { head: "Knock-on", number: true, cell: (row) => minutesOrDash(row.knock_on) },
    { head: "Result", cell: (row) => row.no_cover ?? verdicts[row.status] ?? "" },
    { head: "Circulations × trips", cell: (row) => (row.sizes ?? []).map(({ trips, count }) => `${count}\u00a0×\u00a0${trips}`).join(", ") },
  ]);
}

function tradeOffSection() {
  const points = [...data.tradeOff].sort((a, b) => a.vehicles - b.vehicles);
  const [{ minutes: first, vehicles: fewest }] = points;
  const decimals = first < 1000 ? 1 : 0;
  /** @param {number} i @param {(minutes: number) => string} words */
  const saving = (i, words) => (i === 0 ? "–" : words(first - points[i].minutes));
  return section("trade-off", "Fleet against travel time",
    "What further vehicles buy: the least total travel time found for each fleet, with waits and the penalty for changing.",
    plot("Travel time against the fleet",
      [{ name: "Travel time", points: points.map(({ vehicles, minutes }) => [vehicles, minutes]), colour: ACCENT, marker: "dot", main: true }],
      { x: "Vehicles", y: "Passenger minutes a period", xs: points.map(({ vehicles }) => vehicles), whole: false }),
    listing(range(points.length), [
      { head: "Vehicles", number: true, cell: (i) => grouped(points[i].vehicles) },
      { head: "Passenger minutes a period", number: true, cell: (i) => grouped(points[i].minutes, decimals) },
      { head: `Saved against ${counted(fewest, "vehicle")}`, number: true, cell: (i) => saving(i, (minutes) => grouped(minutes, decimals)) },
      { head: "Share saved", number: true, cell: (i) => saving(i, (minutes) => `${grouped((100 * minutes) / (first || 1), 1)}%`) },
    ]));
}

function punctualitySection() {
  const points = data.tradeOff.filter(({ knockOn }) => knockOn !== null).sort((a, b) => a.vehicles - b.vehicles);
  return section("punctuality", "Fleet against knock-on delay", "How late the other trips end in all when one leaves late, in the plan of each fleet.",
    plot("Knock-on delay against the fleet",
      [{ name: "Knock-on delay", points: points.map(({ vehicles, knockOn }) => [vehicles, knockOn ?? 0]), colour: ACCENT, marker: "dot", main: true }],
      { x: "Vehicles", y: "Minutes", xs: points.map(({ vehicles }) => vehicles), whole: false }),
    listing(points, [
      { head: "Vehicles", number: true, cell: (point) => grouped(point.vehicles) },
      { head: "Knock-on delay", number: true, cell: (point) => minutesOrDash(point.knockOn) },
    ]));
}
