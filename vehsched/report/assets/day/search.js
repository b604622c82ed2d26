// Finding trips by their number, route, stops or time.

/** Letters without their case and accents. @param {string} name */
const plainLetters = (name) => name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

const TIME_OF_DAY = /^(\d{1,2})[:.h](\d\d)$/;

/** @type {string[] | null} */
let patternTexts = null;

/** @param {PlannedTrip} trip */
function stopsText(trip) {
  patternTexts ??= day.patterns.map((stops) => plainLetters(stops.map((stop) => day.stops[stop]).join("\n")));
  return patternTexts[trip.pattern];
}

/** Whether a trip answers to one word. A number must be whole, so that 12 does not find 1207. @param {string} word */
function wordTest(word) {
  const time = word.match(TIME_OF_DAY);
  if (time) {
    const minute = Number(time[1]) * HOUR + Number(time[2]) * 60;
    // A day's times go on past 24:00.
    return (/** @type {PlannedTrip} */ trip) => [minute, minute + 24 * HOUR].some((start) => trip.departure < start + 60 && trip.arrival >= start);
  }
  const whole = /^\d+$/.test(word) ? new RegExp(`(^|\\D)0*${word}($|\\D)`) : null;
  /** @param {string} name */
  const has = (name) => (whole ? whole.test(name) : name.includes(word));
  return (/** @type {PlannedTrip} */ trip) => has(plainLetters(`${trip.name ?? ""}\n${day.routes[trip.route].name}`)) || has(stopsText(trip)) ||
    // IDs hold all sorts of numbers, so a short word must be all of one.
    (word.length > 3 ? has(plainLetters(trip.id)) : plainLetters(trip.id) === word);
}

/** A trip must answer to every word of a query, so an empty one finds all. @param {string} query */
function tripTest(query) {
  const tests = plainLetters(query).split(/\s+/).filter(Boolean).map(wordTest);
  return (/** @type {PlannedTrip} */ trip) => tests.every((test) => test(trip));
}
