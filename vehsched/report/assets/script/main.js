// Puts the page together.

/** The sections that are the same for every step. @param {() => void} onStep */
function leadingSections(onStep) {
  const [today, requirements] = ["today", "requirements"].map((id) => document.getElementById(id));
  return drawParts([
    [Boolean(data.advice?.steps.length), () => stepsSection(onStep), "Steps"],
    [(data.advice?.independent.length ?? 0) > 1, independentSection, "To pick from"],
    [data.advice !== undefined, waysSection, "In the way"],
    [data.sweep !== null, sweepSection, "Sweep"],
    [data.tradeOff.some(({ minutes }) => minutes > 0), tradeOffSection, "Travel time"],
    [data.tradeOff.some(({ knockOn }) => knockOn !== null), punctualitySection, "Punctuality"],
    [today !== null, () => /** @type {HTMLElement} */ (today), "Against today"],
    [requirements !== null, () => /** @type {HTMLElement} */ (requirements), "Requirements"],
  ]);
}

/** The sections that show one plan. */
function planSections() {
  const timetabled = data.trips.length > 0;
  return drawParts([
    [data.knockOn.turns.length > 0, () => knockOnSection(data.knockOn.minutes ?? 0, data.knockOn.turns), "Knock-on"],
    [timetabled, vehiclesSection, "Circulations"],
    [true, networkSection, "Network"],
    [timetabled && !data.advice, savingsSection, "Savings"],
    [timetabled, diagramSection, "Time and distance"],
    [timetabled, terminalsSection, "Terminals"],
    [timetabled, timetablesSection, "Timetables"],
    [timetabled, departuresSection, "Departures"],
  ]);
}

function drawReport() {
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  const leading = leadingSections(drawPlan);
  /** @type {HTMLElement[]} */
  let drawn = [];
  function drawPlan() {
    selected = null;
    selectionListeners.length = 0;
    for (const element of drawn) element.remove();
    const sections = planSections();
    const linked = [...leading, ...sections].filter(([element]) => !element.matches(".other-step .of-files"));
    const bar = topBar(linked, selectionControls());
    drawn = [bar, ...sections.map(([element]) => element)];
    main.prepend(bar);
    main.append(...drawn.slice(1));
    highlight(document);
  }
  main.append(...leading.map(([element]) => element));
  drawPlan();
  listenForSelection();
  // A highlight would print everything else in grey.
  redrawnForPaper(main, (onPaper) => highlight(document, onPaper ? null : selected));
}

document.addEventListener("DOMContentLoaded", drawReport);
