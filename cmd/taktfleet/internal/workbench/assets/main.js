// The frame round the screens, and the start of the page.

/** @import { Variant } from "./types.js" */
import { answerScreen, glance } from "./answer.js";
import { address, request } from "./api.js";
import { assumptionsScreen } from "./assumptions.js";
import { button, dropDown, html, patchChildren } from "./dom.js";
import { filesScreen, reportScreen } from "./files.js";
import { inputScreen } from "./input.js";
import { acceptDrops, startScreen } from "./start.js";
import { currentVariant, follow, go, linkTo, load, place, steer, store, travel } from "./store.js";
import { variantsScreen } from "./variants.js";

/** @type {{name: string, title: string, draw: (variant: Variant) => (HTMLElement | false)[]}[]} */
const screens = [
  { name: "input", title: "Input", draw: inputScreen },
  { name: "assumptions", title: "Assumptions", draw: assumptionsScreen },
  { name: "answer", title: "Answer", draw: answerScreen },
  { name: "report", title: "Charts", draw: reportScreen },
  { name: "variants", title: "Variants", draw: variantsScreen },
  { name: "files", title: "Take away", draw: filesScreen },
];

const quitButton = () => button("Quit", () => request("POST", address("quit")).catch(() => {}), { id: "quit", class: "link" });

/** @param {Variant | undefined} variant */
function topBar(variant) {
  const brand = html("span", { class: "brand" }, html("img", { src: new URL("logo.svg", import.meta.url).href, alt: "" }), "taktfleet");
  if (!variant) return html("header", { class: "top" }, brand, html("span", { id: "saved" }, quitButton()));
  const { input, variants, folder } = store.study;
  const saved = store.pending ? "Saving…" : store.failure || store.offline ? "" : "All changes saved";
  return html("header", { class: "top" }, brand,
    html("span", { class: "input-name", title: input?.name }, input?.name),
    html("label", {}, "Variant",
      dropDown(variants.map(({ id, name }) => [String(id), name]), String(variant.id), (id) => go({ variant: id }), { id: "variant" })),
    button("Undo", () => travel(variant, "undo"), { id: "undo", disabled: !variant.undos, title: "Ctrl+Z" }),
    button("Redo", () => travel(variant, "redo"), { id: "redo", disabled: !variant.redos, title: "Ctrl+Y" }),
    html("span", { id: "saved", title: folder }, saved));
}

/** @param {string} screen @param {Variant} variant */
function badge(screen, variant) {
  const rows = variant.tables.reduce((sum, grid) => sum + grid.rows.length, 0);
  const problems = variant.problems?.length;
  if (screen === "assumptions" && problems) return html("span", { class: "badge bad", title: "Errors" }, String(problems));
  if (screen === "assumptions" && rows) return html("span", { class: "badge", title: "Your own rows" }, String(rows));
  const count = store.study.variants.length;
  return screen === "variants" && count > 1 && html("span", { class: "badge" }, String(count));
}

/** @param {string} shown @param {Variant} variant */
function sideBar(shown, variant) {
  const links = screens.map(({ name, title }) =>
    html("a", { id: `to-${name}`, href: linkTo({ screen: name }), "aria-current": name === shown ? "page" : undefined }, title, badge(name, variant)));
  return html("div", { class: "side" },
    html("nav", { "aria-label": "Screens" }, links),
    glance(variant),
    html("p", { class: "foot" }, html("a", { id: "to-start", href: linkTo({ screen: "start" }) }, "Start another study")),
    html("p", { class: "foot" }, quitButton()));
}

function banner() {
  const dismiss = () => {
    store.failure = "";
    draw();
  };
  const text = store.offline || store.failure;
  return html("div", { id: "banner", role: "alert" }, text && html("div", {}, text, !store.offline && button("Dismiss", dismiss, { class: "small" })));
}

const app = /** @type {HTMLElement} */ (document.getElementById("app"));
let isDrawing = false;

function draw() {
  // Removing a field that has the focus fires its change, which asks for a drawing.
  if (isDrawing) return queueMicrotask(draw);
  isDrawing = true;
  try {
    const variant = currentVariant();
    const screen = screens.find(({ name }) => name === place("screen")) ?? screens[0];
    const isStart = !variant || place("screen") === "start";
    const name = isStart ? "start" : screen.name;
    const main = html("main", { id: `screen-${name}`, tabindex: -1 }, html("div", { class: "screen" }, isStart ? startScreen() : screen.draw(variant)));
    patchChildren(app, [topBar(variant), ...(variant ? [sideBar(name, variant)] : []), banner(), main], store.pending === 0);
    app.dataset.state = store.pending ? "editing" : (variant?.state ?? "empty");
    document.title = isStart ? "taktfleet" : `${screen.title} · ${store.study.input?.name} · taktfleet`;
  } finally {
    isDrawing = false;
  }
  workOutStale();
}

/** The revisions for which this tab has asked for an answer. @type {Set<string>} */
const asked = new Set();

/** The server starts a job on each edit. This is for answers that were stale when the study was opened. */
function workOutStale() {
  const shown = place("screen") === "variants" ? store.study.variants : [currentVariant()];
  for (const variant of shown) {
    const revision = `${variant?.id} ${variant?.revision}`;
    if (variant?.state === "stale" && !asked.has(revision)) {
      asked.add(revision);
      steer(variant, "run");
    }
  }
}

/** @param {KeyboardEvent} event */
function undoByKey(event) {
  const variant = currentVariant();
  const field = event.target;
  const isTyping = field instanceof HTMLInputElement && field.value !== field.defaultValue;
  if (!variant || isTyping || !(event.ctrlKey || event.metaKey)) return;
  const key = event.key.toLowerCase();
  const verb = key === "y" || (key === "z" && event.shiftKey) ? "redo" : key === "z" ? "undo" : undefined;
  if (verb && (verb === "undo" ? variant.undos : variant.redos)) {
    event.preventDefault();
    travel(variant, verb);
  }
}

store.draw = draw;
addEventListener("hashchange", () => {
  draw();
  if (document.activeElement?.closest("nav") || document.activeElement === document.body) app.querySelector("main")?.focus();
});
addEventListener("keydown", undoByKey);
acceptDrops();
await load().catch((error) => (store.offline = error.message));
draw();
follow();
