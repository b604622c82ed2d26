// The first screen: a file, a folder, an example or an earlier study.

/** @import { Study } from "./types.js" */
import { address, request } from "./api.js";
import { aside, button, card, counted, html } from "./dom.js";
import { change, forget, go, recall, remember, store } from "./store.js";

/** @typedef {{path: string, file: File}} Picked */

/** @param {string} what @param {() => Promise<Study>} send */
async function open(what, send) {
  remember("opening", what);
  const isOpen = await change(send);
  if (isOpen) forget();
  remember("opening", "");
  if (isOpen) go({ screen: "input", variant: "", table: "" });
}

/** @param {Picked[]} picked */
function upload(picked) {
  if (picked.length === 0) return;
  const form = new FormData();
  for (const { path, file } of picked) form.append(encodeURIComponent(path), file);
  const size = picked.reduce((sum, { file }) => sum + file.size, 0);
  const limit = store.catalog.largest_upload;
  open(picked[0].path.split("/")[0], async () => {
    // A browser that is refused in mid-upload reports only a broken connection.
    if (size > limit) throw new Error(`This is larger than the limit of ${limit >> 20} MB. Nothing was changed.`);
    return request("POST", address("input"), form);
  });
}

/** @param {FileSystemEntry} entry @returns {Promise<Picked[]>} */
async function filesUnder(entry) {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile) {
    const file = await new Promise((found, failed) => /** @type {FileSystemFileEntry} */ (entry).file(found, failed));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {Picked[]} */
  const picked = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((found, failed) => reader.readEntries(found, failed));
    if (batch.length === 0) return picked;
    for (const inner of batch) picked.push(...(await filesUnder(inner)));
  }
}

/** Files may be dropped anywhere on the first screen. Elsewhere a drop does nothing, so it never leaves the page. */
export function acceptDrops() {
  const isWanted = () => document.getElementById("drop") !== null;
  addEventListener("dragover", (event) => {
    event.preventDefault();
    if (event.dataTransfer) event.dataTransfer.dropEffect = isWanted() ? "copy" : "none";
    if (isWanted() && !recall("dragging")) remember("dragging", "yes");
  });
  addEventListener("dragleave", (event) => event.relatedTarget || remember("dragging", ""));
  addEventListener("drop", async (event) => {
    event.preventDefault();
    const items = isWanted() ? [...(event.dataTransfer?.items ?? [])] : [];
    const found = items.map((item) => {
      const entry = item.webkitGetAsEntry();
      const file = item.getAsFile();
      return entry ? filesUnder(entry) : file ? [{ path: file.name, file }] : [];
    });
    remember("dragging", "");
    upload((await Promise.all(found)).flat());
  });
}

/**
 * A button that asks for files.
 * @param {string} id @param {string} text @param {(files: File[]) => void} take @param {import("./dom.js").Attributes} attributes of the field
 * @param {string} [style]
 */
export function filePicker(id, text, take, attributes, style) {
  /** @param {Event} event */
  function change(event) {
    const field = /** @type {HTMLInputElement} */ (event.target);
    take([...(field.files ?? [])]);
    field.value = "";
  }
  return [
    button(text, () => document.getElementById(id)?.click(), { class: style }),
    html("input", { id, type: "file", hidden: true, change, ...attributes }),
  ];
}

function dropZone() {
  if (recall("opening")) {
    return html("div", { id: "drop", role: "status" }, html("strong", {}, html("span", { class: "spinner" }), `Reading ${recall("opening")}…`));
  }
  /** @param {File[]} files */
  const take = (files) => upload(files.map((file) => ({ path: file.webkitRelativePath || file.name, file })));
  return html("div", { id: "drop", class: recall("dragging") ? "over" : undefined },
    html("strong", {}, "Drop a timetable or a line plan here"),
    html("p", {}, "A GTFS feed, a Netzgrafik-Editor file, an Excel or CSV sheet, or a LinTim or TimPassLib folder"),
    html("div", { class: "row" },
      filePicker("pick-file", "Choose a file", take, { multiple: true }, "primary"),
      filePicker("pick-folder", "Choose a folder", take, { webkitdirectory: true })));
}

export function startScreen() {
  const { input, earlier, folder } = store.study;
  const examples = store.catalog.examples.map(({ id, title, about }) =>
    button([html("strong", {}, title), html("span", {}, about)], () => open(title, () => request("POST", address(`examples/${id}`))),
      { id: `example-${id}`, class: "example" }));
  const earlierRows = (earlier ?? []).map(({ id, input, variants }) => html("tr", {},
    html("th", { scope: "row" }, input),
    html("td", {}, counted(variants, "variant")),
    html("td", { class: "actions" }, button("Open", () => open(input, () => request("POST", address(`earlier/${id}`))), { class: "small" }))));
  return [html("div", { class: "start" },
    html("h1", {}, input ? "Start another study" : "How few vehicles does your timetable need?"),
    aside(input ? `The study of ${input.name} is kept, and you can open it again from here.` : "Start from your own file. It stays on this computer."),
    dropZone(),
    html("h2", {}, "Or try an example"),
    html("div", { class: "examples" }, examples),
    earlierRows.length > 0 && card("earlier", "Earlier studies", html("table", {}, html("tbody", {}, earlierRows))),
    aside(`Your work is saved as you go, in ${folder}`))];
}
