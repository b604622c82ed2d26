// The timetable of each line.

const TRIPS_PER_TABLE = 10;

function timetablesSection() {
  return section("timetables", "Timetables",
    `Times are in ${clockUnits()} and repeat every ${duration(data.period)}.`,
    linePicker(lineTimetable, showcaseLine()).elements);
}

/** @param {number} index */
function lineTimetable(index) {
  const line = data.lines[index];
  const tables = line.routes.map((route) => data.routes[route]).flatMap((route) => {
    const trips = tripsOf(route).sort((a, b) => onClock(a.times[0]) - onClock(b.times[0]));
    return chunks(trips, TRIPS_PER_TABLE).map((some) => routeTimetable(route, some));
  });
  return [html("h3", {}, lineTitle(line)), html("div", { class: "timetables" }, tables)];
}

/** @param {Route} route @param {Trip[]} trips */
function routeTimetable(route, trips) {
  /** @param {string} name @param {string} event @param {(trip: Trip) => Child} cell @param {string} [look] */
  const row = (name, event, cell, look) => html("tr", { class: look },
    html("th", { scope: "row" }, name), html("td", { class: "event" }, event),
    trips.map((trip) => html("td", { class: "number", ...showsTrips([trip]) }, cell(trip))));
  const calls = route.stops.flatMap((stop, i) => {
    const name = data.stops[stop].name;
    const [arrival, departure] = [2 * i - 1, 2 * i].map((event) => (/** @type {Trip} */ trip) => clock(trip.times[event]));
    if (i === route.stops.length - 1) return [row(name, "arr", arrival)];
    if (route.passes.includes(i)) return [row(name, "pass", departure, "pass")];
    if (i === 0 || trips.every(({ times }) => times[2 * i - 1] === times[2 * i])) return [row(name, "dep", departure)];
    return [row(name, "arr", arrival, "continued"), row("", "dep", departure)];
  });
  return html("table", {}, html("caption", {}, `To ${destinationOf(route)}`),
    html("thead", {}, row("Circulation", "", (trip) => circulationChip(trip.circulation))),
    html("tbody", {}, calls,
      row("Trip time", "", ({ times }) => duration(last(times) - times[0]), "foot"),
      row("Goes on as", "", (trip) => lineChip(routeOf(data.trips[trip.next]).line), "continued foot"),
      row("", "dep", (trip) => clock(data.trips[trip.next].times[0]), "foot")));
}
