// The planner's own moves and turns, and the list of what has been decided.

/** @import { Details, Movable, Turn, Variant } from "./types.js" */
import { editRows } from "./assumptions.js";
import { aside, button, card, counted, dropDown, folded, html, valueOf } from "./dom.js";
import { decide, edit, listOf, recall, remember, rowsOf, store } from "./store.js";

/** A move is "TARGET=MINUTES", or has minutes for each event with a space between. @param {string} move */
function parseMove(move) {
  const at = move.lastIndexOf("=");
  return { target: move.slice(0, at), minutes: move.slice(at + 1).split(" ").map(Number) };
}

/** @param {Variant} variant @param {(moves: string[]) => string[]} alter */
function editMoves(variant, alter) {
  return edit(variant, ({ settings }) => {
    settings.move = alter(listOf(settings, "move"));
    if (settings.move.length === 0) delete settings.move;
  });
}

/** @param {string[]} moves @param {string} target @param {number} by minutes */
function nudged(moves, target, by) {
  const earlier = moves.find((move) => parseMove(move).target === target && parseMove(move).minutes.length === 1);
  const total = by + (earlier ? parseMove(earlier).minutes[0] : 0);
  return [...moves.filter((move) => move !== earlier), ...(total ? [`${target}=${total}`] : [])];
}

/** @param {Variant} variant @param {Movable[]} movables */
function mover(variant, movables) {
  const { target, back } = movables.find(({ target }) => target === recall("movable")) ?? movables[0];
  const isMirrored = !recall("one way");
  /** @param {number} by */
  const nudge = (by) => editMoves(variant, (moves) => (back && isMirrored ? nudged(nudged(moves, target, by), back, -by) : nudged(moves, target, by)));
  const mirror = html("input", { id: "mirror", type: "checkbox", checked: isMirrored, change: () => remember("one way", isMirrored ? "yes" : "") });
  return html("div", { class: "row" },
    dropDown(movables.map(({ target, label }) => [target, label]), target, (chosen) => remember("movable", chosen),
      { id: "movable", class: "grow", "aria-label": "Line to move" }),
    back && html("label", { class: "row", title: "The way back moves the other way, so the line stays symmetric" }, mirror, "Mirror the way back"),
    button("1 min earlier", () => nudge(-1), { id: "move-earlier" }),
    button("1 min later", () => nudge(1), { id: "move-later" }));
}

/** @param {Variant} variant @param {Turn} turn @param {Turn[]} turns */
function turnRow(variant, turn, turns) {
  const { arrival, departure } = turn;
  const slot = `turn ${arrival.trip}`;
  const departures = turns.map((other) => other.departure)
    .filter(({ stop, time }) => stop === arrival.stop && (!variant.whole_day || time >= arrival.time))
    .sort((a, b) => a.time - b.time).slice(0, 40);
  const options = departures.includes(departure) ? departures : [departure, ...departures];
  const to = options.find(({ trip }) => trip === recall(slot))?.trip ?? departure.trip;
  const rule = (/** @type {string} */ keep) => decide(variant, { rows: [{ table: "turns", rows: [[arrival.trip, to, keep]] }] });
  return html("tr", { "data-key": arrival.trip },
    html("td", {}, arrival.stop),
    html("td", {}, arrival.label),
    html("td", {}, dropDown(options.map(({ trip, label }) => [trip, label]), to, (chosen) => remember(slot, chosen), { "aria-label": `Trip after ${arrival.label}` })),
    html("td", { class: "actions" }, button("Fix", () => rule("yes"), { class: "fix small" }), button("Forbid", () => rule("no"), { class: "forbid small" })));
}

/** @param {Variant} variant @param {Turn[]} turns */
function turnPicker(variant, turns) {
  const words = recall("turns").toLowerCase().split(" ");
  const found = turns.filter(({ arrival }) => words.every((word) => `${arrival.stop} ${arrival.label} ${arrival.trip}`.toLowerCase().includes(word)));
  const most = 8;
  return folded("turns", "Fix or forbid a turn",
    html("input", {
      id: "find-turn", type: "search", value: recall("turns"), placeholder: "Terminal, line or time", "aria-label": "Find a turn",
      input: (event) => remember("turns", valueOf(event)),
    }),
    html("table", { id: "turns" },
      html("thead", {}, html("tr", {}, ["Terminal", "Arrives", "Goes on as"].map((text) => html("th", { scope: "col" }, text)), html("td"))),
      html("tbody", {}, found.slice(0, most).map((turn) => turnRow(variant, turn, turns)))),
    found.length === 0 && aside("No turn matches."),
    found.length > most && aside(`${counted(found.length - most, "more turn")}. Type to narrow them down.`));
}

/** @param {Variant} variant @param {Details} details */
export function trialCard(variant, { movables, turns }) {
  return (movables || turns) && card("trials", "Try a change of your own", movables && mover(variant, movables), turns && turnPicker(variant, turns));
}

/** @param {string} move @param {Movable[]} movables */
function moveWords(move, movables) {
  const { target, minutes } = parseMove(move);
  const movable = movables.find((movable) => `${target}/`.startsWith(`${movable.target}/`));
  const name = movable ? movable.label + target.slice(movable.target.length).replace("/", ", trip ") : target;
  const amount = (/** @type {number} */ shift) => `${Math.round(Math.abs(shift) * 10) / 10} min ${shift < 0 ? "earlier" : "later"}`;
  const largest = minutes.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  return `${name}: ${minutes.length > 1 ? "up to " : ""}${amount(largest)}`;
}

/** The moves, the frozen lines and the turns, each with the way to take it back. @param {Variant} variant @param {Details | undefined} details */
export function decisionsCard(variant, details) {
  const frozen = store.catalog.tables.find(({ name }) => name === "lines")?.columns.findIndex(({ name }) => name === "frozen") ?? 0;
  const tripLabel = (/** @type {string} */ trip) =>
    details?.turns?.flatMap(({ arrival, departure }) => [arrival, departure]).find((end) => end.trip === trip && variant.whole_day)?.label ?? trip;
  /** @param {string[][]} rows @param {number} row */
  function thaw(rows, row) {
    rows[row][frozen] = "";
    if (!rows[row].slice(1, -2).some(Boolean)) rows.splice(row, 1);
  }
  const most = 12;
  const decisions = [
    ...listOf(variant.settings, "move").map((move) => ({
      words: () => moveWords(move, details?.movables ?? []),
      remove: () => editMoves(variant, (moves) => moves.filter((other) => other !== move)),
    })),
    ...rowsOf(variant.tables, "lines").flatMap((cells, row) => (cells[frozen] === "yes"
      ? [{ words: () => `${cells[0]} keeps its times`, remove: () => editRows(variant, "lines", (rows) => thaw(rows, row)) }]
      : [])),
    ...rowsOf(variant.tables, "turns").map(([from, to, keep], row) => ({
      words: () => `${tripLabel(from)} ${keep === "no" ? "never" : "always"} turns into ${tripLabel(to)}`,
      remove: () => editRows(variant, "turns", (rows) => rows.splice(row, 1)),
    })),
  ];
  const shown = recall("decisions") ? decisions : decisions.slice(0, most);
  return decisions.length > 0 && card("decisions", "Your decisions",
    html("ul", {}, shown.map(({ words, remove }) =>
      html("li", {}, html("span", {}, words()), button("×", remove, { class: "small", title: "Take back", "aria-label": `Take back: ${words()}` })))),
    shown.length < decisions.length && button(`Show all ${decisions.length}`, () => remember("decisions", "all"), { class: "link" }));
}
