// What a state says about its symbol's regime.

/** @import { State } from "./types.js" */

// A symbol counts as volatile when high volatility is at least as likely as not.
const volatileFrom = 0.5;

/**
 * The likelier regime, as a word that is also the CSS class of its colour.
 * @param {State} state
 */
export function regimeOf({ high }) {
  if (high === undefined) {
    return "warming";
  }

  return high >= volatileFrom ? "volatile" : "calm";
}

/**
 * The chance that the next return is in another regime than this one, whichever this one is.
 * @param {State} state
 */
export function chanceOfSwitching({ probabilities, transition }) {
  if (transition === undefined) {
    return undefined;
  }

  let chance = 0;
  for (const [regime, row] of transition.entries()) {
    const beingThere = probabilities?.[regime] ?? 0;
    const leaving = 1 - row[regime];
    chance += beingThere * leaving;
  }

  return chance;
}
