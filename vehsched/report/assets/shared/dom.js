// Building HTML. Text goes in as text nodes only, so no name is ever read as markup.

/**
 * @typedef {Record<string, string | number | undefined>} Attributes
 * @typedef {Node | string | null | false} Child
 */

/**
 * @template {Element} E
 * @param {E} element @param {Attributes} attributes @param {(Child | Child[])[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    element.setAttribute(name, typeof value === "number" ? String(Math.round(value * 100) / 100) : value);
  }
  for (const child of children.flat()) {
    if (child) element.append(child);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Attributes} [attributes] @param {...(Child | Child[])} children
 */
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @param {string} text @param {() => void} onClick @param {string} [label] for those who cannot see the text */
function button(text, onClick, label) {
  const element = html("button", { type: "button", "aria-label": label, title: label }, text);
  element.addEventListener("click", onClick);
  return element;
}

/** @param {string[]} options @param {(index: number) => void} onChange */
function dropDown(options, onChange) {
  const element = html("select", {}, options.map((option) => html("option", {}, option)));
  element.addEventListener("change", () => onChange(element.selectedIndex));
  return element;
}

/** @param {string} text @param {Node} control */
const labelled = (text, control) => html("label", {}, text, control);

/** Advice that is of no use on paper. @param {string} text */
const hint = (text) => html("span", { class: "hint" }, ` ${text}`);

/** @param {string} id @param {string} title @param {Child | Child[]} lead @param {...(Child | Child[])} children */
function section(id, title, lead, ...children) {
  return html("section", { id }, html("h2", {}, title), html("p", { class: "lead" }, lead), ...children);
}

/**
 * @template T
 * @typedef {{head: string, cell: (item: T) => Child | Child[], number?: boolean}} Column
 */

/**
 * A table with a row for each item.
 * @template T
 * @param {T[]} items @param {Column<T>[]} columns @param {(item: T) => Attributes} rowAttributes
 */
function table(items, columns, rowAttributes) {
  /** @param {Column<T>} column */
  const style = (column) => ({ class: column.number ? "number" : undefined });
  const head = html("tr", {}, columns.map((column) => html("th", { scope: "col", ...style(column) }, column.head)));
  const rows = items.map((item) =>
    html("tr", rowAttributes(item), columns.map((column) => html("td", style(column), column.cell(item)))));
  return html("table", {}, html("thead", {}, head), html("tbody", {}, rows));
}

/**
 * A table that scrolls if it is long.
 * @template T
 * @param {T[]} items @param {Column<T>[]} columns @param {(item: T) => Attributes} [rowAttributes]
 */
function listing(items, columns, rowAttributes = () => ({})) {
  const box = html("div", { class: "listing" }, table(items, columns, rowAttributes));
  return items.length > 25 ? folded(box, counted(items.length, "row")) : box;
}

/** Makes a box scroll, with a button that shows it in full. @param {HTMLElement} box @param {string} contents */
function folded(box, contents) {
  const toggle = button("", () => {
    update();
    if (box.classList.contains("long")) box.scrollIntoView({ block: "nearest" });
  });
  function update() {
    const isFolded = box.classList.toggle("long");
    toggle.textContent = isFolded ? `Show all ${contents}` : "Show fewer";
    toggle.setAttribute("aria-expanded", String(!isFolded));
  }
  update();
  return html("div", {}, box, html("div", { class: "controls unfold" }, toggle));
}
