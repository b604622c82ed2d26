// The bar that stays on top: links to the sections, the selection and printing.

/** @param {[HTMLElement, string][]} sections each with the name of its link */
function makeToolbar(sections) {
  /** @param {Kind} kind @param {string[]} names */
  const chooser = (kind, names) => fill(
    dropDown(["None", ...names], (option) => select(option === 0 ? null : { kind, index: option - 1 })), { id: `select-${kind}` }, []);
  const lines = chooser("line", data.lines.map(lineTitle));
  const circulations = chooser("circulation",
    data.circulations.map((circulation, i) => `${circulationName(i)} · ${shortened(circulationSummary(circulation), 360)}`));
  const clear = button("Clear", () => select(null), "Clear the selection (Esc)");
  const status = html("output", { "aria-live": "polite" });

  function update() {
    lines.selectedIndex = selected?.kind === "line" ? selected.index + 1 : 0;
    circulations.selectedIndex = selected?.kind === "circulation" ? selected.index + 1 : 0;
    clear.disabled = !selected;
    status.textContent = selectionSummary();
  }
  selectionListeners.push(update);
  update();
  return html("div", { class: "toolbar" },
    html("nav", { "aria-label": "Sections" }, sections.map(([element, name]) => html("a", { href: `#${element.id}` }, name))),
    html("div", { class: "controls" }, labelled("Highlight line", lines),
      data.circulations.length > 0 && labelled("or circulation", circulations), clear, status, button("Print", () => window.print())));
}

function selectionSummary() {
  if (!selected) return "";
  if (selected.kind === "circulation") return circulationSummary(data.circulations[selected.index]);
  const circulations = circulationsOfLine(selected.index).map(circulationName);
  return circulations.length > 0 ? `Runs in ${circulations.join(", ")}` : "";
}
