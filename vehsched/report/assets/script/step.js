// One step of the staircase, before and after.

const TODAY_COLOUR = "#aab3bd";

/** @param {Saving} step @returns {(Child | Child[])[]} */
function stepDetails(step) {
  const { todayVehicles, travelMinutes } = theAdvice();
  const lines = distinct(Object.keys(step.shifts).map((trip) => routeOf(data.trips[Number(trip)]).line))
    .sort((a, b) => Number(data.lines[a].empty ?? false) - Number(data.lines[b].empty ?? false));
  const holder = html("div", { class: "entries" });
  let current = 0;
  /** @param {boolean} all */
  function drawLines(all) {
    holder.replaceChildren(...(all ? lines : lines.slice(current, current + 1)).map((line) =>
      html("div", { class: "entry" }, diagramRoutes(line).map((route) => changeDiagram(route, step)), changedMinutes(line, step))));
  }
  /** @param {number} option */
  function showLine(option) {
    current = option;
    drawLines(false);
  }
  drawLines(false);
  return [
    html("h3", {}, `From ${grouped(todayVehicles)} to ${counted(step.vehicles, "vehicle")}`),
    sentences(step.changes),
    travelMinutes > 0 && html("p", {},
      `Travel time goes from ${grouped(travelMinutes)} to ${grouped(step.travelMinutes)} passenger minutes a period (${travelChange(step)}).`),
    lines.length > 1 && html("div", { class: "controls" }, labelled("Changed line", dropDown(lines.map((line) => lineTitle(data.lines[line])), showLine))),
    redrawnForPaper(holder, drawLines),
    html("h3", {}, `Turns that change: ${grouped(step.turns.length)}`),
    step.turns.length > 0 && fill(changedTurns(step), { id: "changed-turns" }, []),
    html("h3", {}, `Connections whose wait changes: ${grouped(step.connections.length)}`),
    step.connections.length > 0 && fill(changedWaits(step), { id: "changed-waits" }, []),
  ];
}

/** Today's times of a trip, and those in a step. @param {number} trip @param {Saving} [step] */
const timesIn = (trip, step) => theAdvice().today[trip].map((time, event) => time + (step?.shifts[trip]?.[event] ?? 0));

/** @param {number} units */
const signedDuration = (units) => (units > 0 ? "+" : "") + duration(units);

/** A route with all trips on its tracks, and faint behind those that move, where they run today. @param {Route} route @param {Saving} step */
function changeDiagram(route, step) {
  const { top, heights, left, x } = diagramFrame(route, 1);
  /** @param {Saving} [state] */
  const drawn = (state) => stretchesOn(route, (trip) => timesIn(trip, state)).map(({ trip, index, points }) => ({
    trip, moves: index in step.shifts, pieces: wrapped(points, 1).map((piece) => piece.map(([time, at]) => /** @type {Point} */ ([x(time), between(heights, at)]))),
  }));
  const looks = {
    today: { stroke: TODAY_COLOUR, "stroke-width": 2.8, "stroke-dasharray": "5 3" },
    moved: { stroke: ACCENT, "stroke-width": 2.8, "stroke-linejoin": "round" },
    staying: { stroke: MUTED, "stroke-width": 1 },
  };
  const after = drawn(step).sort((a, b) => Number(a.moves) - Number(b.moves));
  const room = new Room({ left, top: top - 2, right: WIDTH - 22, bottom: last(heights) + 2 });
  const before = drawn().filter(({ moves }) => moves);
  for (const piece of [...after, ...before].flatMap(({ pieces }) => pieces)) piece.slice(1).forEach((point, i) => room.cross(piece[i], point, 0));
  const labels = [...after].reverse().flatMap(({ trip, moves, pieces }) => pieces.map((piece) => pieceTag(trip, moves, piece, room, moves ? ACCENT : MUTED)));
  const title = `${data.lines[route.line].label} · ${routeName(route)}, before and after (${clockUnits()})`;
  return figure(title, [sheet(last(heights) + 12, title, singleTracks(route, heights, left), clockGrid(x, top, last(heights), 1), stopAxis(route, heights, left),
    before.map(({ pieces }) => path(pieces, { class: "before", ...looks.today })),
    after.map(({ trip, moves, pieces }) => fill(path(pieces, moves ? { class: "after", ...looks.moved } : looks.staying), {}, [tooltip(lineOf(trip).id)])), labels)],
  { legend: legend([[segment([0, 0], [26, 0], looks.moved), "New times"], [segment([0, 0], [26, 0], looks.today), "Today"],
    [segment([0, 0], [26, 0], looks.staying), "Trips that do not move"]]) });
}

/** The times of a line that change, a table for each direction. @param {number} line @param {Saving} step */
function changedMinutes(line, step) {
  const shift = (/** @type {Child} */ words = null) => html("td", { class: "event shift" }, words);
  const tables = data.lines[line].routes.map((index) => data.routes[index]).map((route) => {
    const trips = route.trips.filter((trip) => trip in step.shifts);
    /** @param {number} event */
    const cells = (event) => {
      const shifts = distinct(trips.map((trip) => step.shifts[trip]?.[event] ?? 0));
      if (event < 0 || event >= 2 * route.tracks.length) return [html("td"), html("td"), shift()];
      /** @param {Saving} [state] */
      const times = (state) => trips.map((trip) => clock(timesIn(trip, state)[event])).join(" ");
      const moved = shifts.some((shift) => shift !== 0);
      return [html("td", { class: "number event" }, times()), html("td", { class: moved ? "number moved" : "number event" }, times(step)),
        shift(moved && shifts.map(signedDuration).join(", "))];
    };
    const head = (/** @type {string} */ name) => html("th", { scope: "col", class: "number" }, name);
    return trips.length > 0 && html("table", {}, html("caption", {}, `${data.lines[line].label} · ${routeName(route)}`),
      html("thead", {}, html("tr", {}, html("th", { scope: "col" }, "Stop"), head("Arrives"), head("new"), shift(), head("Leaves"), head("new"), shift())),
      html("tbody", {}, route.stops.map((stop, i) =>
        html("tr", {}, html("th", { scope: "row", class: route.passes.includes(i) ? "pass" : undefined }, data.stops[stop].name), cells(2 * i - 1), cells(2 * i)))));
  });
  return html("div", { class: "timetables" }, tables);
}

/** @param {Saving} step */
function changedTurns(step) {
  /** @param {number} trip @param {Saving} [state] */
  const arrival = (trip, state) => clock(last(timesIn(trip, state)));
  /** @param {number} trip @param {Saving} [state] */
  const departure = (trip, state) => `${lineOf(data.trips[trip]).label} at ${clock(timesIn(trip, state)[0])}`;
  /** @param {ChangedTurn} turn */
  const rank = (turn) => 4 * Number(turn.new) + 2 * Number(turn.tight) + Number(turn.trips[1] !== turn.trips[2]);
  return listing([...step.turns].sort((a, b) => rank(b) - rank(a)), [
    { head: "At", cell: ({ trips }) => destinationOf(routeOf(data.trips[trips[0]])) },
    { head: "Line", cell: ({ trips }) => lineOf(data.trips[trips[0]]).label },
    { head: "Arrives today", number: true, cell: ({ trips }) => arrival(trips[0]) },
    { head: "and forms", cell: ({ trips }) => departure(trips[1]) },
    { head: "after", number: true, cell: (turn) => duration(turn.before) },
    { head: "Arrives then", number: true, cell: ({ trips }) => arrival(trips[0], step) },
    { head: "and forms", cell: ({ trips }) => departure(trips[2], step) },
    { head: "after", number: true, cell: (turn) => duration(turn.after) },
    { head: "To spare", number: true, cell: (turn) => duration(turn.spare) },
    { head: "Remark", cell: (turn) => [turn.new && "new ", turn.tight && html("span", { class: "broken" }, "tight")] },
  ]);
}

/** @param {Saving} step */
function changedWaits(step) {
  /** @param {number} route */
  const label = (route) => data.lines[data.routes[route].line].label;
  return listing([...step.connections].sort((a, b) => Number(b.lost) - Number(a.lost)), [
    { head: "At", cell: (wait) => data.stops[wait.at].name },
    { head: "From", cell: ({ routes }) => `${label(routes[0])} from ${originOf(data.routes[routes[0]])}` },
    { head: "To", cell: ({ routes }) => `${label(routes[1])} to ${destinationOf(data.routes[routes[1]])}` },
    { head: "Wait today", number: true, cell: (wait) => duration(wait.before) },
    { head: "New wait", number: true, cell: (wait) => duration(wait.after) },
    { head: "Change", cell: (wait) => (wait.lost ? html("span", { class: "broken" }, "lost") : signedDuration(wait.after - wait.before)) },
  ]);
}
