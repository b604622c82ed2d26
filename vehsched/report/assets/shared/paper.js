// Paper cannot be clicked, so what the screen shows a part of at a time is drawn whole for printing.

/** @type {WeakMap<Element, (onPaper: boolean) => void>} */
const paperDrawers = new WeakMap();

/**
 * Has draw called with true before printing and with false after, as long as the element is on the page.
 * @template {Element} E @param {E} element @param {(onPaper: boolean) => void} draw
 */
function redrawnForPaper(element, draw) {
  paperDrawers.set(element, draw);
  return fill(element, { "data-paper": "" }, []);
}

/** @param {boolean} onPaper */
function redrawAll(onPaper) {
  for (const element of document.querySelectorAll("[data-paper]")) paperDrawers.get(element)?.(onPaper);
}

/** A line that says what a print leaves out. @param {string} text */
const paperNote = (text) => html("p", { class: "aside paper-only" }, text);

window.addEventListener("beforeprint", () => {
  redrawAll(true);
  const folded = [...document.querySelectorAll("details")].filter((details) => !details.open);
  for (const details of folded) details.open = true;
  window.addEventListener("afterprint", () => {
    for (const details of folded) details.open = false;
    redrawAll(false);
  }, { once: true });
});
