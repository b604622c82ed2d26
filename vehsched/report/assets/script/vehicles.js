// The circulations over one period, one row a vehicle.

const VEHICLE_ROW = 19;
const ROWS_PER_SHEET = 24;
const MAX_VEHICLE_ROWS = 5000;
const TURNAROUND_COLOUR = "#4a5561";
const SLACK_LOOK = { fill: PAPER, stroke: "#7d8894", "stroke-width": 0.8 };

/**
 * A heading, or a vehicle with what it does in the period.
 * @typedef {{circulation: number, vehicle: number, parts: Element[] | null}} VehicleRow
 */

function vehiclesSection() {
  const x = scale(0, data.period, 44, WIDTH - 22);
  /** @type {VehicleRow[]} */
  const rows = [];
  let drawn = 0;
  data.circulations.forEach(({ vehicles }, circulation) => {
    if (drawn + vehicles > MAX_VEHICLE_ROWS) return;
    rows.push({ circulation, vehicle: 0, parts: null });
    for (const parts of vehicleParts(circulation, x)) rows.push({ circulation, vehicle: ++drawn, parts });
  });
  const missing = sum(data.circulations.map(({ vehicles }) => vehicles)) - drawn;
  return section("circulations", "Circulations",
    ["Each row is one vehicle. At the end of the period it goes on in the next row of its circulation, and from the last row in the first.",
      hint("Click a trip to highlight its line everywhere, or a heading for its circulation.")],
    missing > 0 && html("p", { class: "aside" }, `To stay quick, the chart leaves out ${counted(missing, "vehicle")}.`),
    figure(`Vehicles over the period (${clockUnits()})`, splitIntoSheets(rows).map((some) => vehicleSheet(some, x)),
      { legend: vehicleLegend(), contents: counted(drawn, "vehicle") }));
}

/** @returns {[Element, string][]} */
function turnKeys() {
  return [
    [rect(0, -2.5, 26, 5, { fill: TURNAROUND_COLOUR }), "Turnaround: the least time to turn"],
    [rect(0, -2.5, 26, 5, SLACK_LOOK), "Slack: the wait beyond it"],
  ];
}

function vehicleLegend() {
  /** @type {[Element, string][]} */
  const keys = [[rect(0, -7, 26, 14, tripLook(MUTED, false)), "Trip: departure, line, destination, arrival"], ...turnKeys()];
  if (data.lines.some((line) => line.empty)) keys.push([rect(0, -7, 26, 14, tripLook(MUTED, true)), "Empty trip"]);
  return legend(keys);
}

/** @param {string} colour @param {boolean | undefined} empty */
const tripLook = (colour, empty) => ({ rx: 2, stroke: colour, fill: empty ? PAPER : tint(colour), "stroke-dasharray": empty ? "3 2" : undefined });

/** Each sheet has its own clock, and starts with a heading. @param {VehicleRow[]} rows */
function splitIntoSheets(rows) {
  if (rows.length <= ROWS_PER_SHEET + 4) return [rows];
  /** @type {VehicleRow[][]} */
  const sheets = [[]];
  rows.forEach((row, i) => {
    const groupGoesOn = row.parts && rows[i + 1]?.parts && rows[i - 1]?.parts && rows[i - 2]?.parts;
    const limit = row.parts ? (groupGoesOn ? ROWS_PER_SHEET : Infinity) : ROWS_PER_SHEET - 4;
    if (last(sheets).length >= limit) sheets.push(row.parts ? [{ ...row, parts: null }] : []);
    last(sheets).push(row);
  });
  return sheets;
}

/** @param {VehicleRow[]} rows @param {(time: number) => number} x */
function vehicleSheet(rows, x) {
  const top = 22;
  let y = top;
  const drawn = rows.map(({ circulation, vehicle, parts }) => {
    const height = parts ? VEHICLE_ROW : VEHICLE_ROW + 5;
    y += height;
    return svg("g", { transform: `translate(0 ${y - VEHICLE_ROW / 2})`, class: parts ? "vehicle" : undefined },
      parts ? [text(String(vehicle), x(0) - 8, 0, { fill: MUTED, "text-anchor": "end" }), ...parts] : circulationHeading(circulation, vehicle > 0));
  });
  return sheet(y + 8, "Vehicles over the period", clockGrid(x, top, y + 2), drawn);
}

/** @param {number} index @param {boolean} continued */
function circulationHeading(index, continued) {
  const circulation = data.circulations[index];
  const name = circulationName(index);
  const left = Math.max(50, 22 + textWidth(name, true, 12));
  const slack = continued ? " (continued)" : ` · ${duration(circulation.slack)} slack`;
  const summary = shortened(circulationSummary(circulation), WIDTH - left - 30 - textWidth(slack)) + slack;
  return svg("g", { ...showsCirculation(index), ...selectsByKeyboard("circulation", index) },
    rect(2, -8, left + textWidth(summary) + 4, 16, { fill: PAPER }), rect(3, -6, 9, 12, { fill: circulationColour(index), rx: 1 }),
    text(name, 16, 0, { "font-weight": "bold", "font-size": 12 }), text(summary, left, 0));
}

/** Cuts a circulation into periods, each of which is one vehicle's row. @param {number} index @param {(time: number) => number} x */
function vehicleParts(index, x) {
  const { vehicles, trips } = data.circulations[index];
  /** @type {Element[][]} */
  const rows = range(vehicles).map(() => []);
  /** @param {number} lap @param {Element} part */
  const add = (lap, part) => rows[onClock(lap, vehicles)]?.push(part);
  let time = onClock(data.trips[trips[0]].times[0]);
  for (const trip of trips.map((number) => data.trips[number])) {
    const arrival = time + last(trip.times) - trip.times[0];
    for (const { lap, from, to, first, final } of laps(time, arrival)) add(lap, tripBar(trip, x(from), x(to), first, final));
    for (const { lap, part } of turnBars(trip, arrival, x)) add(lap, part);
    time = arrival + turnAfter(trip);
  }
  return rows;
}

/**
 * @param {Trip} trip @param {number} left @param {number} right
 * @param {boolean} departs @param {boolean} arrives whether the trip does so in this period
 */
function tripBar(trip, left, right, departs, arrives) {
  const line = lineOf(trip);
  const [departure, arrival] = [departs ? clock(trip.times[0]) : "", arrives ? clock(last(trip.times)) : ""];
  const small = { "font-size": 10 };
  const [before, after] = [departure, arrival].map((time) => (time ? textWidth(time, false, 10) + 8 : 3));
  const idWidth = Math.min(60, textWidth(line.label, true));
  const spare = right - left - before - after;
  // The line comes first. A bar too short for it may still hold its times.
  const withTimes = spare >= idWidth || (right - left < idWidth + 4 && spare >= -6);
  const [start, end] = withTimes ? [left + before, right - after] : [left + 2, right - 2];
  const id = end - start >= idWidth ? shortened(line.label, end - start, true) : "";
  const room = end - start - textWidth(id, true);
  const way = room > 55 ? shortened(` → ${destinationOf(routeOf(trip))}`, room) : "";
  return svg("g", { class: "trip", ...showsTrips([trip]), ...selects("line", routeOf(trip).line) }, tooltip(tripSummary(trip)),
    rect(left, -7.5, right - left, 15, tripLook(circulationColour(trip.circulation), line.empty)),
    withTimes && departs && text(departure, left + 3, 0, small),
    withTimes && arrives && text(arrival, right - 3, 0, { ...small, "text-anchor": "end" }),
    id !== "" && fill(text("", (start + end) / 2, 0, { "text-anchor": "middle" }), {}, [svg("tspan", { "font-weight": "bold" }, id), way]));
}

/**
 * The turn after a trip that arrives at the given time, in one part for each period it touches.
 * @param {Trip} trip @param {number} arrival @param {(time: number) => number} x @param {number} [height]
 */
function turnBars(trip, arrival, x, height = 5) {
  const ready = arrival + routeOf(trip).turnaround;
  const marks = showsTrips([trip, data.trips[trip.next]]);
  /** @param {number} start @param {number} end @param {Attributes} look */
  const bars = (start, end, look) => laps(start, end).map(({ lap, from, to }) => ({
    lap, part: fill(rect(x(from), -height / 2, x(to) - x(from), height, { ...look, ...marks }), {}, [tooltip(turnSummary(trip))]),
  }));
  return [...bars(arrival, ready, { class: "turnaround", fill: TURNAROUND_COLOUR }), ...bars(ready, ready + trip.slack, { class: "slack", ...SLACK_LOOK })];
}
