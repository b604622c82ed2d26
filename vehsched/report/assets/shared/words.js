// Times, numbers and names as text.

const periodSeconds = () => data.period * data.unitSeconds;

/** @param {number} time @param {number} [period] */
const onClock = (time, period = data.period) => ((time % period) + period) % period;

/** @param {number} n */
const twoDigits = (n) => String(n).padStart(2, "0");

/**
 * A time since the period began: minutes, with hours where the period is longer
 * than one, and seconds where asked.
 * @param {number} seconds @param {boolean} [withSeconds]
 */
function clockFace(seconds, withSeconds = data.unitSeconds % 60 !== 0) {
  const minutes = Math.floor(seconds / 60);
  const face = periodSeconds() > 3600 ? `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}` : twoDigits(minutes);
  return withSeconds ? `${face}:${twoDigits(seconds % 60)}` : face;
}

/** The clock time of an event. @param {number} time */
const clock = (time) => clockFace(onClock(time) * data.unitSeconds);

/** How to read clock(). */
function clockUnits() {
  return (periodSeconds() > 3600 ? "hours:" : "") + "minutes" + (data.unitSeconds % 60 === 0 ? "" : ":seconds");
}

/** @param {number} units */
function duration(units) {
  const seconds = Math.abs(units) * data.unitSeconds;
  const minutes = `${grouped(Math.floor(seconds / 60))} min`;
  const text = seconds % 60 === 0 ? minutes : `${seconds < 60 ? "" : minutes + " "}${seconds % 60} s`;
  return units < 0 ? "−" + text : text;
}

/** @param {number} n @param {number} [decimals] */
const grouped = (n, decimals = 0) => n.toFixed(decimals).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

/** @param {number} n @param {string} noun */
const counted = (n, noun) => `${grouped(n)} ${noun}${n === 1 ? "" : "s"}`;

/** @param {number} circulation */
const circulationName = (circulation) => `C${circulation + 1}`;

/** @param {Route} route */
const routeName = (route) => `${originOf(route)} → ${destinationOf(route)}`;

/** A line's name, or else its ends. @param {Line} line */
function lineDescription(line) {
  const route = data.routes[line.routes[0]];
  const ends = line.routes.length === 1 ? routeName(route) : `${originOf(route)} – ${destinationOf(route)}`;
  return (line.name && line.name !== line.id ? line.name : ends) + (line.empty ? " (no passengers)" : "");
}

/** An ID that starts with the line's label already describes it. @param {Line} line */
const lineTitle = (line) => (line.label === line.id || line.empty ? `${line.label} · ${lineDescription(line)}` : line.id);

/** @param {number[]} lines */
function lineList(lines) {
  const labels = distinct(lines.map((line) => data.lines[line].label));
  return `${labels.length === 1 ? "line" : "lines"} ${labels.join(", ")}`;
}

/** @param {Circulation} circulation */
function circulationSummary(circulation) {
  const named = circulation.fleet && data.lines.some((line) => line.fleet !== circulation.fleet);
  return `${counted(circulation.vehicles, "vehicle")}${named ? ` · ${circulation.fleet} fleet` : ""} · ${lineList(circulation.lines)}`;
}

/** @param {Trip} trip */
function tripSummary(trip) {
  const route = routeOf(trip);
  return `${lineOf(trip).id}: ${originOf(route)} ${clock(trip.times[0])} → ${destinationOf(route)} ${clock(last(trip.times))}` +
    ` (${duration(last(trip.times) - trip.times[0])}), circulation ${circulationName(trip.circulation)}`;
}

/** @param {Trip} trip */
function turnSummary(trip) {
  const route = routeOf(trip);
  return `Turn at ${destinationOf(route)} from ${lineOf(trip).id} to ${lineOf(data.trips[trip.next]).id}: ` +
    `${duration(route.turnaround)} turnaround and ${duration(trip.slack)} slack`;
}
