// The steps of savings, their changes to accept or refuse, and the ways to one more vehicle.

/** @import { Change, Decision, Details, Step, Variant } from "./types.js" */
import { figureList, givenUp } from "./answer.js";
import { aside, bullets, button, capitalised, card, counted, folded, html } from "./dom.js";
import { decide, recall, remember, setSettings } from "./store.js";

/**
 * The steps from left to right, each lower than the one before.
 * @param {Step[]} steps @param {Step} [chosen] @param {(step: Step) => void} [choose]
 */
export function stairs(steps, chosen, choose) {
  const most = steps[0].vehicles;
  const drop = Math.min(6, 30 / Math.max(most - steps[steps.length - 1].vehicles, 1));
  return html("div", { class: "stairs", role: "group", "aria-label": "Steps" }, steps.map((step) =>
    button([html("strong", {}, String(step.vehicles)), html("span", {}, step.effort)], () => choose?.(step), {
      id: choose && `step-${step.vehicles}`, style: `margin-top: ${Math.round((most - step.vehicles) * drop)}px`,
      disabled: !choose || step.effort === "today", "aria-pressed": step === chosen, "aria-label": `${counted(step.vehicles, "vehicle")}, ${step.effort}`,
    })));
}

/**
 * A button that is disabled outright would lose the keyboard's focus.
 * @param {Variant} variant @param {string} text @param {Decision | undefined} decision @param {boolean} isLive @param {string} name
 */
const decisionButton = (variant, text, decision, isLive, name) =>
  decision && button(text, () => isLive && decide(variant, decision), { class: `${name} small`, "aria-disabled": !isLive });

/** @param {Variant} variant @param {Change} change @param {boolean} isLive */
function changeRow(variant, change, isLive) {
  return html("tr", {},
    html("th", { scope: "row", class: "ordinal" }, String(change.number)),
    html("td", {}, capitalised(change.text), " ",
      change.alone && html("span", { class: "tag" }, "works alone"),
      change.details && folded("details", "All of it", bullets(change.details))),
    html("td", { class: "actions" },
      !change.accept && html("span", { class: "tag yours" }, "accepted"),
      decisionButton(variant, "Accept", change.accept, isLive, "accept"),
      decisionButton(variant, "Refuse", change.refuse, isLive, "refuse")));
}

/** @param {Variant} variant @param {Details} details @param {Step[]} steps @param {boolean} isLive */
function stepsCard(variant, details, steps, isLive) {
  const slot = `step ${variant.id}`;
  const withFleet = (/** @type {number | undefined} */ vehicles) => steps.find((step) => step.vehicles === vehicles);
  const step = withFleet(Number(recall(slot))) ?? withFleet(details.written_step) ?? steps[steps.length - 1];
  const today = { vehicles: details.today ?? 0, effort: "today", proven: true };
  const most = Number(recall(`changes ${slot}`) || 25);
  const changes = step.changes ?? [];
  const write = button("Use this step for the files", () => setSettings(variant, { step: step.vehicles }), { id: "write-step", class: "link", disabled: !isLive });
  return card("steps", "Steps",
    stairs(today.vehicles > steps[0].vehicles ? [today, ...steps] : steps, step, ({ vehicles }) => remember(slot, String(vehicles))),
    html("h3", {}, `What changes for ${counted(step.vehicles, "vehicle")}`),
    aside(step.proven ? "It is proven that fewer changes do not reach it. " : "Fewer changes may reach it too. ",
      step.vehicles === details.written_step ? "The files hold this step." : write),
    figureList(step.figures),
    step.given_up && givenUp(step.given_up),
    html("table", { id: "changes" }, html("tbody", {}, changes.slice(0, most).map((change) => changeRow(variant, change, isLive)))),
    changes.length === 0 && html("p", {}, "No time changes. The trips are only shared out differently, as the charts show."),
    changes.length > most && button(`Show all ${changes.length} changes`, () => remember(`changes ${slot}`, String(changes.length)), { class: "link" }),
    details.reserve && step === steps[steps.length - 1] && aside(capitalised(details.reserve)));
}

/** @param {Variant} variant @param {Details} details @param {boolean} isLive */
function waysCard(variant, details, isLive) {
  const rows = (details.ways ?? []).map((way) => html("tr", {},
    html("td", {}, capitalised(way.text)),
    html("td", { class: "saves" }, counted(way.vehicles, "vehicle")),
    html("td", { class: "actions" }, decisionButton(variant, "Take this way", way.take, isLive, "take"))));
  return card("ways", "Ways to save one more",
    rows.length > 0 && html("table", {}, html("tbody", {}, rows)),
    details.ruled_out && aside(capitalised(details.ruled_out)));
}

/** @param {Variant} variant @param {Details} details @param {boolean} isLive they belong to the variant as it is */
export const adviceCards = (variant, details, isLive) => [
  details.steps && stepsCard(variant, details, details.steps, isLive),
  (details.ways || details.ruled_out) && waysCard(variant, details, isLive),
];
