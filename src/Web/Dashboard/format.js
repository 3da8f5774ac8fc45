/** @import { State } from "./types.js" */

const absent = "–";

/** @param {number | undefined} value */
export function probability(value) {
  return value === undefined ? absent : `${(100 * value).toFixed(1)}%`;
}

/**
 * A return, with more decimals where its symbol's moves are as small as those of a short bar.
 * @param {number | undefined} value
 * @param {number | undefined} typical
 */
export function percent(value, typical = value) {
  return value === undefined ? absent : `${(100 * value).toFixed(typical && Math.abs(typical) < 0.001 ? 4 : 2).replace("-", "−")}%`;
}

/** @param {number} value */
export function count(value) {
  return value.toLocaleString("en");
}

/** @param {number} value */
export function returns(value) {
  return `${count(value)} ${value === 1 ? "return" : "returns"}`;
}

/** @param {number} value */
export function significant(value) {
  return String(Number(value.toPrecision(5)));
}

/**
 * In UTC, as on the topics. Midnight stands for a whole day.
 * @param {string} iso
 */
export function time(iso) {
  return iso.endsWith("T00:00:00Z") ? iso.slice(0, 10) : `${iso.slice(0, 10)} ${iso.slice(11, 19)}`;
}

/**
 * @param {string} iso
 * @param {number} now
 */
export function age(iso, now) {
  const seconds = Math.max(0, (now - Date.parse(iso)) / 1000);
  /** @type {[number, string][]} */
  const units = [[31_557_600, "y"], [86_400, "d"], [3600, "h"], [60, "min"]];
  const [size, name] = units.find(([length]) => seconds >= 2 * length) ?? [1, "s"];
  return `${Math.floor(seconds / size)} ${name}`;
}

/**
 * The chance that the next return is in another regime than this one, whichever this one is.
 * @param {State} state
 */
export function switching({ probabilities, transition }) {
  return transition?.reduce((sum, row, from) => sum + (probabilities?.[from] ?? 0) * (1 - row[from]), 0);
}
