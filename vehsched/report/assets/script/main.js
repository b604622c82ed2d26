// Puts the page together.

function drawReport() {
  const timetabled = data.trips.length > 0;
  /** @type {[boolean, () => HTMLElement, string][]} */
  const parts = [
    [data.sweep !== null, sweepSection, "Sweep"],
    [data.tradeOff.length > 0, tradeOffSection, "Travel time"],
    [timetabled, vehiclesSection, "Circulations"],
    [true, networkSection, "Network"],
    [timetabled, savingsSection, "Savings"],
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

document.addEventListener("DOMContentLoaded", drawReport);
