// The departures of each stop.

/** A route's call at a stop, by its position in the route. @typedef {{route: Route, call: number}} Departure */

function departuresSection() {
  /** @type {Departure[][]} */
  const atStop = data.stops.map(() => []);
  for (const route of data.routes) {
    route.stops.slice(0, -1).forEach((stop, call) => {
      if (!data.lines[route.line].empty && !route.passes.includes(call)) atStop[stop].push({ route, call });
    });
  }
  const collator = new Intl.Collator("en", { numeric: true });
  const stops = range(data.stops.length).sort((a, b) => collator.compare(data.stops[a].name, data.stops[b].name));
  const counts = stops.map((stop) => sum(atStop[stop].map(({ route }) => route.trips.length)));
  const boards = picker({
    noun: "Stop", names: stops.map((stop) => data.stops[stop].name), start: counts.indexOf(largest(counts)),
    draw: (index) => departureBoard(stops[index], atStop[stops[index]]),
    relates: (index) => atStop[stops[index]].some(({ route }) => tripsOf(route).some(isSelected)),
  });
  const repeat = boardPeriods() * periodSeconds() === 3600 ? "hour" : duration(data.period);
  return section("departures", "Departures", `What passengers can board at each stop, in ${clockUnits()}, every ${repeat}.`, boards.elements);
}

/** A period that divides the hour is written out for the whole hour. */
const boardPeriods = () => (3600 % periodSeconds() === 0 && periodSeconds() >= 300 ? 3600 / periodSeconds() : 1);

/** @param {number} stop @param {Departure[]} departures */
function departureBoard(stop, departures) {
  const heading = html("h3", {}, data.stops[stop].name);
  if (departures.length === 0) return [heading, html("p", { class: "aside" }, "No trip takes passengers from this stop.")];
  const rows = departures.map(({ route, call }) => {
    const times = tripsOf(route).flatMap((trip) => range(boardPeriods()).map((lap) => onClock(trip.times[2 * call]) + lap * data.period));
    return { route, call, times: times.sort((a, b) => a - b) };
  }).sort((a, b) => a.times[0] - b.times[0]);
  return [heading, listing(rows, [
    { head: "Departs", cell: ({ times }) => html("strong", { class: "minutes" }, times.map((time) => clockFace(time * data.unitSeconds)).join(" ")) },
    { head: "Line", cell: ({ route }) => lineChip(route.line) },
    { head: "To", cell: ({ route }) => destinationOf(route) },
    { head: "Next stop", cell: ({ route, call }) => data.stops[route.stops.find((_, i) => i > call && !route.passes.includes(i)) ?? last(route.stops)].name },
    { head: "Circulation", cell: ({ route }) => chips(distinct(tripsOf(route).map((trip) => trip.circulation)).sort((a, b) => a - b).map(circulationChip)) },
  ], ({ route }) => showsTrips(tripsOf(route)))];
}
