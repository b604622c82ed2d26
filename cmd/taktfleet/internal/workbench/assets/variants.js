// The variants side by side, with what differs between them.

/** @import { Comparison, Variant } from "./types.js" */
import { fleetWords, isAnswered, questions, verdict } from "./answer.js";
import { address, request } from "./api.js";
import { aside, button, capitalised, card, emptyState, html, valueOf } from "./dom.js";
import { change, fetched, go, recall, remember, store } from "./store.js";

/** @param {Variant} variant */
async function copy(variant) {
  const names = store.study.variants.map(({ name }) => name);
  let number = names.length + 1;
  while (names.includes(`Variant ${number}`)) number++;
  if (!(await change(() => request("POST", address(`variants/${variant.id}/copy`), { name: `Variant ${number}` })))) return;
  const { id } = store.study.variants[store.study.variants.length - 1];
  go({ variant: id });
  const name = /** @type {HTMLInputElement | null} */ (document.getElementById(`name-${id}`));
  name?.focus();
  name?.select();
}

/** @param {Variant} variant */
function remove(variant) {
  if (confirm(`Delete "${variant.name}" with its assumptions and results? This cannot be undone.`)) {
    change(() => request("DELETE", address(`variants/${variant.id}`)));
  }
}

/** @param {Variant} variant @param {boolean} isCurrent */
function head(variant, isCurrent) {
  const rename = (/** @type {Event} */ event) => {
    const name = valueOf(event);
    change(() => request("POST", address(`variants/${variant.id}/name`), { name }));
  };
  return html("th", { scope: "col", id: `variant-${variant.id}`, class: isCurrent ? "current" : undefined },
    html("input", { id: `name-${variant.id}`, value: variant.name, "aria-label": "Name of the variant", maxlength: 120, change: rename }),
    html("div", { class: "row" },
      button("Work on it", () => go({ variant: variant.id, screen: "answer" }), { class: "small" }),
      button("Copy", () => copy(variant), { class: "copy small" }),
      store.study.variants.length > 1 && button("Delete", () => remove(variant), { class: "delete small" })));
}

/** @param {Variant} variant @param {Variant} first */
function fleet(variant, first) {
  const { answer } = variant;
  if (!answer || !isAnswered(variant)) return html("span", { class: "aside" }, variant.impossible ? "No plan exists" : variant.state === "failed" ? "No answer: open it to see why" : "Working…");
  const more = first.answer?.vehicles && answer.vehicles && isAnswered(first) ? answer.vehicles - first.answer.vehicles : 0;
  return html("div", { class: "fleet" },
    html("strong", {}, fleetWords(answer)),
    more !== 0 && html("b", { class: more < 0 ? "fewer" : "more" }, more < 0 ? `−${-more}` : `+${more}`),
    html("p", { class: "aside" }, verdict(answer).text));
}

/** @param {Variant} current */
export function variantsScreen(current) {
  const { variants } = store.study;
  /** @type {{value?: Comparison, isCurrent: boolean}} */
  const { value, isCurrent } = fetched("comparison", variants.map(({ id, revision, state, answer }) => `${id} ${revision} ${state === "fresh" && answer?.id}`).join());
  const comparison = isCurrent && value?.ids.join() === variants.map(({ id }) => id).join() ? value : undefined;
  /** @param {string} label @param {(Node | string)[]} cells */
  const row = (label, cells) => html("tr", {}, html("th", { scope: "row" }, label), cells.map((cell) => html("td", {}, cell || html("span", { class: "aside" }, "–"))));
  const most = 12;
  const tables = (comparison?.tables ?? []).map(({ title, rows }) => {
    const shown = recall(`compare ${title}`) || title === "Figures" ? (rows ?? []) : (rows ?? []).slice(0, most);
    const wide = (/** @type {string | undefined} */ style, /** @type {Node | string} */ content) =>
      html("tr", { class: style }, html("th", { colspan: variants.length + 1, scope: "rowgroup" }, content));
    return html("tbody", { "data-key": title }, wide("divider", title), shown.map(({ label, cells }) => row(label, cells)),
      rows && shown.length < rows.length && wide(undefined, button(`Show all ${rows.length}`, () => remember(`compare ${title}`, "all"), { class: "link" })));
  });
  return [
    html("div", { class: "heading" }, html("h1", {}, "Variants"),
      comparison?.has_report && html("a", { id: "get-comparison", class: "button", href: address("comparison.html", { download: "yes" }), download: "" }, "Download the comparison"),
      button("Copy this variant", () => copy(current), { id: "copy", class: "primary" })),
    card("variants", "", html("div", { class: "scroller" }, html("table", { class: "side-by-side" },
      html("thead", {}, html("tr", {}, html("td"), variants.map((variant) => head(variant, variant === current)))),
      html("tbody", { id: "results" },
        row("Answer", variants.map((variant) => fleet(variant, variants[0]))),
        row("Question", variants.map(({ question }) => questions[question]?.long))),
      tables)),
    variants.length > 1 && !comparison && aside(html("span", { class: "spinner" }), "Comparing…"),
    (comparison?.notes ?? []).map((note) => aside(`${capitalised(note)}.`)),
    variants.length === 1 && emptyState("There is nothing to compare yet", "Copy this variant, change one thing in the copy, and come back here.")),
    aside("Each variant has its own question, settings and assumptions. They share the input."),
  ];
}
