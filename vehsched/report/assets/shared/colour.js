// Paul Tol's "muted" scheme, whose colours stay apart under the common kinds of
// colour blindness. Colour is never the only cue: every coloured thing has a name too.

const PALETTE = ["#332288", "#44aa99", "#cc6677", "#999933", "#88ccee", "#882255", "#ddcc77", "#117733", "#aa4499"];
const INK = "#1c2530";
const MUTED = "#56616e";
const GRID = "#e3e7eb";
const ACCENT = "#17508c";
const WASH = "#eef1f4";
const PAPER = "#ffffff";

/** @param {number} circulation */
const circulationColour = (circulation) => PALETTE[data.circulations[circulation].colour];

/** @param {number} line */
const lineColour = (line) => PALETTE[data.lines[line].colour];

/** A colour mixed with white, light enough to carry dark text. @param {string} colour */
function tint(colour) {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  const strength = sum(channels) > 480 ? 0.55 : 0.26;
  return "#" + channels.map((value) => Math.round(255 - (255 - value) * strength).toString(16)).join("");
}
