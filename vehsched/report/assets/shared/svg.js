// Building SVG. Looks are attributes, not CSS, so that a saved chart keeps them.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
const WIDTH = 960;
const FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif";
const FONT_SIZE = 11;

/** @typedef {[number, number]} Point */

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag @param {Attributes} [attributes] @param {...(Child | Child[])} children
 */
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);

/** A drawing as wide as the page. @param {number} height @param {string} label @param {...(Child | Child[])} children */
function sheet(height, label, ...children) {
  return svg("svg", {
    viewBox: `0 0 ${WIDTH} ${Math.ceil(height)}`, role: "group", "aria-label": label,
    "font-family": FONT, "font-size": FONT_SIZE, fill: INK,
  }, ...children);
}

/** Text whose middle is at height y. @param {string} content @param {number} x @param {number} y @param {Attributes} [look] */
function text(content, x, y, look = {}) {
  return svg("text", { x, y: y + 0.35 * Number(look["font-size"] ?? FONT_SIZE), ...look }, content);
}

/**
 * Text on a white outline, for use over lines.
 * @param {string} content @param {number} x @param {number} y @param {Attributes} [look]
 */
function outlinedText(content, x, y, look = {}) {
  return text(content, x, y, { stroke: PAPER, "stroke-width": 3, "stroke-linejoin": "round", "paint-order": "stroke", ...look });
}

/** @param {number} x @param {number} y @param {number} width @param {number} height @param {Attributes} look */
const rect = (x, y, width, height, look) => svg("rect", { x, y, width: Math.max(0, width), height, ...look });

/** @param {Point} from @param {Point} to @param {Attributes} look */
const segment = ([x1, y1], [x2, y2], look) => svg("line", { x1, y1, x2, y2, ...look });

/** @param {Point[][]} polylines @param {Attributes} look */
function path(polylines, look) {
  const d = polylines.map((points) => "M" + points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")).join("");
  return svg("path", { d, fill: "none", ...look });
}

/** @param {string} content */
const tooltip = (content) => svg("title", {}, content);

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @type {Map<string, number>} */
const knownWidths = new Map();

/** @param {string} content @param {boolean} [bold] @param {number} [size] */
function textWidth(content, bold = false, size = FONT_SIZE) {
  const key = (bold ? "b" : "n") + content;
  let width = knownWidths.get(key);
  if (width === undefined) {
    ruler.font = `${bold ? "bold " : ""}100px ${FONT}`;
    width = ruler.measureText(content).width / 100;
    knownWidths.set(key, width);
  }
  return width * size;
}

/** The text, cut short if it is too wide. @param {string} content @param {number} width @param {boolean} [bold] @param {number} [size] */
function shortened(content, width, bold = false, size = FONT_SIZE) {
  const full = textWidth(content, bold, size);
  if (full <= width) return content;
  const letters = [...content];
  for (let n = Math.min(letters.length - 1, Math.ceil((letters.length * width) / full)); n > 0; n--) {
    const cut = letters.slice(0, n).join("").trimEnd() + "…";
    if (textWidth(cut, bold, size) <= width) return cut;
  }
  return "";
}

/** Rows of keys, each drawn in the box from (0, -7) to (26, 7). @param {[Element | Element[], string][]} keys */
function legend(keys) {
  const rowHeight = 20;
  let x = 1;
  let y = 10;
  const entries = keys.map(([key, name]) => {
    const width = 32 + textWidth(name);
    if (x > 1 && x + width > WIDTH) {
      x = 1;
      y += rowHeight;
    }
    const entry = svg("g", { transform: `translate(${x.toFixed(1)} ${y})` }, key, text(name, 32, 0, { fill: MUTED }));
    x += width + 20;
    return entry;
  });
  return fill(sheet(y + 12, "Legend", entries), { class: "legend" }, []);
}
