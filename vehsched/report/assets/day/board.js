// A block's running board: all that its vehicle does, in order.

/** @typedef {{what: string, trip?: PlannedTrip, from: number, to: number, start: number, end: number}} Duty */

/** @param {DayPlan} plan @param {DayBlock} block @returns {Duty[]} */
function dutiesOf(plan, block) {
  /** @param {number} position */
  const legsBefore = (position) => (block.legs ?? []).filter(({ next }) => next === position).map((leg) => ({ ...leg, what: LEG_STYLES[leg.kind].name }));
  const untilLast = block.trips.flatMap((index, position) => {
    const trip = tripIn(plan, index);
    return [...legsBefore(position), { what: day.routes[trip.route].name, trip, from: trip.from, to: trip.to, start: trip.departure, end: trip.arrival }];
  });
  return [...untilLast, ...legsBefore(block.trips.length)];
}

/**
 * @param {DayPlan} plan @param {DayBlock} block @param {(trip: PlannedTrip) => boolean} lit
 * @param {number} tables how many to set side by side
 */
function runningBoard(plan, block, lit, tables) {
  const duties = dutiesOf(plan, block);
  const rangeAt = new Map(block.range);
  /** @param {Duty} duty */
  function stand(duty) {
    const seconds = (duties[duties.indexOf(duty) + 1]?.start ?? duty.end) - duty.end;
    return seconds > 0 ? `${Math.floor(seconds / 60)} min` : "";
  }
  /** @type {(Column<Duty> | false)[]} */
  const columns = [
    { head: "Route", cell: (duty) => duty.what },
    tables === 1 && { head: "Trip", cell: ({ trip }) => trip?.name ?? trip?.id ?? "" },
    { head: "Leaves", number: true, cell: (duty) => timeOfDay(duty.start) },
    { head: "From", cell: (duty) => day.stops[duty.from] },
    { head: "Arrives", number: true, cell: (duty) => timeOfDay(duty.end) },
    { head: "At", cell: (duty) => day.stops[duty.to] },
    { head: "Stands", number: true, cell: stand },
    block.range !== undefined && { head: "Range", number: true, cell: (duty) => `${grouped(rangeAt.get(duty.end) ?? 0)} km` },
  ];
  /** @param {Duty} duty */
  const look = ({ trip }) => ({ class: trip ? (lit(trip) ? "lit" : undefined) : "no-trip" });
  const { start, end } = spanOf(plan, block);
  return html("div", { class: "board" },
    html("h3", {}, `Block ${block.id}`), html("p", { class: "aside" }, `${timeOfDay(start)} to ${timeOfDay(end)} · ${blockSummary(block)}`),
    block.range !== undefined && html("div", { class: "sheets screen-only" }, rangeChart([block], 140)),
    html("div", { class: "duties", tabindex: 0 }, chunks(duties, Math.ceil(duties.length / tables)).map((some) =>
      table(some, columns.filter((column) => column !== false), look))));
}

/** What fits on an upright page, in pixels. It is less than both A4 and US letter take. */
const BOARD_PAGE = { width: 700, height: 930 };

/** Boards for paper, each made as small as it must be to fit one page. @param {DayPlan} plan @param {number[]} blocks */
function layOutBoards(plan, blocks) {
  const mostRows = 64;
  const where = `${document.querySelector("h1")?.textContent} · ${document.querySelector(".scope")?.textContent?.split(" · ")[0]}`;
  const boards = blocks.map((index) => {
    const block = plan.blocks[index];
    const tables = dutiesOf(plan, block).length > mostRows ? 2 : 1;
    return fill(runningBoard(plan, block, () => false, tables), {}, [html("p", { class: "aside" }, where)]);
  });
  const holder = html("div", { id: "boards" }, boards.map((board) => html("div", { class: "board-page" }, board)));
  document.body.append(holder);
  // All are measured before any is changed, which takes one layout and not one for each.
  const zooms = boards.map((board) => Math.min(1, BOARD_PAGE.height / board.scrollHeight, BOARD_PAGE.width / board.scrollWidth));
  boards.forEach((board, i) => board.style.setProperty("zoom", String(zooms[i])));
  return holder;
}

/** Prints the running boards and nothing else. @param {DayPlan} plan @param {number[]} blocks */
function printBoards(plan, blocks) {
  document.getElementById("boards")?.remove();
  const holder = layOutBoards(plan, blocks);
  window.addEventListener("afterprint", () => holder.remove(), { once: true });
  window.print();
}
