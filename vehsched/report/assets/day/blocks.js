// The section of the blocks: what to show of them, the search, and the block that is chosen.

const BLOCKS_ON_PAGE = 140;
const HOURS_IN_WINDOW = 6;

/** The whole day, and windows in which the bars have room for their labels. */
function hourWindows() {
  const step = HOURS_IN_WINDOW / 2;
  const first = Math.max(dayHours.from, 0);
  const count = dayHours.until - first > HOURS_IN_WINDOW ? Math.ceil((dayHours.until - first) / step) - 1 : 0;
  const starts = range(Math.min(count, 32)).map((i) => first + i * step);
  return [dayHours, ...starts.map((from) => ({ from, until: from + HOURS_IN_WINDOW }))];
}

/** The plans that can be set beside a step's, with their names. @param {DayPlan} plan @returns {[string, DayPlan][]} */
function versionsOf(plan) {
  /** @type {[string, DayPlan][]} */
  const versions = plan === day.plans[0] ? [["These blocks", plan]] : [["This step", plan], ["Today", day.plans[0]]];
  return day.published ? [...versions, ["Published blocks", day.published]] : versions;
}

/** The lists and the search box above the chart. @param {DayPlan} plan @param {() => void} onChange */
function blockFilters(plan, onChange) {
  const versions = versionsOf(plan);
  const routes = distinct(day.routes.map(({ name }) => name)).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const windows = hourWindows();
  /** @param {string} name @param {string[]} options */
  const list = (name, options) => fill(dropDown(options, onChange), { class: name }, []);
  const version = list("version", versions.map(([name]) => name));
  const fleet = list("fleet", ["All", ...day.fleets]);
  const route = list("route", ["All", ...routes]);
  const hours = list("hours", windows.map(({ from, until }, i) => (i === 0 ? "All" : `${timeOfDay(from * HOUR)} to ${timeOfDay(until * HOUR)}`)));
  const search = html("input", { type: "search", id: "find", placeholder: "Trip, train number, stop or time", size: 28 });
  search.addEventListener("input", onChange);
  const controls = html("div", { class: "controls" }, labelled("Find", search), versions.length > 1 && labelled("Show", version),
    day.fleets.length > 1 && labelled("Fleet", fleet), routes.length > 1 && labelled("Route", route), windows.length > 1 && labelled("Hours", hours));
  function read() {
    const found = tripTest(search.value);
    const fleetName = day.fleets[fleet.selectedIndex - 1];
    const routeName = routes[route.selectedIndex - 1];
    /** @param {PlannedTrip} trip */
    const lit = (trip) => (routeName === undefined || day.routes[trip.route].name === routeName) &&
      (fleetName === undefined || day.routes[trip.route].fleet === fleet.selectedIndex - 1) && found(trip);
    const [name, shown] = versions[version.selectedIndex];
    const filter = [fleetName, routeName && `route ${routeName}`, search.value.trim() && `“${search.value.trim()}”`].filter(Boolean).join(", ");
    return { name, filter, plan: shown, hours: windows[hours.selectedIndex], lit };
  }
  return { controls, read };
}

/** Lets a click, Enter or the arrow keys choose a row. @param {HTMLElement} holder @param {(block: number) => void} choose */
function listenForBlocks(holder, choose) {
  /** @param {EventTarget | null} target */
  const rowAt = (target) => (target instanceof Element ? target.closest(".block") : null);
  holder.addEventListener("click", ({ target }) => {
    const row = rowAt(target);
    if (row) choose(Number(row.getAttribute("data-block")));
  });
  holder.addEventListener("keydown", (event) => {
    const rows = [...holder.querySelectorAll(".block")];
    const from = rowAt(event.target);
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: 0, " ": 0 }[event.key];
    if (!from || step === undefined) return;
    event.preventDefault();
    const row = /** @type {SVGElement} */ (rows[clamp(rows.indexOf(from) + step, 0, rows.length - 1)]);
    choose(Number(row.getAttribute("data-block")));
    row.focus();
  });
}

/** @param {DayPlan} plan */
function blocksSection(plan) {
  const chart = html("div", { id: "block-chart" });
  const board = html("div", { id: "board" });
  const filters = blockFilters(plan, refilter);
  let view = filters.read();
  /** The blocks that pass the filters, by index. @type {number[]} */
  let blocks = [];
  let page = 0;
  let chosen = 0;

  function refilter() {
    view = filters.read();
    blocks = range(view.plan.blocks.length).filter((i) => view.plan.blocks[i].trips.some((trip) => view.lit(tripIn(view.plan, trip))));
    page = 0;
    chosen = blocks[0];
    drawChart(false);
    choose(chosen);
  }

  function pager() {
    const pages = chunks(range(blocks.length), BLOCKS_ON_PAGE).map((rows) => `${rows[0] + 1} to ${last(rows) + 1}`);
    const list = fill(dropDown(pages, (index) => {
      choose(blocks[index * BLOCKS_ON_PAGE]);
      /** @type {HTMLElement | null} */ (chart.querySelector("select.page"))?.focus();
    }), { class: "page" }, []);
    list.selectedIndex = page;
    return pages.length > 1 && labelled("Rows", list);
  }

  /** The screen has a page of rows at a time, to stay quick. Paper and a saved chart have all. @param {boolean} whole */
  function drawChart(whole) {
    const rows = whole ? blocks : blocks.slice(page * BLOCKS_ON_PAGE, (page + 1) * BLOCKS_ON_PAGE);
    const count = view.filter ? `${grouped(blocks.length)} of ${counted(view.plan.blocks.length, "block")}, with ${view.filter}` : counted(blocks.length, "block");
    chart.replaceChildren(figure(`${view.name}: ${count}`, blockSheets(view, rows), {
      legend: blockLegend(view.plan), contents: counted(rows.length, "block"), controls: [pager()], whole: () => blockSheets(view, blocks),
    }));
    markChosen();
  }

  function markChosen() {
    for (const row of chart.querySelectorAll(".block")) {
      const isChosen = row.getAttribute("data-block") === String(chosen);
      fill(row, { "aria-pressed": String(isChosen), tabindex: isChosen ? 0 : -1 }, []);
    }
  }

  /** @param {number | undefined} block */
  function choose(block) {
    if (block === undefined) {
      board.replaceChildren(html("p", { class: "aside" }, "No trip matches. Try one word, such as a stop's name, or a time as 07:42."));
      return;
    }
    chosen = block;
    const itsPage = Math.floor(blocks.indexOf(block) / BLOCKS_ON_PAGE);
    if (itsPage !== page) {
      page = itsPage;
      drawChart(false);
    }
    markChosen();
    const hadFocus = board.contains(document.activeElement);
    const list = fill(dropDown(blocks.map((i) => view.plan.blocks[i].id), (i) => choose(blocks[i])), { class: "block-list" }, []);
    list.selectedIndex = blocks.indexOf(block);
    board.replaceChildren(
      html("div", { class: "controls" }, labelled("Block", list),
        button("Print this running board", () => printBoards(view.plan, [block])),
        blocks.length > 1 && button(`Print all ${grouped(blocks.length)}`, () => printBoards(view.plan, blocks))),
      runningBoard(view.plan, view.plan.blocks[block], view.filter ? view.lit : () => false, 1));
    if (hadFocus) list.focus();
    const match = /** @type {HTMLElement | null} */ (board.querySelector("tr.lit"));
    if (match) board.querySelector(".duties")?.scrollTo(0, match.offsetTop - 80);
  }

  listenForBlocks(chart, choose);
  refilter();
  return section("blocks", "Blocks", ["Each row is one vehicle's day.", hint("Choose a row to see its trips below the chart.")],
    filters.controls, redrawnForPaper(chart, drawChart), fill(board, { class: "screen-only" }, []),
    paperNote("The running boards are printed apart, with the buttons below this chart on the screen."));
}
