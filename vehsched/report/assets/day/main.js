// Puts a day's page together. The chosen step governs all of it.

/** @param {DayPlan} plan */
const stepName = (plan) => (plan.isStep ? String(plan.vehicles) : "today");

/** @param {DayPlan} plan */
function chooseDayStep(plan) {
  const scrolled = document.querySelector("#steps .listing")?.scrollTop ?? 0;
  putStepInAddress(stepName(plan));
  drawDay(plan);
  document.querySelector("#steps .listing")?.scrollTo(0, scrolled);
  /** @type {HTMLElement | null} */ (document.querySelector('#steps [aria-pressed="true"]'))?.focus({ preventScroll: true });
}

/** @param {DayPlan} plan */
function drawDay(plan) {
  showAnswer(day.plans.indexOf(plan), plan === day.plans[day.chosen]);
  const sections = drawParts([
    [day.plans.length > 1, () => dayStepsSection(plan, chooseDayStep), "Steps"],
    [plan.shifts.length > 0, () => shiftsSection(plan), "Shifts"],
    [plan.turns.length > 0, () => turnsSection(plan), "Turns"],
    [day.concessions.length > 0, concessionsSection, "In the way"],
    [true, () => inUseSection(plan), "In use"],
    [hasKinds(plan), () => depotsSection(plan), "Depots"],
    [true, () => blocksSection(plan), "Blocks"],
    [plan.apart.length > 0 || plan.weighed > 0, () => proofSection(plan), "Why so many"],
    [plan.spreaders.length > 0, () => knockOnSection(plan.knockOn, plan.spreaders), "Knock-on"],
    [emptyRunsOf(plan).length > 0, () => emptyRunsSection(plan), "Empty runs"],
  ]);
  document.querySelector("main")?.replaceChildren(topBar(sections, []), ...sections.map(([element]) => element));
}

document.addEventListener("DOMContentLoaded", () => drawDay(day.plans[stepInAddress(day.plans.map(stepName), day.chosen)]));
