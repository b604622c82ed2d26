// The selected line or circulation. Whatever shows one carries data-line and
// data-circulation; whatever selects one on a click carries data-select.

/**
 * @typedef {"line" | "circulation"} Kind
 * @typedef {{kind: Kind, index: number}} Choice
 */

/** @type {Choice | null} */
let selected = null;

/** Called before highlighting, with the element that made the choice. @type {((source: Element | null) => void)[]} */
const selectionListeners = [];

/** @param {number[]} lines @param {number[]} circulations @returns {Attributes} */
const shows = (lines, circulations) => ({ "data-line": lines.join(" "), "data-circulation": circulations.join(" ") });

/** @param {Trip[]} trips */
function showsTrips(trips) {
  return shows(distinct(trips.map((trip) => routeOf(trip).line)), distinct(trips.map((trip) => trip.circulation)));
}

/** @param {number} index */
const showsCirculation = (index) => shows(data.circulations[index].lines, [index]);

/** @param {number} index */
const showsLine = (index) => shows([index], circulationsOfLine(index));

/** @param {Kind} kind @param {number} index @returns {Attributes} */
const selects = (kind, index) => ({ "data-select": `${kind} ${index}` });

/** The attributes that make a part of a chart a button. @param {Kind} kind @param {number} index */
const selectsByKeyboard = (kind, index) => ({ ...selects(kind, index), role: "button", tabindex: 0 });

/** @param {Trip} trip */
function isSelected(trip) {
  return selected?.index === (selected?.kind === "line" ? routeOf(trip).line : trip.circulation);
}

/** @returns {number[]} */
function selectedLines() {
  if (!selected) return [];
  return selected.kind === "line" ? [selected.index] : data.circulations[selected.index].lines;
}

/** @param {Choice | null} choice @param {Element | null} [source] */
function select(choice, source = null) {
  selected = choice;
  for (const listener of selectionListeners) listener(source);
  highlight(document);
  for (const box of document.querySelectorAll(".long")) {
    const first = box.querySelector(".lit");
    if (first && !box.contains(source)) box.scrollTop += first.getBoundingClientRect().top - box.getBoundingClientRect().top - 60;
  }
}

/** @param {ParentNode} root @param {Choice | null} [choice] */
function highlight(root, choice = selected) {
  const wanted = choice && `[data-${choice.kind}~="${choice.index}"]`;
  for (const element of root.querySelectorAll("[data-line]")) {
    const lit = wanted !== null && element.matches(wanted);
    const dim = wanted !== null && !lit;
    element.classList.toggle("lit", lit);
    element.classList.toggle("dim", dim);
    if (element instanceof SVGElement) {
      if (dim) element.setAttribute("opacity", "0.34");
      else element.removeAttribute("opacity");
    }
  }
  for (const element of root.querySelectorAll("button[data-select], [data-select][role=button]")) {
    element.setAttribute("aria-pressed", String(element.getAttribute("data-select") === selectedKey()));
  }
}

const selectedKey = () => selected && `${selected.kind} ${selected.index}`;

/** Selects what the element stands for, or clears it if it is selected. @param {EventTarget | null} target */
function toggleFrom(target) {
  const key = target instanceof Element && target.closest("[data-select]")?.getAttribute("data-select");
  if (!key) return;
  const [kind, index] = key.split(" ");
  select(key === selectedKey() ? null : { kind: /** @type {Kind} */ (kind), index: Number(index) }, target);
}

function listenForSelection() {
  document.addEventListener("click", (event) => toggleFrom(event.target));
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") select(null);
    if ((event.key === "Enter" || event.key === " ") && event.target instanceof SVGElement) {
      event.preventDefault();
      toggleFrom(event.target);
    }
  });
}

/** @param {string} name @param {Attributes} attributes @param {string} [colour] */
function chip(name, attributes, colour) {
  const element = html("button", { type: "button", class: colour ? "chip coloured" : "chip", ...attributes }, name);
  if (colour) element.style.setProperty("--colour", colour);
  return element;
}

/** @param {number} index */
function circulationChip(index) {
  const title = shortened(circulationSummary(data.circulations[index]), 600);
  return chip(circulationName(index), { title, ...showsCirculation(index), ...selects("circulation", index) }, circulationColour(index));
}

/** @param {number} index @param {string} [name] */
function lineChip(index, name = data.lines[index].label) {
  return chip(name, { title: lineTitle(data.lines[index]), ...showsLine(index), ...selects("line", index) });
}

/** @param {Child[]} children */
const chips = (children) => html("div", { class: "chips" }, children);
