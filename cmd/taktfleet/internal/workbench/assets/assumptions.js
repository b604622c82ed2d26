// The tables of assumptions: the planner's own rows, over those that a run assumes by itself.

/** @import { Assumed, Column, RowError, Table, Variant } from "./types.js" */
import { address, request } from "./api.js";
import { aside, button, counted, dropDown, html, valueOf } from "./dom.js";
import { message } from "./settings.js";
import { filePicker } from "./start.js";
import { edit, fetched, linkTo, place, recall, remember, revise, rowsOf, store } from "./store.js";

const rowsAtOnce = 50;

/** @type {Record<string, string>} */
const sourceWords = { input: "the input", today: "today's times", flag: "a setting", file: "you", default: "default" };

/** @param {Table} table */
const cellColumns = (table) => table.columns.filter(({ kind }) => kind !== "remark");

/** @param {Variant} variant @param {string} table @param {(rows: string[][]) => void} alter */
export function editRows(variant, table, alter) {
  return edit(variant, ({ tables }) => {
    const grid = tables.find((grid) => grid.table === table) ?? { table, rows: [] };
    if (!tables.includes(grid)) tables.push(grid);
    alter(grid.rows);
  });
}

/** @type {Assumed["names"]} */
let listedNames;
const lists = document.body.appendChild(html("div", { hidden: true }));

/** The lists of names can be long, so they stay out of what is drawn each time. @param {Assumed["names"]} names */
function offerNames(names) {
  if (!names || names === listedNames) return;
  listedNames = names;
  lists.replaceChildren(...Object.entries(names).map(([list, words]) =>
    html("datalist", { id: `names-${list}` }, (words ?? []).map((value) => html("option", { value })))));
}

/** Enter goes down a column, as in a spreadsheet. @param {Event} event @param {number} row @param {Column} column */
function moveDown(event, row, column) {
  if (!(event instanceof KeyboardEvent) || !(event.target instanceof HTMLInputElement)) return;
  if (event.key === "Escape") event.target.value = event.target.defaultValue;
  if (event.key === "Enter") document.getElementById(`cell-${row + (event.shiftKey ? -1 : 1)}-${column.name}`)?.focus();
}

/**
 * @param {Column} column @param {number} row from 0 @param {string} text
 * @param {RowError | undefined} problem @param {(text: string) => void} set
 */
function cell(column, row, text, problem, set) {
  const id = `cell-${row}-${column.name}`;
  const attributes = {
    id, "aria-label": `${column.heading}, row ${row + 1}`,
    "aria-invalid": problem && true, "aria-describedby": problem && `${id}-problem`,
  };
  const choices = column.kind === "yes_no" ? ["yes", "no"] : column.choices;
  const control = choices
    ? dropDown(["", ...choices].map((word) => [word, word]), text, set, attributes)
    : html("input", {
      ...attributes, value: text, list: column.list && `names-${column.list}`, autocomplete: "off", spellcheck: "false",
      change: (event) => set(valueOf(event)), keydown: (event) => moveDown(event, row, column),
    });
  const nearest = problem?.nearest;
  return html("td", { class: column.list ? "name" : undefined }, control,
    problem && html("p", { class: "problem", id: `${id}-problem` }, problem.cause,
      nearest && [" ", button(`Use ${nearest}`, () => set(nearest), { class: "link" })]));
}

/** The row after the last is blank, and typing into it adds it. @param {Variant} variant @param {Table} table @param {number} row */
function ownRow(variant, table, row) {
  const cells = rowsOf(variant.tables, table.name)[row];
  const problems = (variant.problems ?? []).filter((problem) => problem.table === table.name && problem.row === row + 1);
  const columns = cellColumns(table);
  /** @param {number} index @param {string} text */
  const set = (index, text) => editRows(variant, table.name, (rows) => {
    const at = Math.min(row, rows.length);
    rows[at] ??= table.columns.map(() => "");
    rows[at][index] = text;
  });
  const remove = () => editRows(variant, table.name, (rows) => rows.splice(row, 1));
  // A fault of the whole row stands at its first cell, which is always in view.
  const problemAt = (/** @type {number} */ index) => problems.find(({ column }) => Math.max(columns.findIndex(({ name }) => name === column), 0) === index);
  return html("tr", { id: `own-${row}`, class: "own" },
    columns.map((column, index) => cell(column, row, cells?.[index] ?? "", problemAt(index), (text) => set(index, text))),
    html("td", { class: "origin" }, cells ? html("span", { class: "tag yours" }, "you") : html("span", { class: "aside" }, "Type here to add a row")),
    html("td", { class: "actions" }, cells && button("Remove", remove, { class: "small", "aria-label": `Remove row ${row + 1}` })));
}

/** @param {Variant} variant @param {Table} table @param {string[]} cells */
function assumedRow(variant, table, cells) {
  const columns = cellColumns(table);
  const [source, evidence] = cells.slice(columns.length);
  async function takeOver() {
    const keyOf = (/** @type {string[]} */ row) => JSON.stringify(columns.map(({ key }, index) => key && row[index]));
    let row = rowsOf(variant.tables, table.name).findIndex((own) => keyOf(own) === keyOf(cells));
    if (row < 0) await editRows(variant, table.name, (rows) => (row = rows.push(cells) - 1));
    const first = columns.find(({ key }, index) => !key && cells[index]) ?? columns.find(({ key }) => !key);
    const control = document.getElementById(`cell-${row}-${first?.name}`);
    control?.focus();
    if (control instanceof HTMLInputElement) control.select();
  }
  const isAny = (/** @type {Column} */ column) => column.key && column.list;
  return html("tr", { class: "assumed" },
    columns.map((column, index) => html("td", {}, cells[index] || (isAny(column) && html("span", { class: "aside" }, "any")))),
    html("td", { class: "origin" }, html("span", { class: "tag" }, sourceWords[source] ?? source), " ", html("span", { class: "aside" }, evidence)),
    html("td", { class: "actions" }, button("Change", takeOver, { class: "small" })));
}

/** @param {Assumed | undefined} assumed @param {Table} table */
const assumedRows = (assumed, table) => rowsOf(assumed?.tables, table.name).filter((cells) => cells.at(-2) && cells.at(-2) !== "file");

/** @param {Variant} variant @param {Table} table @param {Assumed | undefined} assumed */
function tableCard(variant, table, assumed) {
  const filter = recall(`filter ${table.name}`);
  const matches = (/** @type {string[]} */ cells) => cells.join(" ").toLowerCase().includes(filter.toLowerCase());
  const most = Number(recall(`rows ${table.name}`) || rowsAtOnce);
  const own = rowsOf(variant.tables, table.name);
  const ownShown = [...own.keys()].filter((row) => matches(own[row]));
  const hasProblem = (/** @type {number} */ row) => variant.problems?.some((problem) => problem.table === table.name && problem.row === row + 1);
  const ownDrawn = [...own.keys()].filter((row) => hasProblem(row) || row === own.length - 1 || ownShown.slice(0, most).includes(row));
  const others = assumedRows(assumed, table).filter(matches);
  const hidden = Math.max(ownShown.length - most, 0) + Math.max(others.length - most, 0);
  const width = cellColumns(table).length + 2;
  const heads = [...cellColumns(table).map(({ heading }) => heading), "Source and evidence"];
  const search = html("input", {
    id: "filter", type: "search", value: filter, placeholder: "Find a row", "aria-label": "Find a row",
    input: (event) => remember(`filter ${table.name}`, valueOf(event)),
  });
  const none = !assumed ? "Finding what a run assumes…" : filter ? "No other row matches." : "Nothing else is assumed here.";
  return html("section", { class: "card", id: `table-${table.name}`, "aria-label": table.title },
    html("div", { class: "about" }, html("p", {}, table.about), search),
    html("div", { class: "scroller" }, html("table", { class: "cells" },
      html("thead", {}, html("tr", {}, heads.map((text) => html("th", { scope: "col" }, text)), html("td"))),
      html("tbody", { id: "own" }, [...ownDrawn, own.length].map((row) => ownRow(variant, table, row))),
      html("tbody", { id: "assumed" },
        html("tr", { class: "divider" }, html("th", { colspan: width, scope: "rowgroup" }, others.length ? "Assumed, unless a row of yours says otherwise" : none)),
        others.slice(0, most).map((cells) => assumedRow(variant, table, cells))))),
    hidden > 0 && button(`Show more of the ${counted(hidden, "other row")}`, () => remember(`rows ${table.name}`, String(most + 4 * rowsAtOnce)), { class: "link" }));
}

/** @param {Variant} variant @param {File[]} files */
function importWorkbook(variant, files) {
  if (files.length === 0) return;
  const form = new FormData();
  form.append(encodeURIComponent(files[0].name), files[0]);
  revise(variant, ({ id }, revision) => request("POST", address(`variants/${id}/assumptions`, { revision }), form));
}

/** @param {Variant} variant */
export function assumptionsScreen(variant) {
  /** @type {{value?: Assumed}} */
  const { value: assumed } = fetched(`variants/${variant.id}/assumed`, variant.revision);
  offerNames(assumed?.names);
  const tables = store.catalog.tables.filter((table) => (variant.whole_day ? table.day : table.period) || rowsOf(variant.tables, table.name).length > 0);
  const problemsOf = (/** @type {Table} */ table) => (variant.problems ?? []).filter((problem) => problem.table === table.name);
  const shown = tables.find(({ name }) => name === place("table")) ?? tables.find((table) => problemsOf(table).length > 0) ?? tables[0];
  const tabs = tables.map((table) => {
    const own = rowsOf(variant.tables, table.name).length;
    const count = problemsOf(table).length || own || assumedRows(assumed, table).length;
    const tone = problemsOf(table).length ? "bad" : own ? "own" : "";
    return html("a", { id: `tab-${table.name}`, href: linkTo({ table: table.name }), "aria-current": table === shown ? "true" : undefined },
      table.title, count > 0 && html("span", { class: `badge ${tone}` }, String(count)));
  });
  const general = (variant.problems ?? []).filter((problem) => !problem.row && (!problem.table || problem.table === shown.name));
  return [
    html("div", { class: "heading" }, html("h1", {}, "Assumptions"),
      !variant.problems && !assumed?.error &&
        html("a", { class: "button", id: "get-workbook", href: address(`variants/${variant.id}/assumptions.xlsx`), download: "" }, "Download workbook"),
      filePicker("pick-workbook", "Load workbook", (files) => importWorkbook(variant, files), { accept: ".xlsx,.csv,.json" })),
    html("div", { class: "tabs", role: "navigation", "aria-label": "Tables" }, tabs),
    html("div", { class: "general" },
      general.map(({ cause }) => message({ level: "error", text: cause })),
      assumed?.error && !variant.problems && message(assumed.error)),
    tableCard(variant, shown, assumed),
    aside("Every answer rests on these rows. Each edit is saved, and the answer on the left is worked out again."),
  ];
}
