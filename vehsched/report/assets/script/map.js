// Drawing the map. Each track has one strand for each circulation or line on it.

/**
 * @typedef {{x: number, y: number, pixels: number, height: number, zoom: number, kind: Kind}} MapView
 * @typedef {{group: number, lines: number[], circulations: number[]}} Strand
 * @typedef {{from: number, to: number, strands: Strand[]}} Bundle all tracks between two stops
 */

/** @param {Kind} kind @returns {Bundle[]} */
function strandsOf(kind) {
  /** @type {Map<string, Bundle>} */
  const bundles = new Map();
  for (const route of data.routes) {
    const circulations = data.trips.length > 0 ? distinct(tripsOf(route).map((trip) => trip.circulation)) : [];
    for (const { from, to } of route.tracks.map((track) => data.tracks[track])) {
      const ends = `${Math.min(from, to)} ${Math.max(from, to)}`;
      const bundle = bundles.get(ends) ?? { from, to, strands: [] };
      bundles.set(ends, bundle);
      for (const group of kind === "line" ? [route.line] : circulations) {
        let strand = bundle.strands.find((other) => other.group === group);
        if (!strand) bundle.strands.push((strand = { group, lines: [], circulations: [] }));
        strand.lines = distinct([...strand.lines, route.line]);
        strand.circulations = kind === "line" ? distinct([...strand.circulations, ...circulations]) : [group];
      }
    }
  }
  for (const { strands } of bundles.values()) strands.sort((a, b) => a.group - b.group);
  return [...bundles.values()];
}

/** @param {MapView} view @param {Bundle[]} bundles */
function drawMap(view, bundles) {
  const pixels = view.pixels * view.zoom;
  /** @type {Point[]} */
  const places = data.stops.map((stop) => [WIDTH / 2 + (stop.x - view.x) * pixels, view.height / 2 - (stop.y - view.y) * pixels]);
  const lengths = bundles.map(({ from, to }) => Math.hypot(places[from][0] - places[to][0], places[from][1] - places[to][1]));
  const usualLength = lengths.sort((a, b) => a - b)[lengths.length >> 1];
  const pen = clamp(usualLength / 9, 1.7, 3.6);
  const room = new Room({ left: 3, top: 3, right: WIDTH - 3, bottom: view.height - 3 });
  const widths = data.stops.map(() => 0);
  const visible = bundles.filter(({ from, to }) =>
    [WIDTH, view.height].every((size, axis) => Math.max(places[from][axis], places[to][axis]) > 0 && Math.min(places[from][axis], places[to][axis]) < size));
  for (const { from, to, strands } of visible) {
    const width = strandGap(strands.length, pen) * strands.length;
    room.cross(places[from], places[to], width);
    for (const stop of [from, to]) widths[stop] = Math.max(widths[stop], width);
  }
  const bar = data.geographic && scaleBar(pixels, view.height, room);
  const dots = mapDots(places, widths, pen, usualLength);
  return svg("g", {}, drawStrands(visible, places, pen, view.kind), drawDots(dots, room), drawNames(dots, pen, room),
    drawTags(visible, places, view.kind, room), bar);
}

/** @param {Strand} strand */
const isLit = (strand) => selected !== null && (selected.kind === "line" ? strand.lines : strand.circulations).includes(selected.index);

/** Many strands on one track move closer together. @param {number} count @param {number} pen */
const strandGap = (count, pen) => Math.min(pen + 0.4, (5.5 * pen) / count);

/** @param {Bundle[]} bundles @param {Point[]} places @param {number} pen @param {Kind} kind */
function drawStrands(bundles, places, pen, kind) {
  /** Strands that look and highlight alike share a path. @type {Map<string, {strand: Strand, gap: number, pieces: Point[][]}>} */
  const paths = new Map();
  for (const { from, to, strands } of bundles) {
    const [[x1, y1], [x2, y2]] = [places[from], places[to]];
    const length = Math.hypot(x2 - x1, y2 - y1) || 1;
    const gap = strandGap(strands.length, pen);
    strands.forEach((strand, i) => {
      const offset = ((i - (strands.length - 1) / 2) * gap) / length;
      const [dx, dy] = [(y1 - y2) * offset, (x2 - x1) * offset];
      const key = `${strand.lines}/${strand.circulations}/${gap}`;
      const alike = paths.get(key) ?? { strand, gap, pieces: [] };
      alike.pieces.push([[x1 + dx, y1 + dy], [x2 + dx, y2 + dy]]);
      paths.set(key, alike);
    });
  }
  return [...paths.values()].sort((a, b) => Number(isLit(a.strand)) - Number(isLit(b.strand))).map(({ strand, gap, pieces }) => {
    const width = isLit(strand) ? pen + 1.5 : Math.min(pen, gap);
    const empty = strand.lines.every((line) => data.lines[line].empty);
    return fill(path(pieces, {
      class: "strand", stroke: (kind === "line" ? lineColour : circulationColour)(strand.group), "stroke-width": empty ? width / 2 : width,
      "stroke-linecap": "round", "stroke-dasharray": empty ? `${pen} ${1.5 * pen}` : undefined,
      ...shows(strand.lines, strand.circulations), ...selects(kind, strand.group),
    }), {}, [tooltip(kind === "line" ? lineTitle(data.lines[strand.group]) : `${circulationName(strand.group)}: ${lineList(strand.lines)}`)]);
  });
}

/** @param {number} pixels to a kilometre @param {number} height @param {Room} room */
function scaleBar(pixels, height, room) {
  const kilometres = roundStep(50 / pixels);
  const [right, y] = [16 + kilometres * pixels, height - 14];
  room.take({ left: 0, right: right + 60, top: y - 12, bottom: height });
  return svg("g", {}, path([[[16, y - 4], [16, y], [right, y], [right, y - 4]]], { stroke: MUTED }),
    outlinedText(kilometres < 1 ? `${grouped(kilometres * 1000)} m` : `${grouped(kilometres)} km`, right + 6, y - 2, { fill: MUTED }));
}
