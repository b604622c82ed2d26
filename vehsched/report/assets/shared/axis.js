// Axes, and the clock along the top of a chart.

/** The least of 1, 2, 5, 10, 20 and so on that is at least the value. @param {number} value */
function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

/** @param {number} from @param {number} to @param {number} start @param {number} end @returns {(value: number) => number} */
const scale = (from, to, start, end) => (value) => start + ((value - from) / (to - from || 1)) * (end - start);

/**
 * Grid lines over some periods, with clock times above them.
 * @param {(time: number) => number} x @param {number} top @param {number} bottom @param {number} [periods]
 */
function clockGrid(x, top, bottom, periods = 1) {
  const period = periodSeconds();
  const pixels = (x(data.period) - x(0)) / period;
  const steps = [1, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600];
  const step = steps.find((seconds) => seconds >= data.unitSeconds && seconds * pixels >= 42) ?? Math.ceil(period / 240) * 60;
  const ticks = range(periods).flatMap((n) =>
    range(Math.max(1, Math.round(period / step))).map((i) => n * period + i * step));
  const withSeconds = step % 60 !== 0 || period % 60 !== 0;
  const length = periods * period;
  const countsOn = 3600 % period === 0 && length <= 3600;
  return svg("g", {}, [...ticks, length].flatMap((seconds) => {
    const at = x(seconds / data.unitSeconds);
    const face = clockFace(countsOn ? seconds : seconds === length ? period : seconds % period, withSeconds);
    return [
      segment([at, top], [at, bottom], { stroke: seconds % period === 0 ? "#aab3bd" : GRID }),
      text(face, at, top - 12, { fill: MUTED, "text-anchor": "middle" }),
    ];
  }));
}

/**
 * The parts of a span that fall in each period, as clock times.
 * @param {number} start @param {number} end
 * @returns {{lap: number, from: number, to: number, first: boolean, final: boolean}[]}
 */
function laps(start, end) {
  const parts = [];
  for (let lap = Math.floor(start / data.period); lap * data.period < end; lap++) {
    const base = lap * data.period;
    const [from, to] = [Math.max(start - base, 0), Math.min(end - base, data.period)];
    if (from < to) parts.push({ lap, from, to, first: start >= base, final: end <= base + data.period });
  }
  return parts;
}
