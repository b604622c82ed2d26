// One of many things at a time, or all of them for printing.

/**
 * @typedef {object} PickerOptions
 * @property {string} noun
 * @property {string[]} names
 * @property {(index: number) => Child | Child[]} draw
 * @property {(index: number) => boolean} relates whether the thing has a part in the selection
 * @property {number} [start]
 * @property {Child[]} [controls]
 */

/** The picker follows a selection that is made elsewhere on the page. @param {PickerOptions} options */
function picker({ noun, names, draw, relates, start = 0, controls = [] }) {
  let current = start;
  let showAll = false;
  const list = dropDown(names, show);
  const all = button(`Show all ${grouped(names.length)}`, () => {
    showAll = !showAll;
    redraw();
  });
  const entries = html("div", { class: "entries" });
  const bar = html("div", { class: "controls" }, labelled(noun, list),
    button("‹", () => show(onClock(current - 1, names.length)), `Previous ${noun.toLowerCase()}`),
    button("›", () => show(onClock(current + 1, names.length)), `Next ${noun.toLowerCase()}`),
    names.length > 1 && all, controls);
  all.classList.add("all");

  /** @param {number} index */
  function show(index) {
    [current, showAll] = [index, false];
    redraw();
  }

  function redraw() {
    list.selectedIndex = current;
    all.setAttribute("aria-pressed", String(showAll));
    entries.replaceChildren();
    fill(entries, {}, [(showAll ? range(names.length) : [current]).map((index) => html("div", { class: "entry" }, draw(index)))]);
    if (!showAll && names.length > 1) {
      entries.append(paperNote(`This is 1 of ${counted(names.length, noun.toLowerCase())}. To print every one, press Show all first.`));
    }
    highlight(entries);
  }

  selectionListeners.push((source) => {
    if (!selected || showAll || entries.contains(source) || relates(current)) return;
    const related = names.findIndex((_, index) => relates(index));
    if (related >= 0) show(related);
  });
  redraw();
  return { elements: [bar, entries], show, redraw };
}

/** A picker of lines. @param {PickerOptions["draw"]} draw @param {number} start @param {Child[]} [controls] */
function linePicker(draw, start, controls) {
  return picker({ noun: "Line", names: data.lines.map(lineTitle), draw, start, controls, relates: (line) => selectedLines().includes(line) });
}
