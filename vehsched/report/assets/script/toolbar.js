// The controls of the selection, in the bar that stays on top.

/** @returns {Child[]} */
function selectionControls() {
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
  return [labelled("Highlight line", lines), data.circulations.length > 0 && labelled("or circulation", circulations), clear, status];
}

function selectionSummary() {
  if (!selected) return "";
  if (selected.kind === "circulation") return circulationSummary(data.circulations[selected.index]);
  const circulations = circulationsOfLine(selected.index).map(circulationName);
  return circulations.length > 0 ? `Runs in ${circulations.join(", ")}` : "";
}
