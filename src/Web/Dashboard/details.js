// The tiles of a symbol's page, and its tables of forecasts and calibration.

/** @import { Detail, Horizon, Risk } from "./types.js" */
import { now } from "./connection.js";
import { element } from "./dom.js";
import * as format from "./format.js";
import { factRow, tile } from "./parts.js";
import { chanceOfSwitching, judgedReturn, regimeOf } from "./regime.js";

/** @param {Detail} detail */
export function figureTiles({ state, stale }) {
  if (state === undefined) {
    return [];
  }

  const { next } = state;
  const atLevel = next === undefined ? "Next" : `Next ${format.level(next.level)}`;
  const lastReturn = `Last return, ${format.age(state.time, now())} ago${stale ? " (stale)" : ""}`;
  return [
    tile("P(high volatility)", format.probability(state.high), regimeOf(state)),
    tile("Chance of switching", format.probability(chanceOfSwitching(state))),
    tile("Next volatility", format.percent(next?.volatility)),
    tile(`${atLevel} VaR`, format.percent(next?.valueAtRisk)),
    tile(`${atLevel} CTE`, format.percent(next?.cte)),
    tile(lastReturn, format.percent(judgedReturn(state), next?.volatility), stale ? "warning" : ""),
  ];
}

/**
 * The horizons, levels and upper tails that are configured. With none there are no rows, since the tiles say it all.
 * @param {Detail} detail
 */
export function forecastRows({ state }) {
  const next = state?.next;
  const hasMoreThanTiles = next?.horizons || next?.levels || next?.upper;
  if (next === undefined || !hasMoreThanTiles) {
    return [];
  }

  const horizons = [{ ...next, steps: 1 }, ...(next.horizons ?? [])];
  return horizons.flatMap((horizon) => horizonRows(horizon, next.level));
}

/**
 * @param {Horizon} horizon
 * @param {number} mainLevel The level of the figures that do not name their own.
 */
function horizonRows(horizon, mainLevel) {
  const heading = horizon.steps === 1 ? "Next return" : `Next ${horizon.steps} returns`;
  const rows = [
    element("tr", {}, element("th", { colSpan: 2 }, heading)),
    factRow("P(high volatility)", format.probability(horizon.high)),
  ];
  for (const risk of [horizon, ...(horizon.levels ?? [])]) {
    const level = risk.level ?? mainLevel;
    rows.push(riskRow(level, "lower", risk));
    if (risk.upper) {
      rows.push(riskRow(level, "upper", risk.upper));
    }
  }

  return rows;
}

/**
 * @param {number} level
 * @param {"lower" | "upper"} tail
 * @param {Risk} risk
 */
function riskRow(level, tail, risk) {
  const figures = `${format.percent(risk.valueAtRisk)}, ${format.percent(risk.cte)}`;
  return factRow(`${format.level(level)} ${tail} VaR, CTE`, figures);
}

/** @param {Detail} detail */
export function calibrationRows({ calibration }) {
  if (calibration === undefined) {
    return [factRow("No live forecast yet", "")];
  }

  const { level, forecasts, varBreaches, cteBreaches, zone } = calibration;
  const expected = (level * forecasts).toFixed(1);
  return [
    element("tr", {}, element("td", {}, "Basel zone"), zoneCell(zone)),
    factRow(`${format.level(level)} VaR breaches`, `${varBreaches}, of ${expected} expected`),
    factRow("CTE breaches", String(cteBreaches)),
    factRow("In the last", format.returns(forecasts)),
  ];
}

/** @param {string} zone */
function zoneCell(zone) {
  switch (zone) {
    case "red":
      return element("td", { className: "critical" }, "◆ Red: too many for chance");
    case "yellow":
      return element("td", { className: "warning" }, "▲ Yellow: high");
    default:
      return element("td", { className: "" }, "● Green");
  }
}
