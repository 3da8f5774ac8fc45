// What each of a symbol's charts plots.

/** @import { Point } from "./types.js" */
import * as format from "./format.js";
import { judgedReturn } from "./regime.js";

/** @typedef {"circle" | "diamond" | "emptyTriangle" | "emptyRect"} Marker */

/**
 * One series of a chart.
 * @typedef {object} Plot
 * @property {string} name
 * @property {string} colour The name of a colour in theme.css.
 * @property {"bars" | "line" | "dashed" | "area" | Marker} style Tells plots apart where colour does not.
 * @property {(point: Point) => number | undefined} value Gives nothing where the plot has a gap.
 */

/**
 * One of the stacked charts.
 * @typedef {object} Panel
 * @property {string} title
 * @property {number} weight Its height, relative to the other panels.
 * @property {(value: number) => string} text Formats a value for the axis and the tooltip.
 * @property {number} [max] The top of the axis, if that is fixed.
 * @property {Plot[]} plots
 */

const regimeColours = ["calm", "warning", "factor", "volatile"];

/**
 * @param {Point} point
 * @param {number | undefined} limit
 */
function isBelow(point, limit) {
  return limit !== undefined && judgedReturn(point) < limit;
}

/**
 * A return that breaches the CTE as well gets only that mark.
 * @param {Point} point
 */
function varBreach(point) {
  const breachesOnlyVar = isBelow(point, point.valueAtRisk) && !isBelow(point, point.cte);
  return breachesOnlyVar ? judgedReturn(point) : undefined;
}

/** @param {Point} point */
function cteBreach(point) {
  return isBelow(point, point.cte) ? judgedReturn(point) : undefined;
}

/** @type {Panel} */
const returns = {
  title: "Returns and their forecasts",
  weight: 2.4,
  text: format.percent,
  plots: [
    { name: "Return", colour: "muted", style: "bars", value: judgedReturn },
    { name: "VaR", colour: "warning", style: "dashed", value: (point) => point.valueAtRisk },
    { name: "CTE", colour: "volatile", style: "line", value: (point) => point.cte },
    { name: "VaR breach", colour: "warning", style: "circle", value: varBreach },
    { name: "CTE breach", colour: "volatile", style: "diamond", value: cteBreach },
  ],
};

/** @type {Plot[]} */
const printMarks = [
  {
    name: "Suspect",
    colour: "factor",
    style: "emptyTriangle",
    value: (point) => (point.suspect ? judgedReturn(point) : undefined),
  },
  { name: "Healed", colour: "calm", style: "emptyRect", value: (point) => point.netReturn },
];

/**
 * The marks of bad prints are rare, so the legend has them only where a point does.
 * @param {Point[]} points
 * @returns {Panel}
 */
function markedReturns(points) {
  const inUse = printMarks.filter((plot) => points.some((point) => plot.value(point) !== undefined));
  return { ...returns, plots: [...returns.plots, ...inUse] };
}

/** @type {Panel} */
const highVolatility = {
  title: "Probability of high volatility",
  weight: 1,
  text: format.probability,
  max: 1,
  plots: [{ name: "P(high)", colour: "volatile", style: "area", value: (point) => point.high }],
};

/** @type {Panel} */
const latentFactor = {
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
  return {
    title: "Regime probabilities",
    weight: 1,
    text: format.probability,
    max: 1,
    plots: Array.from({ length: count }, (_, regime) => regimePlot(regime)),
  };
}

/**
 * When the colours run out, they come round again as dashed lines.
 * @param {number} regime
 * @returns {Plot}
 */
function regimePlot(regime) {
  return {
    name: `Regime ${regime}`,
    colour: regimeColours[regime % regimeColours.length],
    style: regime < regimeColours.length ? "line" : "dashed",
    value: (point) => point.probabilities?.[regime],
  };
}

/**
 * The panels from top to bottom. A model without a latent factor shows its regimes in that place.
 * @param {Point[]} points
 */
export function panelsFor(points) {
  // The server sends each regime's probability only where there is no latent factor.
  const lastWithFigures = points.findLast((point) => point.high !== undefined);
  const regimeCount = lastWithFigures?.probabilities?.length;
  const modelPanel = regimeCount === undefined ? latentFactor : regimes(regimeCount);
  return [markedReturns(points), highVolatility, modelPanel, transitions];
}
