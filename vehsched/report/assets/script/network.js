// The network section: the map with its controls and its legend.

const MAX_ZOOM = 64;

function networkSection() {
  const frame = mapFrame();
  /** @type {MapView} */
  const view = { ...frame, zoom: 1, kind: data.circulations.length > 0 ? "circulation" : "line" };
  let strands = strandsOf(view.kind);
  const map = sheet(frame.height, "Map of the network");
  const key = html("div", { class: "sheets map-key" });

  function redraw() {
    map.replaceChildren(drawMap(view, strands));
    highlight(map);
  }

  /** @param {Kind} kind */
  function colourBy(kind) {
    [view.kind, strands] = [kind, strandsOf(kind)];
    key.replaceChildren(mapKey(kind));
    highlight(key);
    redraw();
  }

  /** @param {number} factor @param {Point} [about] the place on the sheet that stays put */
  function zoom(factor, [x, y] = [WIDTH / 2, frame.height / 2]) {
    const next = clamp(view.zoom * factor, 1, MAX_ZOOM);
    const kept = 1 - view.zoom / next;
    pan((WIDTH / 2 - x) * kept, (frame.height / 2 - y) * kept, next);
  }

  function zoomToSelection() {
    const routes = selectedLines().flatMap((line) => data.lines[line].routes);
    const { x, y, width, height } = extentOf(routes.flatMap((route) => data.routes[route].stops).map((stop) => data.stops[stop]));
    Object.assign(view, { x, y, zoom: clamp(pixelsToFit(width, height, frame.height) / frame.pixels, 1, MAX_ZOOM) });
    redraw();
  }

  /** @param {number} right @param {number} down @param {number} [nextZoom] */
  function pan(right, down, nextZoom = view.zoom) {
    const pixels = view.pixels * view.zoom;
    const [reachX, reachY] = [WIDTH, frame.height].map((size) => (size / 2 / view.pixels) * Math.min(1, nextZoom - 1));
    view.x = clamp(view.x - right / pixels, frame.x - reachX, frame.x + reachX);
    view.y = clamp(view.y + down / pixels, frame.y - reachY, frame.y + reachY);
    view.zoom = nextZoom;
    redraw();
  }

  const closer = button("Selection", zoomToSelection, "Zoom to the selection");
  closer.disabled = true;
  const element = figure("Network map", [map], { controls: [
    data.circulations.length > 0 && labelled("Colour by", dropDown(["circulation", "line"], (option) => colourBy(option === 0 ? "circulation" : "line"))),
    button("+", () => zoom(2), "Zoom in"), button("−", () => zoom(0.5), "Zoom out"), closer, button("Whole network", () => zoom(0)),
  ] });
  map.parentElement?.classList.add("map");
  element.append(key);
  listenForMapMoves(map, zoom, pan);
  selectionListeners.push(redraw, () => (closer.disabled = !selected));
  colourBy(view.kind);
  return section("network", "Network", [placementInWords(), hint("Double-click to zoom in and see more names, and drag to move.")], element);
}

function placementInWords() {
  if (data.laidOut === data.stops.length) return "The line plan has too few coordinates for a map, so this is a sketch of how the stops connect.";
  if (data.laidOut === 0) return "Stops are drawn at their coordinates.";
  return `Stops are drawn at their coordinates; for ${counted(data.laidOut, "stop")} without any, the place is a guess.`;
}

/** @param {Stop[]} stops */
function extentOf(stops) {
  const [xs, ys] = [stops.map((stop) => stop.x), stops.map((stop) => stop.y)];
  const [width, height] = [largest(xs) - smallest(xs), largest(ys) - smallest(ys)];
  return { x: smallest(xs) + width / 2, y: smallest(ys) + height / 2, width, height };
}

/** Leaves a margin for names. @param {number} width @param {number} height @param {number} sheetHeight */
const pixelsToFit = (width, height, sheetHeight) => Math.min((WIDTH - 200) / width, (sheetHeight - 70) / height);

/** The middle, scale and height at which the whole network fits. */
function mapFrame() {
  const { x, y, width, height } = extentOf(data.stops);
  const fit = pixelsToFit(width, height, clamp(260 + 14 * data.stops.length, 320, data.stops.length > 150 ? 960 : 820));
  const pixels = Number.isFinite(fit) ? fit : 1;
  return { x, y, pixels, height: Math.ceil(Math.max(200, height * pixels + 70)) };
}

/**
 * @param {SVGSVGElement} map
 * @param {(factor: number, about?: Point) => void} zoom @param {(right: number, down: number) => void} pan
 */
function listenForMapMoves(map, zoom, pan) {
  /** @param {MouseEvent} event @returns {Point} */
  function place(event) {
    const { left, top, width } = map.getBoundingClientRect();
    return [((event.clientX - left) * WIDTH) / width, ((event.clientY - top) * WIDTH) / width];
  }
  /** @type {Point | null} */
  let held = null;
  map.addEventListener("pointerdown", (event) => (held = place(event)));
  map.addEventListener("pointermove", (event) => {
    const [x, y] = place(event);
    if (event.buttons !== 1) held = null;
    if (!held || Math.hypot(x - held[0], y - held[1]) < 4) return;
    // Capturing also keeps the end of the drag from counting as a click on a line.
    map.setPointerCapture(event.pointerId);
    pan(x - held[0], y - held[1]);
    held = [x, y];
  });
  map.addEventListener("dblclick", (event) => zoom(2, place(event)));
  map.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.25 : 0.8, place(event));
  }, { passive: false });
  map.setAttribute("tabindex", "0");
  map.addEventListener("keydown", (event) => {
    /** @type {Record<string, (() => void) | undefined>} */
    const moves = {
      ArrowLeft: () => pan(80, 0), ArrowRight: () => pan(-80, 0), ArrowUp: () => pan(0, 80), ArrowDown: () => pan(0, -80),
      "+": () => zoom(2), "-": () => zoom(0.5),
    };
    const move = moves[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move();
  });
}
