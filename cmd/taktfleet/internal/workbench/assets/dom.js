// Building HTML, and bringing the page in line with it. Text goes in as text nodes only,
// so no name is ever read as markup.

/**
 * @typedef {(event: Event) => void} Handler
 * @typedef {Record<string, string | number | boolean | Handler | undefined>} Attributes
 * @typedef {Node | string | null | false | undefined} Child
 */

/** @type {WeakMap<EventTarget, Record<string, Handler>>} */
const handlers = new WeakMap();

/** @param {Event} event */
function dispatch(event) {
  if (event.currentTarget) handlers.get(event.currentTarget)?.[event.type]?.(event);
}

/** @param {Element} element @param {Record<string, Handler>} byType */
function listen(element, byType) {
  handlers.set(element, byType);
  for (const type of Object.keys(byType)) element.addEventListener(type, dispatch);
}

/**
 * An attribute that is a function listens for the event of its name.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Attributes} [attributes] @param {...(Child | Child[])} children
 */
export function html(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  /** @type {Record<string, Handler>} */
  const byType = {};
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") byType[name] = value;
    else if (name.startsWith("aria-") && value !== undefined) element.setAttribute(name, String(value));
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  listen(element, byType);
  for (const child of children.flat()) {
    if (child) element.append(child);
  }
  return element;
}

/**
 * Changes the children of an element into the wanted ones. What is there already stays,
 * with its focus, its scrolling and what is being typed. An id or data-key says which element is which.
 * @param {Element} parent @param {Node[]} wanted
 * @param {boolean} isSettled no edit is on its way, so controls can show what the study has
 */
export function patchChildren(parent, wanted, isSettled) {
  const keys = new Set(wanted.map(keyOf));
  let present = parent.firstChild;
  const dropPresent = () => {
    const next = present?.nextSibling ?? null;
    present?.remove();
    present = next;
  };
  for (const node of wanted) {
    while (present && !keys.has(keyOf(present))) dropPresent();
    if (present && keyOf(present) === keyOf(node)) {
      patch(present, node, isSettled);
      present = present.nextSibling;
    } else {
      parent.insertBefore(node, present);
    }
  }
  while (present) dropPresent();
}

/** @param {Node} node */
const keyOf = (node) => (node instanceof HTMLElement ? `${node.tagName} ${node.id} ${node.dataset.key ?? node.classList[0]}` : "text");

/** @param {Node} present @param {Node} wanted @param {boolean} isSettled */
function patch(present, wanted, isSettled) {
  if (!(present instanceof Element && wanted instanceof Element)) {
    if (present.nodeValue !== wanted.nodeValue) present.nodeValue = wanted.nodeValue;
    return;
  }
  const valueChanged = present.getAttribute("value") !== wanted.getAttribute("value");
  const chosen = wanted instanceof HTMLSelectElement ? wanted.value : "";
  for (const name of present.getAttributeNames()) {
    if (!wanted.hasAttribute(name) && name !== "open") present.removeAttribute(name);
  }
  for (const { name, value } of wanted.attributes) {
    if (present.getAttribute(name) !== value && name !== "open") present.setAttribute(name, value);
  }
  listen(present, handlers.get(wanted) ?? {});
  patchChildren(present, [...wanted.childNodes], isSettled);
  if (present instanceof HTMLSelectElement && isSettled) present.value = chosen;
  if (present instanceof HTMLInputElement && present.type !== "file") {
    if (isSettled) present.checked = present.defaultChecked;
    if (valueChanged || (isSettled && present !== document.activeElement)) present.value = present.defaultValue;
  }
}

/** The value of the control at which an event happened. @param {Event} event */
export const valueOf = (event) => /** @type {HTMLInputElement} */ (event.target).value;

/** @param {Child | Child[]} text @param {() => void} click @param {Attributes} [attributes] */
export const button = (text, click, attributes = {}) => html("button", { type: "button", click, ...attributes }, text);

/**
 * @param {[value: string, text: string][]} options @param {string} chosen
 * @param {(value: string) => void} choose @param {Attributes} [attributes]
 */
export function dropDown(options, chosen, choose, attributes = {}) {
  const all = options.some(([value]) => value === chosen) ? options : [...options, [chosen, chosen]];
  return html("select", { change: (event) => choose(valueOf(event)), ...attributes },
    all.map(([value, text]) => html("option", { value, selected: value === chosen }, text)));
}

/** @param {string} id @param {Child | Child[]} title @param {...(Child | Child[])} children */
export const card = (id, title, ...children) => html("section", { class: "card", id }, html("h2", {}, title), ...children);

/** @param {...(Child | Child[])} children */
export const aside = (...children) => html("p", { class: "aside" }, ...children);

/** What a screen shows while it has nothing, and what to do next. @param {string} title @param {...(Child | Child[])} advice */
export const emptyState = (title, ...advice) => html("div", { class: "empty" }, html("strong", {}, title), html("p", {}, ...advice));

/** @param {string} key @param {string} summary @param {...(Child | Child[])} children */
export const folded = (key, summary, ...children) => html("details", { "data-key": key }, html("summary", {}, summary), ...children);

/** @param {(Child | Child[])[]} items */
export const bullets = (items) => html("ul", { class: "bullets" }, items.map((item) => html("li", {}, item)));

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
