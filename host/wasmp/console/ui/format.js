// Numbers and times as people read them.

export const SECOND = 1e9;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** @type {[name: string, nanoseconds: number][]} */
const UNITS = [
  ["d", DAY],
  ["h", HOUR],
  ["min", MINUTE],
  ["s", SECOND],
  ["ms", 1e6],
  ["µs", 1e3],
  ["ns", 1],
];

/**
 * The largest unit that goes into a time at least once.
 * @param {number} nanoseconds
 */
export function timeUnit(nanoseconds) {
  const [name, size] = UNITS.find((it) => it[1] <= Math.abs(nanoseconds)) ?? ["s", SECOND];
  return { name, size };
}

/**
 * A length of time: `1.5 h`.
 * @param {number} nanoseconds
 */
export function span(nanoseconds) {
  const { name, size } = timeUnit(nanoseconds);
  return `${Number((nanoseconds / size).toPrecision(4))} ${name}`;
}

/**
 * A time on a clock: `1d 06:00:00.000`.
 * @param {number} nanoseconds
 */
export function clock(nanoseconds) {
  const length = Math.abs(nanoseconds);
  const days = Math.floor(length / DAY);
  const time = new Date(Math.floor((length % DAY) / 1e6)).toISOString().slice(11, 23);
  return `${nanoseconds < 0 ? "−" : ""}${days ? `${days}d ` : ""}${time}`;
}

/**
 * A date of the API, to the second.
 * @param {string} text
 */
export function date(text) {
  return text.replace("T", " ").replace(/(\.\d+)?Z$/, "");
}

/**
 * A float, to seven digits.
 * @param {number} value
 */
export function float(value) {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(7));
  return size !== 0 && (size < 1e-4 || size >= 1e10) ? rounded.toExponential() : String(rounded);
}

/**
 * `1 model`, `10,000 models`.
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}
