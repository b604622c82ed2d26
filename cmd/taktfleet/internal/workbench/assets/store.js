// What the page knows, and the ways to change it. The server's study is the truth:
// the page sends each edit at once, and draws what comes back.

/** @import { Catalog, Decision, Grid, Settings, SettingValue, Study, Variant } from "./types.js" */
import { address, request } from "./api.js";

export const store = {
  /** @type {Catalog} */
  catalog: { tables: [], controls: [], examples: [], largest_upload: 0 },
  /** @type {Study} */
  study: { version: 0, folder: "", variants: [] },
  /** How many edits are on their way. */
  pending: 0,
  /** Why the last edit failed. */
  failure: "",
  /** Why the server cannot be reached. */
  offline: "",
  draw: () => {},
};

/** The screen, the variant and the like are in the address, so that a reload keeps them. @param {string} name */
export const place = (name) => new URLSearchParams(location.hash.slice(1)).get(name) ?? "";

/** @param {Record<string, string | number>} changes */
export function linkTo(changes) {
  const parts = new URLSearchParams(location.hash.slice(1));
  for (const [name, value] of Object.entries(changes)) {
    if (value === "") parts.delete(name);
    else parts.set(name, String(value));
  }
  return `#${parts}`;
}

/** @param {Record<string, string | number>} changes */
export function go(changes) {
  location.hash = linkTo(changes);
  store.draw();
}

/** @returns {Variant | undefined} */
export const currentVariant = () => store.study.variants.find(({ id }) => String(id) === place("variant")) ?? store.study.variants[0];

/** @param {Study} study */
function receive(study) {
  if (study.version >= store.study.version) store.study = study;
}

/** @param {unknown} error */
const messageOf = (error) => (error instanceof Error ? error.message : String(error));

export async function load() {
  store.catalog = await request("GET", address("catalog"));
  receive(await request("GET", address("study")));
}

/** @param {number} milliseconds */
const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

/** Follows the server's progress, and edits in other tabs. A hidden tab rests, since a browser has few connections. */
export async function follow() {
  for (;;) {
    if (document.hidden) await new Promise((resume) => document.addEventListener("visibilitychange", resume, { once: true }));
    try {
      receive(await request("GET", address("study", { after: store.offline ? 0 : store.study.version })));
      store.offline = "";
    } catch (error) {
      store.offline = messageOf(error);
    }
    store.draw();
    if (store.offline) await pause(2000);
  }
}

let queue = Promise.resolve(true);

/**
 * Makes a request once those before it are answered, and reports whether it succeeded.
 * @param {() => Promise<Study>} send
 */
export function change(send) {
  store.pending++;
  store.draw();
  queue = queue.then(async () => {
    store.failure = "";
    try {
      receive(await send());
    } catch (error) {
      store.failure = messageOf(error);
    }
    store.pending--;
    store.draw();
    return !store.failure;
  });
  return queue;
}

/** The revision that this tab's own last edit gave to each variant. @type {Map<number, number>} */
const ownRevisions = new Map();

/**
 * Changes a variant as the planner saw it, with this tab's edits since. The server refuses if another tab came between.
 * @param {Variant} seen @param {(latest: Variant, revision: number) => Promise<Study>} send
 */
export function revise(seen, send) {
  return change(async () => {
    const latest = store.study.variants.find(({ id }) => id === seen.id) ?? seen;
    const study = await send(latest, Math.max(seen.revision, ownRevisions.get(seen.id) ?? 0));
    ownRevisions.set(seen.id, study.variants.find(({ id }) => id === seen.id)?.revision ?? 0);
    return study;
  });
}

/** @typedef {{question: string, settings: Settings, tables: Grid[], add?: Grid[]}} Work */

/** @param {Variant} seen @param {(work: Work) => void} alter */
export function edit(seen, alter) {
  return revise(seen, ({ id, question, settings, tables }, revision) => {
    /** @type {Work} */
    const work = structuredClone({ question, settings, tables });
    delete work.settings.step; // other work has other steps
    alter(work);
    return request("PUT", address(`variants/${id}`, { revision }), work);
  });
}

/** @param {Variant} variant @param {"undo" | "redo"} verb */
export const travel = (variant, verb) => revise(variant, ({ id }, revision) => request("POST", address(`variants/${id}/${verb}`, { revision })));

/** @param {Variant} variant @param {"run" | "stop"} verb */
export const steer = (variant, verb) => change(() => request("POST", address(`variants/${variant.id}/${verb}`)));

/** @param {Variant} variant @param {Record<string, SettingValue | undefined>} values undefined restores the default */
export function setSettings(variant, values) {
  return edit(variant, ({ settings }) => {
    for (const [name, value] of Object.entries(values)) {
      if (value === undefined) delete settings[name];
      else settings[name] = value;
    }
  });
}

/** @param {Settings} settings @param {string} name */
export function listOf(settings, name) {
  const value = settings[name];
  return Array.isArray(value) ? value : [];
}

/** @param {Variant} variant @param {Decision} decision */
export function decide(variant, decision) {
  return edit(variant, (work) => {
    if (decision.replaces) work.tables = decision.rows ?? [];
    else work.add = decision.rows;
    Object.assign(work.settings, decision.settings);
    if (decision.move) work.settings.move = [...listOf(work.settings, "move"), ...decision.move];
  });
}

/** @param {Grid[] | undefined} grids @param {string} table */
export const rowsOf = (grids, table) => grids?.find((grid) => grid.table === table)?.rows ?? [];

/** @type {Map<string, {stamp: string, isLoading: boolean, value?: unknown, error?: string}>} */
const fetches = new Map();

/**
 * Gives what was last fetched from a path, and fetches it again when the stamp changes.
 * @template T
 * @param {string} path @param {string | number} stamp
 * @returns {{value?: T, error?: string, isCurrent: boolean}}
 */
export function fetched(path, stamp) {
  const slot = `${store.study.input?.name} ${path}`;
  const entry = fetches.get(slot) ?? { stamp: "", isLoading: false };
  fetches.set(slot, entry);
  if (entry.stamp !== String(stamp) && !entry.isLoading) {
    entry.isLoading = true;
    request("GET", address(path))
      .then((value) => ({ value, error: undefined }), (error) => ({ error: messageOf(error) }))
      .then((outcome) => {
        Object.assign(entry, outcome, { stamp: String(stamp), isLoading: false });
        store.draw();
      });
  }
  return { value: /** @type {T | undefined} */ (entry.value), error: entry.error, isCurrent: entry.stamp === String(stamp) };
}

/** What is typed into search boxes and the like, which is no part of the study. @type {Map<string, string>} */
const scratch = new Map();

/** @param {string} name */
export const recall = (name) => scratch.get(name) ?? "";

/** @param {string} name @param {string} value */
export function remember(name, value) {
  scratch.set(name, value);
  store.draw();
}

export const forget = () => scratch.clear();
