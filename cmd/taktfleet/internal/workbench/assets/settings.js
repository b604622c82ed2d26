// The controls of a variant's settings, and messages that point at them.

/** @import { Control, Notice, Setting, SettingValue, Variant } from "./types.js" */
import { button, capitalised, dropDown, folded, html, counted, valueOf } from "./dom.js";
import { go, listOf, setSettings, store } from "./store.js";

/** @param {Variant} variant @param {Control["place"]} place */
export const controlsAt = (variant, place) =>
  store.catalog.controls.filter((control) => control.place === place && control.kind !== "own" && variant.controls.includes(control.name));

/** @param {Control} control @param {string} text @returns {SettingValue | undefined} */
function parsed(control, text) {
  if (text.trim() === "") return undefined;
  if (control.kind === "list") return text.split(",").map((item) => item.trim()).filter(Boolean);
  return control.kind === "count" ? Number(text) : text.trim();
}

/** What is kept of today. Savings keeps all unless told otherwise, and the other questions nothing. @param {Variant} variant @param {Control} control */
function ticks(variant, control) {
  const isAllByDefault = variant.question === "savings";
  /** @param {string[]} words */
  const spelledOut = (words) => (words.includes("all") || (words.length === 0 && isAllByDefault) ? variant.keepable : words);
  const ticked = spelledOut(listOf(variant.settings, control.name));
  /** @param {Event} event */
  function change(event) {
    const boxes = /** @type {Element} */ (event.currentTarget).querySelectorAll("input");
    const words = [...boxes].filter((box) => box.checked).map((box) => box.name);
    const isAll = words.length === boxes.length;
    const isDefault = isAllByDefault ? isAll : words.length === 0;
    setSettings(variant, { [control.name]: isDefault ? undefined : isAll ? ["all"] : words.length ? words : ["none"] });
  }
  return html("fieldset", { id: `set-${control.name}`, tabindex: -1, change }, html("legend", {}, control.label),
    html("div", { class: "ticks" }, variant.keepable.map((word) =>
      html("label", {}, html("input", { type: "checkbox", name: word, checked: ticked.includes(word) }), word))));
}

/** @param {Variant} variant @param {Control} control */
export function field(variant, control) {
  if (control.kind === "ticks") return ticks(variant, control);
  const id = `set-${control.name}`;
  const value = variant.settings[control.name];
  const text = Array.isArray(value) ? value.join(", ") : String(value ?? "");
  /** @param {SettingValue | undefined} chosen */
  const set = (chosen) => setSettings(variant, { [control.name]: chosen });
  /** @param {Node} element */
  const labelled = (element) => html("label", { class: "field", "data-key": id }, control.label, element);
  if (control.kind === "switch") {
    return labelled(dropDown([["", "no"], ["true", "yes"]], text, (chosen) => set(chosen ? true : undefined), { id }));
  }
  if (control.kind === "choice") {
    const choices = (control.choices ?? []).map((word) => /** @type {[string, string]} */ ([word, word]));
    return labelled(dropDown([["", control.hint ?? ""], ...choices], text, (chosen) => set(chosen || undefined), { id }));
  }
  return labelled(html("input", {
    id, value: text, placeholder: (variant.question === "savings" && control.savings_hint) || control.hint, autocomplete: "off",
    type: control.kind === "count" ? "number" : "text", min: control.kind === "count" ? 0 : undefined,
    change: (event) => set(parsed(control, valueOf(event))),
  }));
}

/** Goes to the control of a setting. @param {Control} control */
function reveal(control) {
  go({ screen: ["input", "reading"].includes(control.place) ? "input" : "answer" });
  const element = document.getElementById(`set-${control.name}`);
  element?.closest("details")?.setAttribute("open", "");
  element?.focus();
}

/** Settings that the workbench has as a table of assumptions. @type {Record<string, string>} */
const tablesOfSettings = { "empty-runs": "empty_runs", freeze: "lines", assume: "turnarounds" };

/** @param {Setting} setting @param {string} flag */
function pointer(setting, flag) {
  const table = store.catalog.tables.find(({ name }) => name === tablesOfSettings[setting.name]);
  if (table) {
    const title = setting.name === "assume" ? "the assumptions" : `the table ${table.title}`;
    return button(title, () => go({ screen: "assumptions", table: table.name }), { class: "link" });
  }
  const control = store.catalog.controls.find(({ name }) => name === setting.name);
  if (!control) return html("span", {}, html("code", {}, flag), " (on the command line)");
  const label = control.label.replace(/ \(.*/, "");
  return button(setting.value ? `${label}: ${setting.value}` : label, () => reveal(control), { class: "link" });
}

/** A notice with a link to a control wherever the command line would name a flag. @param {Notice} notice */
export function spelled(notice) {
  /** @type {(Node | string)[]} */
  const parts = notice.place ? [`${notice.place}: `] : [];
  let rest = notice.place ? notice.text : capitalised(notice.text);
  const flags = (notice.settings ?? []).map((setting) => ({ setting, flag: [`--${setting.name}`, setting.value].filter(Boolean).join(" ") }));
  for (;;) {
    const found = flags.map((entry) => ({ ...entry, at: rest.indexOf(entry.flag) })).filter(({ at }) => at >= 0);
    const first = found.sort((a, b) => a.at - b.at || b.flag.length - a.flag.length)[0];
    if (!first) return [...parts, rest];
    parts.push(rest.slice(0, first.at), pointer(first.setting, first.flag));
    rest = rest.slice(first.at + first.flag.length);
  }
}

/** @param {Notice} notice */
export const message = (notice) => html("p", { class: `message ${notice.level}` }, spelled(notice));

/** The first few warnings in full view, and the rest folded. @param {Notice[]} notices */
export function messages(notices) {
  const shown = notices.filter(({ level }) => level === "warning" || level === "error").slice(0, 3);
  const others = notices.filter((notice) => !shown.includes(notice));
  return [...shown.map(message), others.length > 0 && folded("notes", counted(others.length, shown.length ? "more note" : "note"), others.map(message))];
}
