// What was read, the day or period to plan, and the times that look wrong.

/** @import { Preview, Reading, Settings, SheetTable, Suspect, Variant } from "./types.js" */
import { aside, bullets, button, capitalised, card, counted, dropDown, emptyState, folded, html } from "./dom.js";
import { controlsAt, field, message, messages } from "./settings.js";
import { edit, fetched, linkTo, recall, remember, setSettings, store } from "./store.js";

/** A period and a whole day have other names for what moves. @param {Settings} settings */
export function takePeriod(settings) {
  settings.period = "60";
  delete settings.move;
}

/** @param {Variant} variant */
function scopeSwitch(variant) {
  const wholeDay = () => edit(variant, (work) => {
    delete work.settings.period;
    delete work.settings.from;
    delete work.settings.move;
    if (work.question === "solve") work.question = "savings";
  });
  const onePeriod = () => variant.whole_day && edit(variant, ({ settings }) => takePeriod(settings));
  return html("div", { class: "segments", role: "group", "aria-label": "What to plan" },
    button("A whole day", () => variant.whole_day || wholeDay(), { id: "whole-day", "aria-pressed": variant.whole_day }),
    button("One period", onePeriod, { id: "one-period", "aria-pressed": !variant.whole_day }));
}

/** @param {Variant} variant @param {NonNullable<Reading["dates"]>} dates */
function datePicker(variant, { typical, dates }) {
  /** @type {[string, string][]} */
  const options = dates.map(({ date, weekday, trips }) => [date, `${weekday.slice(0, 3)} ${date}, ${counted(trips, "trip")}`]);
  return html("label", { class: "field wide" }, "Date",
    dropDown([["", `A typical day: ${typical}`], ...options], String(variant.settings.date ?? ""),
      (date) => setSettings(variant, { date: date || undefined }), { id: "set-date" }));
}

/** @param {Variant} variant @param {Reading | undefined} reading */
function readingCard(variant, reading) {
  const controls = controlsAt(variant, "input").filter(({ name }) => name !== "date" || !reading?.dates);
  const first = controls.filter(({ name }) => variant.has_days || !["date", "period", "from"].includes(name));
  const others = [...controls.filter((control) => !first.includes(control)), ...controlsAt(variant, "reading")];
  const columns = String(variant.settings.columns ?? "");
  return card("reading", "What to plan",
    variant.has_days && scopeSwitch(variant),
    reading?.dates && datePicker(variant, reading.dates),
    first.map((control) => field(variant, control)),
    columns && aside(`Columns: ${columns.replaceAll(",", ", ")}. `,
      button("Choose again", () => setSettings(variant, { columns: undefined }), { id: "set-columns", class: "link" })),
    others.length > 0 && folded("more", "More", others.map((control) => field(variant, control))));
}

/** @param {Suspect[]} suspects */
function suspectsCard(suspects) {
  if (suspects.length === 0) return card("suspects", "Suspect times", aside("None. No running time, stay or turn looks like a slip."));
  const rows = suspects.map(({ place, text, slip, date, stake }) => html("li", {},
    html("b", {}, capitalised(place), date && `, on ${date}`),
    html("p", {}, `${capitalised(text)}.`),
    aside(`${capitalised(slip)}. `, stake && html("b", {}, `${capitalised(stake)}.`))));
  return card("suspects", `Suspect times (${suspects.length})`, aside("Check these in your file before you trust a saving."), html("ul", {}, rows));
}

/** Lets the planner say what each column of a sheet holds. @param {Variant} variant @param {Preview} preview @param {SheetTable[]} tables */
function columnsCard(variant, preview, tables) {
  const unused = "-";
  const slot = (/** @type {number} */ table, /** @type {number} */ column) => `column ${store.study.input?.name} ${tables[table].place} ${column}`;
  const roleOf = (/** @type {number} */ table, /** @type {number} */ column) => recall(slot(table, column)) || tables[table].columns[column].role || unused;
  /** @type {[string, string][]} */
  const options = [[unused, "Not used"], ...preview.roles.map(({ name }) => /** @type {[string, string]} */ ([name, name]))];
  const named = tables.flatMap(({ columns }, t) => columns.flatMap(({ name }, c) => (roleOf(t, c) === unused ? [] : [`${roleOf(t, c)}=${name}`])));
  const drawn = tables.map(({ place, columns, rows }, t) => html("div", { class: "scroller" },
    tables.length > 1 && html("h3", {}, capitalised(place)),
    html("table", { class: "preview" },
      html("thead", {},
        html("tr", {}, columns.map(({ title }, c) => html("td", {},
          dropDown(options, roleOf(t, c), (role) => remember(slot(t, c), role), { id: `column-${t}-${c}`, "aria-label": `What ${title} holds` })))),
        html("tr", {}, columns.map(({ title, holds }) => html("th", { scope: "col" }, html("b", {}, title), html("br"), holds)))),
      html("tbody", {}, (rows ?? []).map((cells) => html("tr", {}, cells.map((cell) => html("td", {}, cell))))))));
  return card("columns", "Say what the columns hold",
    aside(preview.reason && variant.settings.columns ? capitalised(preview.reason) : "The headings of this sheet were not recognised. Check the choice above each column."),
    drawn,
    html("p", {}, button("Read with these columns", () => setSettings(variant, { columns: [...new Set(named)].join(",") }),
      { id: "use-columns", class: "primary", disabled: named.length === 0 })),
    folded("roles", "What the choices mean", bullets(preview.roles.map(({ name, meaning }) => [html("b", {}, name), `: ${meaning}`]))));
}

/** @param {Variant} variant @param {Reading | undefined} reading @param {string | undefined} error */
function findings(variant, reading, error) {
  if (error) return card("facts", "What was read", message({ level: "error", text: error }));
  if (!reading) return card("facts", "What was read", emptyState("Reading…", "A large feed takes a few seconds."));
  if (reading.preview?.tables?.length) return columnsCard(variant, reading.preview, reading.preview.tables);
  if (reading.error) return card("facts", "This cannot be read yet", message(reading.error));
  const facts = (reading.facts ?? []).map(({ name, value }) => html("div", {}, html("dt", {}, capitalised(name)), html("dd", {}, value)));
  const cards = [card("facts", "What was read", html("dl", { class: "facts" }, facts), messages(reading.notices ?? [])), suspectsCard(reading.suspects ?? [])];
  return reading.suspects ? cards.reverse() : cards;
}

/** @param {Variant} variant */
export function inputScreen(variant) {
  /** @type {{value?: Reading, error?: string, isCurrent: boolean}} */
  const { value: reading, error, isCurrent } = fetched(`variants/${variant.id}/input`, variant.revision);
  const isRead = reading && !reading.error;
  return [
    html("div", { class: "heading" }, html("h1", {}, "Input"),
      isRead && html("a", { class: "button", href: linkTo({ screen: "assumptions" }) }, "Check the assumptions"),
      isRead && html("a", { class: "button primary", href: linkTo({ screen: "answer" }) }, "See the answer")),
    html("div", { class: "columns" },
      html("div", { id: "findings", class: isCurrent ? "live" : "stale" }, findings(variant, reading, error)),
      readingCard(variant, reading)),
  ];
}
