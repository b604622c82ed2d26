// A chart of amounts through the day.

/**
 * Adds up changes to the level after each.
 * @param {Point[]} changes times and amounts @param {number} [first] the level before them @returns {Point[]}
 */
function levelsAfter(changes, first = 0) {
  /** @type {Map<number, number>} */
  const levels = new Map();
  let level = first;
  for (const [time, change] of [...changes].sort((a, b) => a[0] - b[0])) {
    level += change;
    levels.set(time, level);
  }
  return [...levels];
}

/** The corners of levels that each hold until the next. @param {Point[]} levels @returns {Point[]} */
const asStairs = (levels) => levels.flatMap(([time, value], i) => /** @type {Point[]} */ ([[time, i > 0 ? levels[i - 1][1] : 0], [time, value]]));

/** The first of the highest levels. @param {Point[]} levels */
const peakOf = (levels) => levels.reduce((peak, level) => (level[1] > peak[1] ? level : peak));

/**
 * @param {string} label @param {string} unit @param {number} height
 * @param {{points: Point[], look: Attributes, title?: string}[]} series the last is drawn on top
 */
function dayChart(label, unit, height, series) {
  const top = 26;
  const bottom = height - 26;
  const most = largest([1, ...series.map(({ points }) => peakOf(points)[1])]);
  const step = roundStep(Math.max((40 * most) / (bottom - top), 1));
  const steps = Math.floor(most / step) + 1;
  const { x, grid } = dayAxis();
  const y = scale(0, steps * step, bottom, top);
  const marks = range(steps + 1).flatMap((i) => [
    segment([DAY_LEFT, y(i * step)], [DAY_RIGHT, y(i * step)], { stroke: GRID }),
    text(grouped(i * step), DAY_LEFT - 8, y(i * step), { fill: MUTED, "text-anchor": "end" }),
  ]);
  const lines = series.map(({ points, look, title }) =>
    fill(path([points.map(([time, value]) => [x(time), y(value)])], look), {}, [title !== undefined && tooltip(title)]));
  return sheet(height, label, text(unit, 2, 10, { fill: MUTED }), marks, grid(top, bottom, bottom + 14), lines);
}

/** @param {Attributes} look */
const lineKey = (look) => path([[[0, 0], [26, 0]]], look);
