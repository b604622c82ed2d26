// Puts a day's page together. The chosen step governs all of it.

/** @param {DayPlan} plan */
function chooseDayStep(plan) {
  const scrolled = document.querySelector("#steps .listing")?.scrollTop ?? 0;
  putStepInAddress(plan.vehicles);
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
    [true, () => inUseSection(plan), "In use"],
    [hasKinds(plan), () => depotsSection(plan), "Depots"],
    [true, () => blocksSection(plan), "Blocks"],
    [true, () => proofSection(plan), "Why so many"],
    [emptyRunsOf(plan).length > 0, () => emptyRunsSection(plan), "Empty runs"],
  ]);
  document.querySelector("main")?.replaceChildren(topBar(sections, []), ...sections.map(([element]) => element));
}

document.addEventListener("DOMContentLoaded", () => drawDay(day.plans[stepInAddress(day.plans.map(({ vehicles }) => vehicles), day.chosen)]));
