// The report, and all that can be taken away.

/** @import { ResultFile, Variant } from "./types.js" */
import { address } from "./api.js";
import { aside, button, card, emptyState, html } from "./dom.js";
import { fetched, linkTo, recall, remember, store } from "./store.js";

/** @param {Variant} variant @param {string} name @param {Record<string, string>} [query] */
const fileAddress = (variant, name, query) => address(`variants/${variant.id}/files/${encodeURIComponent(name)}`, query);

/** Files are offered only while they belong to the variant as it is. @param {Variant} variant */
function notReady(variant) {
  if (variant.state === "fresh") return undefined;
  const link = html("a", { href: linkTo({ screen: "answer" }) }, "Go to the answer");
  return card("not-ready", "", variant.state === "failed"
    ? emptyState("There is no answer to show", link, " to see what is wrong.")
    : emptyState("The answer is being worked out", "This page fills in when it is there. ", link, " to watch the search or stop it."));
}

/** @param {Variant} variant */
export function reportScreen(variant) {
  const step = recall(`step ${variant.id}`);
  const src = fileAddress(variant, "report.html", { answer: variant.answer?.id ?? "", ...(step ? { step } : {}) });
  return [
    html("h1", { class: "unseen" }, "Charts"),
    notReady(variant) ?? html("iframe", { id: "report", "data-key": src, title: "The report", src }),
  ];
}

/** What the files are, in the order of the page. The first pattern that fits holds. */
const kinds = [
  { group: "meeting", pattern: /^summary\.html$/, about: "One page for the meeting, ready to print" },
  { group: "meeting", pattern: /^report\.html$/, about: "The report with all charts; it works offline" },
  { group: "own", pattern: /^gtfs\.zip$/, about: "Your feed, with the new blocks and times" },
  { group: "own", pattern: /^netzgrafik.*\.json$/, about: "To load into the Netzgrafik-Editor" },
  { group: "own", pattern: /^(retimed|reblocked)\./, about: "Your own sheet, with the result in it" },
  { group: "own", pattern: /^plan\.xlsx$/, about: "The line plan, timetable and circulations" },
  { group: "own", pattern: /^dataset\.zip$/, about: "The dataset's folders, with the result in them" },
  { group: "own", pattern: /^trips_supplement/, about: "Empty runs and depots, to go beside the feed (TODS 2.1)" },
  { group: "own", pattern: /_supplement\.txt$/, about: "" },
  { group: "sheets", pattern: /^changes\./, about: "What changes, numbered as on the screen" },
  { group: "sheets", pattern: /^blocks\.csv$/, about: "Each vehicle's trips" },
  { group: "sheets", pattern: /^circulations\./, about: "Each vehicle's trips" },
  { group: "sheets", pattern: /^timetable\./, about: "Every arrival and departure" },
  { group: "sheets", pattern: /^empty-runs\./, about: "The runs without passengers" },
  { group: "sheets", pattern: /^lineplan\.[ct]sv$/, about: "The lines as they were planned" },
  { group: "sheets", pattern: /\.(csv|tsv|xlsx)$/, about: "" },
  { group: "data", pattern: /^result\.json$/, about: "The answer, as --json prints it" },
  { group: "data", pattern: /^assumptions\.json$/, about: "All that the answer assumes" },
  { group: "data", pattern: /^way-\d+\.json$/, about: "Your assumptions, with a way to save one more" },
  { group: "data", pattern: /^blocks\.json$/, about: "The blocks, for taktfleet verify" },
  { group: "data", pattern: /^plan\.json$/, about: "The plan, for taktfleet verify" },
  { group: "data", pattern: /^lineplan\.json$/, about: "The line plan as it was read" },
  { group: "data", pattern: /./, about: "" },
];

const groups = { meeting: "For the meeting", own: "In the input's own format", sheets: "Sheets", data: "For programs" };

/** @param {number} bytes */
const sizeWords = (bytes) => (bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`);

/** @param {Variant} variant @param {ResultFile[]} files */
function fileCards(variant, files) {
  const described = kinds.flatMap((kind) =>
    files.filter(({ name }) => kinds.find(({ pattern }) => pattern.test(name)) === kind).map((file) => ({ ...file, ...kind })));
  return Object.entries(groups).map(([group, title]) => {
    const rows = described.filter((file) => file.group === group).map(({ name, about, size }) => {
      const href = fileAddress(variant, name, { download: "yes" });
      return html("tr", {},
        html("td", {}, html("a", { href, download: "", "data-file": name }, name), html("p", { class: "aside" }, about)),
        html("td", { class: "number aside" }, sizeWords(size)),
        html("td", { class: "actions" }, name.endsWith(".html") && html("a", { href: fileAddress(variant, name), target: "_blank" }, "Open")));
    });
    return rows.length > 0 && card(`files-${group}`, title, html("table", {}, html("tbody", {}, rows)));
  });
}

/** @param {Variant} variant */
function commandCard(variant) {
  const copy = () => navigator.clipboard.writeText(variant.command).then(() => remember("copied", variant.command));
  return card("command-line", "The command that gives the same result",
    html("div", { class: "command" }, html("code", { id: "command" }, variant.command),
      button(recall("copied") === variant.command ? "Copied" : "Copy", copy, { class: "small" })),
    aside(`Run it in ${store.study.folder}`),
    aside("A search that Stop or the time limit ends may find another plan the next time."));
}

/** @param {Variant} variant */
export function filesScreen(variant) {
  const waiting = notReady(variant);
  /** @type {{value?: ResultFile[], isCurrent: boolean}} */
  const { value: files, isCurrent } = waiting ? { isCurrent: false } : fetched(`variants/${variant.id}/files`, variant.answer?.id ?? "");
  return [
    html("div", { class: "heading" }, html("h1", {}, "Take away"),
      !waiting && html("a", { id: "get-all", class: "button primary", href: address(`variants/${variant.id}/results.zip`), download: "" }, "Download everything")),
    waiting ?? html("div", { class: "files" }, isCurrent && files && fileCards(variant, files)),
    !variant.problems && commandCard(variant),
  ];
}
