// Run in a report by the browser test. It gives what a reader would frown at:
// text that overlaps other text or leaves its chart, and values that are not values.
(() => {
  /** @type {string[]} */
  const problems = [];
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  const broken = main.innerHTML.match(/.{0,60}(NaN|undefined|Infinity|\[object).{0,30}/);
  if (broken) problems.push(`broken value: ${broken[0]}`);
  if (document.documentElement.scrollWidth > window.innerWidth) problems.push("the page scrolls sideways");
  for (const chart of main.querySelectorAll("svg")) {
    const frame = chart.getBoundingClientRect();
    const name = chart.getAttribute("aria-label");
    // A text's box is taller than its letters.
    const margin = 2;
    const texts = [...chart.querySelectorAll("text")].map((text) => ({ text: text.textContent, box: text.getBoundingClientRect() }))
      .filter(({ box }) => box.width > 0).sort((a, b) => a.box.top - b.box.top);
    texts.forEach(({ text, box }, i) => {
      if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - margin || box.bottom > frame.bottom + margin) {
        problems.push(`${name}: "${text}" leaves the chart`);
      }
      for (let j = i + 1; j < texts.length && texts[j].box.top < box.bottom - 2 * margin; j++) {
        const other = texts[j].box;
        if (other.left < box.right - 1 && box.left < other.right - 1) problems.push(`${name}: "${text}" overlaps "${texts[j].text}"`);
      }
    });
  }
  return problems.slice(0, 10);
})();
