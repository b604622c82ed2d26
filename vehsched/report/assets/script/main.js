// Puts the page together.

function drawReport() {
  const timetabled = data.trips.length > 0;
  const [today, requirements] = ["today", "requirements"].map((id) => document.getElementById(id));
  /** @type {[boolean, () => HTMLElement, string][]} */
  const parts = [
    [Boolean(data.advice?.steps.length), stepsSection, "Steps"],
    [(data.advice?.independent.length ?? 0) > 1, independentSection, "To pick from"],
    [data.advice !== undefined, waysSection, "In the way"],
    [data.sweep !== null, sweepSection, "Sweep"],
    [data.tradeOff.length > 0, tradeOffSection, "Travel time"],
    [today !== null, () => /** @type {HTMLElement} */ (today), "Against today"],
    [requirements !== null, () => /** @type {HTMLElement} */ (requirements), "Requirements"],
    [timetabled, vehiclesSection, "Circulations"],
    [true, networkSection, "Network"],
    [timetabled && !data.advice, savingsSection, "Savings"],
    [timetabled, diagramSection, "Time and distance"],
    [timetabled, terminalsSection, "Terminals"],
    [timetabled, timetablesSection, "Timetables"],
    [timetabled, departuresSection, "Departures"],
  ];
  /** @type {[HTMLElement, string][]} */
  const sections = parts.filter(([wanted]) => wanted).map(([, draw, link]) => [draw(), link]);
  const notes = document.getElementById("notes");
  const bar = makeToolbar(notes ? [...sections, [notes, "Notes"]] : sections);
  document.querySelector("main")?.append(bar, ...sections.map(([element]) => element));
  highlight(document);
  listenForSelection();
}

/** Paper cannot be unfolded, so folded tables open for printing. */
function unfoldForPrinting() {
  const folded = [...document.querySelectorAll("details")].filter((details) => !details.open);
  for (const details of folded) details.open = true;
  window.addEventListener("afterprint", () => folded.forEach((details) => { details.open = false; }), { once: true });
}

window.addEventListener("beforeprint", unfoldForPrinting);
document.addEventListener("DOMContentLoaded", drawReport);
