// What each of a symbol's charts plots.

/** @import { Point } from "./types.js" */
import * as format from "./format.js";

/**
 * @typedef {object} Plot
 * @property {string} name
 * @property {string} colour
 * @property {"bars" | "line" | "dashed" | "area" | "circle" | "diamond"} style Tells plots apart where colour does not.
 * @property {(point: Point) => number | undefined} value
 */

/** @typedef {{title: string, weight: number, text: (value: number) => string, max?: number, plots: Plot[]}} Panel */

/**
 * @param {Point} point
 * @param {number | undefined} limit
 */
function isBelow(point, limit) {
  return limit !== undefined && point.return < limit;
}

/** @type {Panel} */
const returns = {
  title: "Returns and their forecasts",
  weight: 2.4,
  text: format.percent,
  plots: [
    { name: "Return", colour: "muted", style: "bars", value: (point) => point.return },
    { name: "VaR", colour: "warning", style: "dashed", value: (point) => point.valueAtRisk },
    { name: "CTE", colour: "volatile", style: "line", value: (point) => point.cte },
    { name: "VaR breach", colour: "warning", style: "circle", value: (point) => (isBelow(point, point.valueAtRisk) && !isBelow(point, point.cte) ? point.return : undefined) },
    { name: "CTE breach", colour: "volatile", style: "diamond", value: (point) => (isBelow(point, point.cte) ? point.return : undefined) },
  ],
};

/** @type {Panel} */
const high = {
  title: "Probability of high volatility",
  weight: 1,
  text: format.probability,
  max: 1,
  plots: [{ name: "P(high)", colour: "volatile", style: "area", value: (point) => point.high }],
};

/** @type {Panel} */
const factor = {
  title: "Latent factor",
  weight: 1,
  text: (value) => value.toFixed(2),
  plots: [
    { name: "Factor", colour: "factor", style: "line", value: (point) => point.latent },
    { name: "Threshold", colour: "muted", style: "dashed", value: (point) => point.threshold },
  ],
};

/** @type {Panel} */
const transitions = {
  title: "Transition probabilities",
  weight: 1,
  text: format.probability,
  plots: [
    { name: "Calm to volatile", colour: "volatile", style: "line", value: (point) => point.lowToHigh },
    { name: "Volatile to calm", colour: "calm", style: "dashed", value: (point) => point.highToLow },
  ],
};

/**
 * @param {number} count
 * @returns {Panel}
 */
function regimes(count) {
  const colours = ["calm", "warning", "factor", "volatile"];
  return {
    title: "Regime probabilities",
    weight: 1,
    text: format.probability,
    max: 1,
    plots: Array.from({ length: count }, (_, regime) => ({
      name: `Regime ${regime}`,
      colour: colours[regime % colours.length],
      style: regime < colours.length ? "line" : "dashed",
      value: (/** @type {Point} */ point) => point.probabilities?.[regime],
    })),
  };
}

/**
 * A model without a latent factor shows its regimes in that place.
 * @param {Point[]} points
 */
export function panelsFor(points) {
  const count = points.findLast((point) => point.high !== undefined)?.probabilities?.length;
  return [returns, high, count === undefined ? factor : regimes(count), transitions];
}
