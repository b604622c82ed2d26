// What the map's colours stand for: a key below it, and tags on its strands.

/** With more circulations or lines than this in view, tags would hide the map. */
const MAX_TAGS = 30;

/** A circulation or a line as the map shows it. @param {Kind} kind @param {number} index */
function mapGroup(kind, index) {
  if (kind === "circulation") {
    return { name: circulationName(index), colour: circulationColour(index), detail: lineList(data.circulations[index].lines), marks: showsCirculation(index) };
  }
  return { name: data.lines[index].label, colour: lineColour(index), detail: lineDescription(data.lines[index]), marks: showsLine(index) };
}

/** @param {Kind} kind */
function mapKey(kind) {
  const groups = range((kind === "line" ? data.lines : data.circulations).length).map((index) => mapGroup(kind, index));
  const columns = kind === "line" && groups.length <= 45 ? 3 : groups.length <= 40 ? 4 : 5;
  const [width, rows, row] = [WIDTH / columns, Math.ceil(groups.length / columns), 17];
  const nameWidth = Math.min(0.6 * width, largest(groups.map(({ name }) => textWidth(name, true))));
  return sheet(rows * row + 8, "Key to the map", groups.map(({ name, colour, detail, marks }, index) => {
    const [x, y] = [Math.floor(index / rows) * width + 2, 6 + ((index % rows) + 0.5) * row];
    return svg("g", { class: "key", ...marks, ...selectsByKeyboard(kind, index) }, tooltip(`${name} · ${detail}`),
      rect(x, y - row / 2, width - 6, row, { fill: PAPER }), rect(x + 1, y - 3, 16, 6, { fill: colour, rx: 3 }),
      text(shortened(name, nameWidth, true), x + 22, y, { "font-weight": "bold" }),
      text(shortened(detail, width - nameWidth - 38), x + 28 + nameWidth, y, { fill: MUTED }));
  }));
}

/** Names each group once, if it can, where it has a track nearly to itself. @param {Bundle[]} bundles @param {Point[]} places @param {Kind} kind @param {Room} room */
function drawTags(bundles, places, kind, room) {
  /** @type {Map<number, Bundle[]>} */
  const bundlesOf = new Map();
  for (const bundle of bundles.filter(({ strands }) => selected || strands.length <= 2).sort((a, b) => a.strands.length - b.strands.length)) {
    for (const { group } of bundle.strands.filter((strand) => !selected || isLit(strand))) {
      bundlesOf.set(group, [...(bundlesOf.get(group) ?? []), bundle]);
    }
  }
  if (bundlesOf.size > MAX_TAGS) return [];
  return [...bundlesOf].map(([group, own]) => {
    const { name, colour } = mapGroup(kind, group);
    const label = shortened(name, 90, true, 10);
    const boxes = own.slice(0, 40).flatMap(({ from, to }) => boxesAlong(places[from], places[to], tagWidth(label, true), TAG_HEIGHT));
    const box = room.claim(boxes, 3 * tagWidth(label, true));
    return box && svg("g", selects(kind, group), tag(label, box, colour, true));
  });
}
