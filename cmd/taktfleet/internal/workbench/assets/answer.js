// The question, and its answer as far as it is known.

/** @import { Brief, Details, Figure, Losses, Variant } from "./types.js" */
import { adviceCards, stairs } from "./advice.js";
import { aside, bullets, button, capitalised, card, counted, folded, html } from "./dom.js";
import { takePeriod } from "./input.js";
import { controlsAt, field, message, messages, spelled } from "./settings.js";
import { edit, fetched, linkTo, steer, store } from "./store.js";
import { decisionsCard, trialCard } from "./trials.js";

/** @type {Record<string, {short: string, long: string}>} */
export const questions = {
  count: { short: "Count", long: "How many vehicles does today's timetable need?" },
  savings: { short: "Find savings", long: "Which small changes save vehicles?" },
  solve: { short: "Plan afresh", long: "How few vehicles could any timetable need?" },
};

/** @param {Variant} variant */
export const isAnswered = (variant) => variant.state === "fresh" || variant.state === "saving";

/** @param {Brief} answer */
const hasPlan = (answer) => answer.status !== "infeasible" && answer.status !== "unknown";

/** @param {Brief} answer */
export const fleetWords = (answer) => (hasPlan(answer) ? counted(answer.vehicles, "vehicle") : "No plan");

/** @param {Brief} answer */
export function verdict(answer) {
  if (answer.status === "infeasible") return { tone: "bad", text: "Proven impossible" };
  if (!hasPlan(answer)) return { tone: "open", text: "None found in time" };
  if (answer.broken) return { tone: "open", text: "Breaks a rule" };
  if (answer.question === "count" && !answer.whole_day) return { tone: "", text: "Counted" };
  if (answer.lower_bound < answer.vehicles) return { tone: "open", text: `Not proven: at least ${answer.lower_bound}` };
  return { tone: "good", text: answer.question === "savings" ? "Proven within the limits" : "Proven minimal" };
}

/** @param {Variant} variant */
const stopButton = (variant, id = "stop") => button("Stop and keep the best", () => steer(variant, "stop"), { id, class: "small" });

/** The answer in a corner of every screen. @param {Variant} variant */
export function glance(variant) {
  const { answer, progress, state } = variant;
  const isFresh = isAnswered(variant) && !store.pending;
  const best = progress?.vehicles ? counted(progress.vehicles, "vehicle") : answer && fleetWords(answer);
  const link = (/** @type {string} */ screen, /** @type {string} */ text) => html("p", {}, html("a", { href: linkTo({ screen }) }, text));
  return html("div", { id: "glance", class: isFresh ? "fresh" : "stale" },
    html("div", { role: "status" },
      html("strong", {}, variant.impossible ? "No plan" : (best ?? "No answer")),
      isFresh && answer && html("p", {}, verdict(answer).text),
      !isFresh && answer && !progress?.vehicles && !variant.impossible && html("p", {}, "Stale: before your edit"),
      state === "running" && html("p", {}, html("span", { class: "spinner" }), progress?.lower_bound ? `At least ${progress.lower_bound}` : "Working…")),
    state === "running" && progress && button("Stop", () => steer(variant, "stop"), { class: "small" }),
    state === "failed" && (variant.problems ? link("assumptions", "Mend the marked cells") : link("answer", "See what is wrong")));
}

/** @param {Figure[] | undefined} figures */
export const figureList = (figures) => figures && html("dl", { class: "figures" },
  figures.map(({ label, value }) => html("div", {}, html("dt", {}, label), html("dd", {}, value))));

/** @param {Variant} variant */
function progressCard(variant) {
  const { progress } = variant;
  const steps = (progress?.steps ?? []).map(({ vehicles, changed }) => ({ vehicles, effort: changed ? `${changed} moved` : "none moved", proven: false }));
  return html("section", { class: "card", id: "progress" },
    html("div", { class: "row" },
      html("p", { class: "grow" }, html("span", { class: "spinner" }),
        progress?.vehicles ? html("strong", {}, `${counted(progress.vehicles, "vehicle")} so far. `) : html("strong", {}, "Working. "),
        progress?.lower_bound ? `No plan can have fewer than ${progress.lower_bound}.` : ""),
      stopButton(variant)),
    steps.length > 0 && stairs(steps));
}

/** @param {Variant} variant */
function failureCard(variant) {
  const mend = html("a", { href: linkTo({ screen: "assumptions", table: variant.problems?.[0].table ?? "" }) }, "Mend the marked cells");
  if (variant.error?.settings?.some(({ name }) => name === "plan" || name === "today")) {
    return card("failure", "This input has no times", html("p", {}, "There is no timetable of today to count or to save from."),
      button("Plan afresh", () => edit(variant, (work) => (work.question = "solve")), { class: "primary" }));
  }
  if (variant.impossible && variant.error) {
    return card("failure", "No blocks can keep these assumptions, and that is proven", message(variant.error),
      html("a", { href: linkTo({ screen: "assumptions" }) }, "Change the assumptions"));
  }
  return card("failure", "There is no answer to this yet",
    variant.error && message(variant.error),
    variant.problems ? html("p", {}, mend) : button("Try again", () => steer(variant, "run"), { id: "again" }));
}

/** @param {Variant} variant @param {Brief} answer @param {Details | undefined} details */
function answerCard(variant, answer, details) {
  const { tone, text } = isAnswered(variant) ? verdict(answer) : { tone: "open", text: "Stale" };
  return html("section", { class: "card", id: "answer", "aria-label": "The answer" },
    html("p", { class: "fleet" }, html("strong", {}, fleetWords(answer)), html("span", { class: `pill ${tone}` }, text)),
    html("p", { id: "headline" }, spelled(answer.headline), ". ", (answer.saving ?? []).map((line, index) => html(index ? "span" : "b", {}, `${line}. `))),
    answer.rests_on && aside(`Rests on: ${answer.rests_on.join("; ")}. `, html("a", { href: linkTo({ screen: "assumptions" }) }, "Correct the assumptions")),
    answer.stopped && aside("You stopped this search. ", button("Search again", () => steer(variant, "run"), { id: "again", class: "link" })),
    (answer.remarks ?? []).map((remark) => (remark.level === "assumed" ? aside(spelled(remark), ".") : message({ ...remark, level: "warning" }))),
    details?.conflict && html("div", { class: "message error" }, "These cannot all hold:", bullets(details.conflict)),
    figureList(answer.figures),
    details?.given_up && givenUp(details.given_up),
    messages(details?.notices ?? []));
}

/** @param {Losses} losses */
export const givenUp = ({ summary, texts }) => folded("given-up", `Given up: ${summary}`, bullets(texts.map(capitalised)));

/** @param {Variant} variant */
function questionBar(variant) {
  /** @param {string} question */
  const ask = (question) => edit(variant, (work) => {
    work.question = question;
    if (question === "solve" && variant.whole_day) takePeriod(work.settings); // a new timetable is a clock face
  });
  return html("div", { class: "heading" },
    html("h1", {}, questions[variant.question]?.long),
    html("div", { class: "segments", role: "group", "aria-label": "Question" }, Object.entries(questions).map(([question, { short, long }]) =>
      button(short, () => ask(question), { id: `ask-${question}`, title: long, "aria-pressed": question === variant.question }))));
}

/** @param {Variant} variant */
function limitsCard(variant) {
  const fields = (/** @type {"limits" | "search"} */ place) => controlsAt(variant, place).map((control) => field(variant, control));
  const scope = variant.has_days && aside(variant.whole_day ? "For a whole day. " : "For one period. ", html("a", { href: linkTo({ screen: "input" }) }, "Change"));
  const search = fields("search");
  return card("limits", "Rules", scope, fields("limits"), search.length > 0 && folded("search", "More", search));
}

/** @param {Variant} variant */
export function answerScreen(variant) {
  const { answer, state } = variant;
  /** @type {{value?: Details, isCurrent: boolean}} */
  const { value: details, isCurrent } = answer ? fetched(`variants/${variant.id}/answer`, answer.id) : { isCurrent: false };
  const isLive = isAnswered(variant) && isCurrent && !store.pending;
  const isSearching = state === "running" && (!answer || Boolean(variant.progress));
  return [
    questionBar(variant),
    html("div", { class: "columns" },
      html("div", {},
        isSearching && progressCard(variant),
        state === "failed" && failureCard(variant),
        html("div", { id: "outcome", class: isLive ? "live" : "stale" },
          answer && answerCard(variant, answer, details),
          details && adviceCards(variant, details, isLive)),
        details && trialCard(variant, details)),
      html("div", { class: "rail" }, decisionsCard(variant, details), limitsCard(variant))),
  ];
}
