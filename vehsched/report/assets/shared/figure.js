// A chart with its title, and saving it as a file.

/** What names may hold and XML forbids: control characters and halves of pairs. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/**
 * A chart is one or more sheets, one below the other; pages break between them.
 * @param {string} title @param {SVGSVGElement[]} sheets
 * @param {{legend?: SVGSVGElement, controls?: Child[], contents?: string, whole?: () => SVGSVGElement[]}} [options]
 *   contents says what several sheets hold, and whole draws all sheets where the screen has only some
 */
function figure(title, sheets, { legend, controls = [], contents = "of it", whole } = {}) {
  const box = html("div", { class: "sheets" }, sheets);
  const allSheets = () => (whole ? [...(legend ? [legend] : []), ...whole()] : [...element.querySelectorAll("svg")]);
  const save = button("Save as SVG", () => saveChart(title, allSheets()), `Save as SVG: ${title}`);
  save.classList.add("save");
  /** @type {HTMLElement} */
  const element = html("figure", { class: sheets.length > 1 ? "paged" : undefined },
    html("figcaption", {}, html("h3", {}, title), html("div", { class: "controls" }, controls, save)),
    legend ? html("div", { class: "sheets legend" }, legend) : null,
    sheets.length > 1 ? folded(box, contents) : box);
  return element;
}

/** The sheets as one SVG document, under a title. @param {string} title @param {SVGSVGElement[]} sheets */
function standAlone(title, sheets) {
  const margin = 16;
  const heading = `${document.querySelector("h1")?.textContent}: ${title}`;
  let y = 2 * margin + 12;
  const copies = sheets.map((original) => {
    const copy = /** @type {SVGSVGElement} */ (original.cloneNode(true));
    const height = original.viewBox.baseVal.height;
    y += height;
    return fill(copy, { x: margin, y: y - height, width: WIDTH, height }, []);
  });
  const [width, height] = [WIDTH + 2 * margin, y + margin];
  const root = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT },
    tooltip(heading), rect(0, 0, width, height, { fill: PAPER }),
    text(shortened(heading, WIDTH, true, 15), margin, margin + 8, { fill: INK, "font-size": 15, "font-weight": "bold" }), copies);
  return '<?xml version="1.0" encoding="UTF-8"?>\n' + new XMLSerializer().serializeToString(root).replace(NOT_XML, "\ufffd");
}

/** @param {string} title @param {SVGSVGElement[]} sheets */
function saveChart(title, sheets) {
  const name = [...title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")].slice(0, 60).join("").replace(/^-|-$/g, "");
  const address = URL.createObjectURL(new Blob([standAlone(title, sheets)], { type: "image/svg+xml" }));
  html("a", { href: address, download: `${name}.svg` }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
