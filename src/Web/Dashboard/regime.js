// What a state says about its symbol's regime.

/** @import { State } from "./types.js" */

// A symbol counts as volatile when high volatility is at least as likely as not.
const volatileFrom = 0.5;

/**
 * The likelier regime, as a word that is also the CSS class of its colour.
 * @param {State | undefined} state
 */
export function regimeOf(state) {
  if (state?.high === undefined) {
    return "warming";
  }

  return state.high >= volatileFrom ? "volatile" : "calm";
}

/**
 * The chance that the next return is in another regime than this one, whichever this one is.
 * @param {State | undefined} state
 */
export function chanceOfSwitching(state) {
  if (state?.transition === undefined) {
    return undefined;
  }

  let chance = 0;
  for (const [regime, row] of state.transition.entries()) {
    const beingThere = state.probabilities?.[regime] ?? 0;
    const leaving = 1 - row[regime];
    chance += beingThere * leaving;
  }

  return chance;
}

/**
 * The return that the figures go by. Where a bad print was taken back, that is the sum of the two returns.
 * @param {{return: number, netReturn?: number}} state
 */
export function judgedReturn(state) {
  return state.netReturn ?? state.return;
}
