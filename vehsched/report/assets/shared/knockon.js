// The price in punctuality.

/** @param {number} minutes the knock-on delay @param {string[]} turns those that spread the most, in words */
function knockOnSection(minutes, turns) {
  return section("knock-on", "Turns that spread the most delay",
    `When one trip leaves late, the others end ${grouped(minutes, 1)} minutes late in all, as a mean over the trips. These turns pass on the most of it.`,
    html("ul", { class: "sentences" }, turns.map((turn) => html("li", {}, turn[0].toUpperCase() + turn.slice(1)))));
}

/** @param {number | null | undefined} minutes */
const minutesOrDash = (minutes) => (typeof minutes === "number" ? `${grouped(minutes, 1)} min` : "–");
