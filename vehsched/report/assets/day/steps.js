// The steps of a day, what the chosen one changes, and what stands in the way of more.

/** @param {DayPlan} chosen @param {(plan: DayPlan) => void} choose */
function dayStepsSection(chosen, choose) {
  /** @param {DayPlan} plan */
  function chooser(plan) {
    const element = button(counted(plan.vehicles, "vehicle"), () => choose(plan));
    return fill(element, { class: "link step", "aria-pressed": String(plan === chosen) }, []);
  }
  const hasTurns = day.plans.some((plan) => plan.changedTurns > 0);
  /** @type {Column<DayPlan>} */
  const turns = { head: "Changed turns", cell: (plan) => grouped(plan.changedTurns), number: true };
  const steps = listing(day.plans, [
    { head: "Fleet", cell: chooser },
    { head: "Saved", cell: (plan) => (plan.vehicles < day.today ? grouped(day.today - plan.vehicles) : "none"), number: true },
    { head: "Changed routes", cell: (plan) => grouped(plan.changed), number: true },
    ...(hasTurns ? [turns] : []),
    { head: "Largest shift", cell: (plan) => `${largest([0, ...plan.shifts.map(({ minutes }) => Math.abs(minutes))])} min`, number: true },
    { head: "Empty running", cell: (plan) => wholeMinutes(emptySeconds(plan.blocks)), number: true },
    { head: "Knock-on", cell: (plan) => minutesOrDash(plan.knockOn), number: true },
    { head: "Given up", cell: (plan) => grouped(plan.givenUp), number: true },
    { head: "Could fewer routes do?", cell: (plan) => (!plan.isStep ? "Today" : plan.changed === 0 ? "Today's times" : plan.proven ? "No, proven" : "Not known") },
  ], (plan) => ({ class: plan === chosen ? "lit" : undefined }));
  return section("steps", "Steps", [
    `Each step is complete in itself, and is measured against today's ${counted(day.today, "vehicle")}.`,
    hint("Choose one, and the whole page shows it."),
  ], steps);
}

/** @param {DayPlan} plan */
function shiftsSection(plan) {
  return section("shifts", `Times that change for ${counted(plan.vehicles, "vehicle")}`,
    "All trips of a route from one end to the other move alike, so their running times stay. Their intervals and connections to other trips may change.",
    cappedListing(plan.shifts, [
      { head: "Change", cell: (shift) => String(plan.shifts.indexOf(shift) + 1), number: true },
      { head: "Route", cell: (shift) => day.routes[shift.route].name },
      { head: "From", cell: (shift) => day.stops[shift.from] },
      { head: "To", cell: (shift) => day.stops[shift.to] },
      { head: "Trips", cell: (shift) => grouped(shift.trips), number: true },
      { head: "First before", cell: (shift) => timeOfDay(shift.first), number: true },
      { head: "First after", cell: (shift) => timeOfDay(shift.first + 60 * shift.minutes), number: true },
      { head: "Shift", cell: (shift) => shiftInWords(shift.minutes) },
    ]));
}

/** @param {DayPlan} plan */
function turnsSection(plan) {
  return section("turns", `Turns that change for ${counted(plan.vehicles, "vehicle")}`, "Every other turn of the published blocks stays.",
    cappedListing(plan.turns, [
      { head: "Change", cell: (turn) => String(turn.number), number: true },
      { head: "What the vehicle does", cell: (turn) => turn.text },
    ]));
}

function concessionsSection() {
  const fewest = last(day.plans).vehicles;
  const state = day.bound >= fewest ? "exists within the limits; that is proven." : "was found, but one may exist.";
  return section("ways", "What stands in the way", `No plan with fewer than ${counted(fewest, "vehicle")} ${state} One of these is enough for a smaller fleet.`,
    listing(day.concessions, [
      { head: "Concession", cell: (way) => way.text[0].toUpperCase() + way.text.slice(1) },
      { head: "Vehicles", number: true, cell: (way) => grouped(way.vehicles) },
      { head: "Changed routes", number: true, cell: (way) => grouped(way.changed) },
    ]));
}
