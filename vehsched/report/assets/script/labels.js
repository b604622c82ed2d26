// Finding room for labels.

/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

const CELL = 3;

/** Remembers, on a fine grid, where a drawing has labels and lines. */
class Room {
  /** @param {Box} bounds where labels may go */
  constructor(bounds) {
    this.bounds = bounds;
    this.columns = Math.ceil(bounds.right / CELL) + 1;
    /** The cost of covering each cell. */
    this.cells = new Float32Array(this.columns * (Math.ceil(bounds.bottom / CELL) + 1));
  }

  /** @param {Box} box @param {(cell: number) => void} visit */
  eachCell(box, visit) {
    const [left, right] = [Math.max(box.left, 0), Math.min(box.right, this.bounds.right)].map((x) => Math.floor(x / CELL));
    const [top, bottom] = [Math.max(box.top, 0), Math.min(box.bottom, this.bounds.bottom)].map((y) => Math.floor(y / CELL));
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) visit(row * this.columns + column);
    }
  }

  /** Keeps labels off the box, or with a finite cost makes them avoid it. @param {Box} box @param {number} [cost] */
  take(box, cost = Infinity) {
    this.eachCell(box, (cell) => (this.cells[cell] = Math.max(this.cells[cell], cost)));
  }

  /** Makes labels avoid a line. @param {Point} from @param {Point} to @param {number} width */
  cross([x1, y1], [x2, y2], width) {
    const steps = clamp(Math.ceil(Math.hypot(x2 - x1, y2 - y1) / CELL), 1, 2000);
    for (let i = 0; i <= steps; i++) this.take(boxAround([x1 + ((x2 - x1) * i) / steps, y1 + ((y2 - y1) * i) / steps], width, width), 1);
  }

  /** @param {Box} box */
  cost(box) {
    const { left, top, right, bottom } = this.bounds;
    if (box.left < left || box.top < top || box.right > right || box.bottom > bottom) return Infinity;
    let cost = 0;
    this.eachCell(box, (cell) => (cost += this.cells[cell]));
    return cost;
  }

  /**
   * Takes the cheapest of the boxes, preferring the earlier ones, unless all cost too much.
   * @param {Box[]} boxes @param {number} [maxCost]
   */
  claim(boxes, maxCost = 1e6) {
    const costs = boxes.map((box, i) => this.cost(box) + (5 * i) / boxes.length);
    const least = smallest(costs);
    if (least > maxCost) return null;
    const box = boxes[costs.indexOf(least)];
    this.take(box);
    return box;
  }
}

/** @param {Point} centre @param {number} width @param {number} height @returns {Box} */
const boxAround = ([x, y], width, height) => ({ left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 });

/** @param {Box} box @returns {Point} */
const centreOf = (box) => [(box.left + box.right) / 2, (box.top + box.bottom) / 2];

/** @param {Box} box @param {Point} point */
const distanceTo = (box, [x, y]) => Math.hypot(x - clamp(x, box.left, box.right), y - clamp(y, box.top, box.bottom));

/** Boxes on a line, the middle one first. @param {Point} from @param {Point} to @param {number} width @param {number} height */
function boxesAlong([x1, y1], [x2, y2], width, height) {
  const parts = Math.hypot(x2 - x1, y2 - y1) > 90 ? [0.5, 0.38, 0.62, 0.26, 0.74, 0.14, 0.86] : [0.5, 0.25, 0.75];
  return parts.map((part) => boxAround([x1 + (x2 - x1) * part, y1 + (y2 - y1) * part], width, height));
}

const TAG_HEIGHT = 13;

/** @param {string} name @param {boolean} strong */
const tagWidth = (name, strong) => textWidth(name, strong, 10) + 6;

/** A name in a coloured frame, to sit on a line. @param {string} name @param {Box} box @param {string} colour @param {boolean} strong */
function tag(name, box, colour, strong) {
  return [
    rect(box.left, box.top, box.right - box.left, TAG_HEIGHT, { rx: 3, fill: strong ? tint(colour) : PAPER, stroke: colour, "stroke-width": 0.7 }),
    text(name, ...centreOf(box), { class: "name", "text-anchor": "middle", "font-size": 10, "font-weight": strong ? "bold" : undefined }),
  ];
}

/** Boxes on all sides of a point. @param {Point} point @param {number} gap @param {number} width @param {number} height */
function boxesBeside([x, y], gap, width, height) {
  const sides = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [1, 1], [-1, -1], [-1, 1], [0.6, -1], [-0.6, -1], [0.6, 1], [-0.6, 1]];
  return sides.map(([across, down]) => {
    const reach = Math.abs(across * down) === 1 ? 0.8 * gap : gap;
    return boxAround([x + across * (reach + width / 2), y + down * (reach + height / 2)], width, height);
  });
}
