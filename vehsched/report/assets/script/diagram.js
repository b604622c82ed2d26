// Time-distance diagrams: a line's route with every trip that shares its tracks.

/** A trip that lasts more periods than this is drawn only so often. */
const MAX_TRIP_COPIES = 200;

/**
 * A stretch of a trip on the route, as times and positions in the route's stops.
 * @typedef {{trip: Trip, index: number, points: Point[]}} Stretch
 */

function diagramSection() {
  let periods = periodSeconds() <= 1800 ? 2 : 1;
  let directions = 0;
  const span = dropDown(["1", "2", "3", "4"], (option) => {
    periods = option + 1;
    lines.redraw();
  });
  span.selectedIndex = periods - 1;
  const way = dropDown(["both ways", "down", "up"], (option) => {
    directions = [0, 1, -1][option];
    lines.redraw();
  });
  const lines = linePicker((line) => diagramRoutes(line).map((route) => diagram(route, periods, directions)),
    showcaseLine(), [labelled("Trips", way), labelled("Periods", span)]);
  return section("diagram", "Time and distance",
    "The route of a line from top to bottom, with every trip that shares its tracks. " +
    "Stops are spaced by running time, and trips have the colour of their circulation.", lines.elements);
}

/** The line to show first: the first with passengers. */
const showcaseLine = () => Math.max(0, data.lines.findIndex((line) => !line.empty));

/** The way back needs a diagram of its own only if it takes other tracks. @param {number} line */
function diagramRoutes(line) {
  const [forward, backward] = data.lines[line].routes.map((route) => data.routes[route]);
  return backward?.tracks.some((track) => !forward.tracks.includes(track)) ? [forward, backward] : [forward];
}

/** @param {Route} route @param {number} periods */
function diagramFrame(route, periods) {
  const top = 26;
  const heights = stopHeights(route).map((height) => top + height);
  const left = 16 + Math.min(190, largest(route.stops.map((stop) => textWidth(data.stops[stop].name, true))));
  return { top, heights, left, x: scale(0, periods * data.period, left, WIDTH - 22) };
}

/** @param {Route} route @param {number} periods @param {number} directions 1 for down, -1 for up and 0 for both */
function diagram(route, periods, directions) {
  const { top, heights, left, x } = diagramFrame(route, periods);
  const room = new Room({ left, top: top - 2, right: WIDTH - 22, bottom: last(heights) + 2 });
  const drawn = stretchesOn(route)
    .filter(({ points }) => directions * (last(points)[1] - points[0][1]) >= 0)
    .map(({ trip, points }) => ({
      trip, own: routeOf(trip).line === route.line,
      pieces: wrapped(points, periods).map((piece) => piece.map(([time, at]) => /** @type {Point} */ ([x(time), between(heights, at)]))),
    }))
    .sort((a, b) => Number(a.own) - Number(b.own));
  for (const piece of drawn.flatMap(({ pieces }) => pieces)) piece.slice(1).forEach((point, i) => room.cross(piece[i], point, 0));
  const labels = [...drawn].reverse().flatMap(({ trip, own, pieces }) => pieces.map((piece) => stretchLabel(trip, own, piece, room)));
  const title = `${data.lines[route.line].label} · ${routeName(route)} (${clockUnits()})`;
  return figure(title, [sheet(last(heights) + 12, title, singleTracks(route, heights, left), clockGrid(x, top, last(heights), periods),
    stopAxis(route, heights, left), drawn.map(({ trip, own, pieces }) => stretchPath(trip, own, pieces)), labels)],
  { legend: diagramLegend(route) });
}

/** @param {Route} route */
function diagramLegend(route) {
  /** @type {[Element, string][]} */
  const keys = [
    [segment([0, 0], [26, 0], { stroke: MUTED, "stroke-width": 2.8 }), `Line ${shortened(data.lines[route.line].label, 200)}`],
    [segment([0, 0], [26, 0], { stroke: MUTED, "stroke-width": 1.3 }), "Other lines"],
  ];
  if (route.tracks.some((track) => data.tracks[track].single)) keys.push([rect(0, -6, 26, 12, { fill: WASH }), "Single track"]);
  return legend(keys);
}

/** Heights in proportion to running time, with room for each name. @param {Route} route */
function stopHeights(route) {
  const total = clamp(160 + 44 * route.runs.length, 240, 680);
  const time = sum(route.runs);
  const heights = [0];
  for (const run of route.runs) heights.push(last(heights) + Math.max(13, total * (time > 0 ? run / time : 1 / route.runs.length)));
  return heights;
}

/** @param {number[]} heights @param {number} position a stop's, or a fraction of the way to the next */
function between(heights, position) {
  const stop = clamp(Math.floor(position), 0, heights.length - 2);
  return heights[stop] + (position - stop) * (heights[stop + 1] - heights[stop]);
}

/** @param {Route} route @param {number[]} heights @param {number} left */
function singleTracks(route, heights, left) {
  return route.tracks.map((track, i) =>
    data.tracks[track].single === true && rect(left, heights[i], WIDTH - 22 - left, heights[i + 1] - heights[i], { fill: WASH }));
}

/** @param {Route} route @param {number[]} heights @param {number} left */
function stopAxis(route, heights, left) {
  return route.stops.flatMap((stop, i) => {
    const [isEnd, passed, name] = [i === 0 || i === route.stops.length - 1, route.passes.includes(i), data.stops[stop].name];
    const label = text(shortened(name, left - 12, isEnd), left - 8, heights[i],
      { "text-anchor": "end", "font-weight": isEnd ? "bold" : undefined, "font-style": passed ? "italic" : undefined, fill: passed ? MUTED : INK });
    return [
      segment([left - 4, heights[i]], [WIDTH - 22, heights[i]], { stroke: passed ? GRID : "#c6cdd5" }),
      fill(label, {}, [label.textContent !== name && tooltip(name)]),
    ];
  });
}

/**
 * Every stretch that a trip runs on the route's tracks, in either direction.
 * @param {Route} route @param {(trip: number) => number[]} [timesOf] @returns {Stretch[]}
 */
function stretchesOn(route, timesOf = (trip) => data.trips[trip].times) {
  /** @type {Map<number, number[]>} */
  const legsOnTrack = new Map();
  route.tracks.forEach((track, leg) => legsOnTrack.set(track, [...(legsOnTrack.get(track) ?? []), leg]));
  return data.routes.flatMap((other) => {
    /** @type {{step: number, end: number, events: Point[]}[]} */
    const shared = [];
    other.tracks.forEach((track, leg) => {
      for (const own of legsOnTrack.get(track) ?? []) {
        const step = other.stops[leg] === route.stops[own] ? 1 : -1;
        const from = step > 0 ? own : own + 1;
        let stretch = shared.find((s) => s.step === step && s.end === leg && last(s.events)[1] === from);
        if (!stretch) shared.push((stretch = { step, end: leg, events: [] }));
        stretch.events.push([2 * leg, from], [2 * leg + 1, from + step]);
        stretch.end = leg + 1;
      }
    });
    return shared.flatMap(({ events }) => other.trips.map((index) => {
      const times = timesOf(index);
      return { trip: data.trips[index], index, points: events.map(([event, position]) => /** @type {Point} */ ([times[event], position])) };
    }));
  });
}

/** The pieces of a stretch, repeated every period, that lie within the first few. @param {Point[]} points @param {number} periods */
function wrapped(points, periods) {
  const first = Math.floor(points[0][0] / data.period) - periods + 1;
  const count = Math.floor(last(points)[0] / data.period) - first + 1;
  return range(clamp(count, 0, MAX_TRIP_COPIES))
    .map((i) => clipped(points.map(([time, at]) => [time - (first + i) * data.period, at]), periods * data.period))
    .filter((piece) => piece.length > 1);
}

/** The part of a polyline from time 0 to the end. @param {Point[]} points @param {number} end */
function clipped(points, end) {
  /** @type {Point[]} */
  const inside = [];
  points.forEach(([time, at], i) => {
    const [before, from] = points[Math.max(0, i - 1)];
    for (const edge of [0, end]) {
      if (before < edge && edge < time) inside.push([edge, from + ((at - from) * (edge - before)) / (time - before)]);
    }
    if (time >= 0 && time <= end) inside.push([time, at]);
  });
  return inside;
}

/** @param {Trip} trip @param {boolean} own @param {Point[][]} pieces */
function stretchPath(trip, own, pieces) {
  return svg("g", { class: "trip", ...showsTrips([trip]), ...selects("line", routeOf(trip).line) }, tooltip(tripSummary(trip)),
    path(pieces, { stroke: PAPER, "stroke-opacity": 0, "stroke-width": 7 }),
    path(pieces, {
      stroke: circulationColour(trip.circulation), "stroke-width": own ? 2.8 : 1.3, "stroke-linejoin": "round",
      "stroke-dasharray": lineOf(trip).empty ? "5 3" : undefined,
    }));
}

/** @param {Trip} trip @param {boolean} own @param {Point[]} piece @param {Room} room */
function stretchLabel(trip, own, piece, room) {
  const label = pieceTag(trip, own, piece, room, circulationColour(trip.circulation));
  return label && svg("g", { ...showsTrips([trip]), ...selects("line", routeOf(trip).line) }, tooltip(tripSummary(trip)), label);
}

/**
 * Names the line on a piece, where it covers least.
 * @param {Trip} trip @param {boolean} own @param {Point[]} piece @param {Room} room @param {string} colour
 */
function pieceTag(trip, own, piece, room, colour) {
  const name = shortened(lineOf(trip).label, 110, own, 10);
  const width = tagWidth(name, own);
  if (Math.hypot(last(piece)[0] - piece[0][0], last(piece)[1] - piece[0][1]) < width + 10) return null;
  const boxes = piece.slice(1).flatMap((point, i) => (point[1] === piece[i][1] ? [] : boxesAlong(piece[i], point, width, TAG_HEIGHT)));
  const box = room.claim(boxes, own ? 1e6 : 12 + width / 2);
  return box && svg("g", {}, tag(name, box, colour, own));
}
