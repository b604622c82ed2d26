// The stops on the map, and as many of their names as can be read.

/**
 * @typedef {object} Dot
 * @property {string} name
 * @property {Point} place
 * @property {number} radius
 * @property {number} reach how far the stop or its strands extend
 * @property {number} ends the trips that start or end there
 * @property {number} calls
 * @property {number} chosen 2 at an end of a selected trip, 1 on its way and else 0
 */

/**
 * The stops in view, those that most deserve a name first.
 * @param {Point[]} places @param {number[]} widths of the widest bundle at each stop
 * @param {number} pen @param {number} spacing the usual distance between stops @returns {Dot[]}
 */
function mapDots(places, widths, pen, spacing) {
  const dots = data.stops.map(({ name }, i) => ({ name, place: places[i], radius: 0, reach: widths[i] / 2, ends: 0, calls: 0, chosen: 0 }));
  for (const route of data.routes) {
    const chosen = data.trips.length > 0 ? tripsOf(route).some(isSelected) : selectedLines().includes(route.line);
    route.stops.forEach((stop, i) => {
      const isEnd = i === 0 || i === route.stops.length - 1;
      if (isEnd) dots[stop].ends += route.trips.length;
      if (!route.passes.includes(i)) dots[stop].calls += route.trips.length;
      if (chosen) dots[stop].chosen = Math.max(dots[stop].chosen, isEnd ? 2 : 1);
    });
  }
  return dots.filter(({ reach }) => reach > 0).map((dot) => {
    const radius = dot.ends > 0 ? clamp(Math.max(pen + 1.3, dot.reach), 1.6, 0.6 * spacing)
      : clamp(Math.max(0.7 * pen, dot.reach - 1), 0.8, 0.14 * spacing);
    return { ...dot, radius, reach: Math.max(radius, dot.reach) };
  }).sort((a, b) => b.chosen - a.chosen || b.ends - a.ends || b.calls - a.calls);
}

/** @param {Dot} dot */
const isFaint = (dot) => selected !== null && dot.chosen === 0;

/** @param {Dot[]} dots @param {Room} room */
function drawDots(dots, room) {
  return dots.map((dot) => {
    const terminal = dot.ends > 0;
    room.take(boxAround(dot.place, 1.4 * dot.radius, 1.4 * dot.radius), terminal && !isFaint(dot) ? 12 : 2);
    return svg("circle", {
      cx: dot.place[0], cy: dot.place[1], r: dot.radius, fill: PAPER,
      stroke: isFaint(dot) ? "#b7c0ca" : terminal ? INK : MUTED, "stroke-width": terminal ? 1.4 : 0.7,
    }, tooltip(dot.name));
  }).reverse();
}

/** A name that would cover much, or seem to belong to a greater stop, is left out. @param {Dot[]} dots @param {number} pen @param {Room} room */
function drawNames(dots, pen, room) {
  /** @type {Dot[]} */
  const named = [];
  return dots.map((dot, rank) => {
    const bold = dot.ends > 0;
    const size = bold ? FONT_SIZE : 10;
    const name = shortened(dot.name, 170, bold, size);
    const width = textWidth(name, bold, size) + 6;
    const near = named.filter(({ place }) => Math.abs(place[0] - dot.place[0]) < width + 30 && Math.abs(place[1] - dot.place[1]) < 40);
    // The two sides of a street are often two stops with one name.
    if (near.some((other) => other.name === dot.name)) return null;
    const boxes = boxesBeside(dot.place, dot.reach + 2, width, size + 3)
      .filter((box) => near.every((other) => distanceTo(box, other.place) - other.reach > distanceTo(box, dot.place) - dot.reach + 2));
    const important = dot.chosen > 0 || rank < 12;
    const box = room.claim(boxes, important ? 1e6 : pen > 3 ? width : bold ? width / 2 : 6);
    if (!box) return null;
    named.push(dot);
    return outlinedText(name, ...centreOf(box), {
      class: "name", "text-anchor": "middle", "font-size": size, "font-weight": bold ? "bold" : undefined,
      fill: isFaint(dot) ? "#9aa3ad" : bold || selected ? INK : MUTED, "pointer-events": "none",
    });
  });
}
