// A chart of values against whole numbers.

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {Point[]} points
 * @property {string} colour
 * @property {"dot" | "square" | "diamond" | "none"} marker
 * @property {string} [dash]
 * @property {boolean} [main] whether its values are written beside it
 */

/**
 * @param {string} title @param {Series[]} allSeries
 * @param {{x: string, y: string, xs: number[], whole: boolean}} axes whole says that values are counts
 */
function plot(title, allSeries, axes) {
  const series = allSeries.filter(({ points }) => points.length > 0);
  const [top, bottom, left, right] = [34, 320, 76, WIDTH - 20];
  const values = series.flatMap(({ points }) => points.map(([, value]) => value));
  const [least, most] = [smallest(values), largest(values)];
  const step = roundStep(Math.max((most - least) / 7, axes.whole ? 1 : Math.max(most / 1000, 0.01)));
  const [low, high] = [Math.max(0, Math.ceil(least / step - 1.2)), Math.floor(most / step + 1.2)];
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  const x = scale(smallest(axes.xs) - 0.5, largest(axes.xs) + 0.5, left, right);
  const y = scale(low * step, high * step, bottom, top);
  const middle = { "text-anchor": "middle" };
  const grid = range(high - low + 1).map((i) => (low + i) * step).flatMap((value) => [
    segment([left, y(value)], [right, y(value)], { stroke: GRID }),
    text(grouped(value, decimals), left - 8, y(value), { fill: MUTED, "text-anchor": "end" }),
  ]);
  const room = new Room({ left: 0, top: 0, right: WIDTH, bottom: bottom + 30 });
  const ticks = distinct(axes.xs).map((value) =>
    room.claim([boxAround([x(value), bottom + 14], textWidth(grouped(value)) + 8, 12)]) && text(grouped(value), x(value), bottom + 14, middle));
  const placed = series.map((one) => ({ ...one, at: one.points.map(([a, b]) => /** @type {Point} */ ([x(a), y(b)])) }));
  for (const { at } of placed) {
    at.forEach((point, i) => {
      room.take(boxAround(point, 10, 10), 3);
      room.cross(at[Math.max(0, i - 1)], point, 1);
    });
  }
  const labels = placed.filter(({ main }) => main).flatMap(({ points, at, colour }) => points.map(([, value], i) => {
    const label = grouped(value, axes.whole || most >= 1000 ? decimals : decimals + 1);
    const boxes = boxesBeside(at[i], 10, textWidth(label, true, 12), 12);
    const box = room.claim([...boxes.slice(2), ...boxes.slice(0, 2)]);
    return box && outlinedText(label, ...centreOf(box), { ...middle, class: "name", fill: colour, "font-weight": "bold", "font-size": 12 });
  }));
  return figure(title, [sheet(bottom + 46, title, grid, segment([left, bottom], [right, bottom], { stroke: MUTED }), ticks,
    text(axes.y, 2, 12, { fill: MUTED }), text(axes.x, (left + right) / 2, bottom + 34, { ...middle, fill: MUTED }),
    placed.map((one) => seriesLine(one, one.at, one.at)).reverse(), labels)],
  series.length > 1 ? { legend: legend(series.map((one) => [seriesLine(one, [[0, 0], [26, 0]], [[13, 0]]), one.name])) } : {});
}

/** Series differ in marker and dashes as well as in colour. @param {Series} series @param {Point[]} line @param {Point[]} marks */
function seriesLine({ colour, marker, dash, main }, line, marks) {
  const hollow = { fill: PAPER, stroke: colour, "stroke-width": 1.5 };
  return svg("g", { class: "series" }, path([line], { stroke: colour, "stroke-width": main ? 2.2 : 1.4, "stroke-dasharray": dash }),
    marks.map(([x, y]) => {
      if (marker === "dot") return svg("circle", { cx: x, cy: y, r: 3.6, fill: colour });
      if (marker === "square") return rect(x - 5, y - 5, 10, 10, hollow);
      return marker === "diamond" && path([[[x - 8, y], [x, y - 8], [x + 8, y], [x, y + 8], [x - 8, y]]], hollow);
    }));
}
