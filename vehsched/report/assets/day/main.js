// Puts a day's page together.

/** @param {DayPlan} plan */
function drawDay(plan) {
  /** @param {DayPlan} other */
  function choose(other) {
    const scrolled = document.querySelector("#steps .listing")?.scrollTop ?? 0;
    drawDay(other);
    document.querySelector("#steps .listing")?.scrollTo(0, scrolled);
    /** @type {HTMLElement | null} */ (document.querySelector('#steps [aria-pressed="true"]'))?.focus({ preventScroll: true });
  }
  document.querySelector("main")?.replaceChildren(...[
    day.plans.length > 1 ? stepsSection(plan, choose) : [],
    plan.shifts.length > 0 ? shiftsSection(plan) : [],
    inUseSection(plan),
    blocksSection(plan),
    proofSection(plan),
    Object.keys(plan.empty).length > 0 ? emptyRunsSection(plan) : [],
  ].flat());
}

document.addEventListener("DOMContentLoaded", () => drawDay(day.plans[day.chosen]));
