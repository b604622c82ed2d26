// What every report has round its sections: the bar on top, and the step that is chosen.

/** @typedef {[HTMLElement, string]} LinkedSection a section with the name of its link */

/** @typedef {[boolean, () => HTMLElement, string]} Part whether a section is wanted, what draws it, and the name of its link */

/** @param {Part[]} parts @returns {LinkedSection[]} */
const drawParts = (parts) => parts.filter(([wanted]) => wanted).map(([, draw, link]) => [draw(), link]);

/** The bar that stays on top. @param {LinkedSection[]} sections @param {Child[]} controls */
function topBar(sections, controls) {
  const closing = [...document.querySelectorAll(".closing")].map((element) => [element.id, element.querySelector("h2")?.textContent ?? ""]);
  const links = [...sections.map(([element, name]) => [element.id, name]), ...closing];
  return html("div", { class: controls.length > 0 ? "toolbar" : "toolbar slim" },
    html("nav", { "aria-label": "Sections" }, links.map(([id, name]) => html("a", { href: `#${id}` }, name))),
    html("div", { class: "controls" }, controls, button("Print", () => window.print())));
}

/** The index of the step that the address names, or else the fallback. @param {string[]} names of the steps @param {number} fallback */
function stepInAddress(names, fallback) {
  const index = names.indexOf(new URLSearchParams(location.search).get("step") ?? "");
  return index >= 0 ? index : fallback;
}

/** Has a reload come back to a step. @param {string} name its vehicles, or "today" */
function putStepInAddress(name) {
  const address = new URL(location.href);
  address.searchParams.set("step", name);
  try {
    history.replaceState(null, "", address);
  } catch {
    // A page without an address of its own, such as a mail's preview, cannot keep one.
  }
}

/** The answer box as the file has it. */
const firstAnswer = /** @type {HTMLElement} */ (document.getElementById("answer")?.cloneNode(true));

/** Shows a step's answer, or for -1 the file's own. @param {number} index @param {boolean} inFiles whether the files hold this step */
function showAnswer(index, inFiles) {
  const template = /** @type {HTMLTemplateElement | undefined} */ (document.querySelectorAll("template.answer")[index]);
  const copy = (template?.content ?? firstAnswer).cloneNode(true);
  document.getElementById("answer")?.replaceChildren(...copy.childNodes);
  document.body.classList.toggle("other-step", !inFiles);
  document.title = `${document.querySelector("h1")?.textContent}: ${document.querySelector(".headline strong")?.textContent}`;
}
