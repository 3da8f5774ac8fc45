// The figures and tables of a symbol's page.

/** @import { Detail, Risk } from "./types.js" */
import { now } from "./connection.js";
import { element } from "./dom.js";
import * as format from "./format.js";
import { regimeOf, tile } from "./parts.js";

/** @param {string[]} cells */
function row(cells) {
  return element("tr", {}, ...cells.map((text) => element("td", {}, text)));
}

/** @param {number} level */
function levelText(level) {
  return `${format.significant(100 * level)}%`;
}

/** @param {Detail} detail */
export function figures({ state, stale }) {
  const level = state.next === undefined ? "" : `${levelText(state.next.level)} `;
  return [
    tile("P(high volatility)", format.probability(state.high), regimeOf(state)),
    tile("Chance of switching", format.probability(format.switching(state))),
    tile("Next volatility", format.percent(state.next?.volatility)),
    tile(`Next ${level}VaR`, format.percent(state.next?.valueAtRisk)),
    tile(`Next ${level}CTE`, format.percent(state.next?.cte)),
    tile(`Last return, ${format.age(state.time, now())} ago${stale ? " (stale)" : ""}`, format.percent(state.return, state.next?.volatility), stale ? "warning" : ""),
  ];
}

/**
 * @param {unknown} value
 * @returns {string}
 */
function parameterText(value) {
  if (Array.isArray(value)) {
    const count = value.flat(4).length;
    return count > 24 ? `${format.count(count)} values` : value.map(parameterText).join(Array.isArray(value[0]) ? "; " : ", ");
  }

  return typeof value === "number" ? format.significant(value) : typeof value === "string" ? value : Object.entries(value ?? {})
    .map(([name, part]) => (typeof part === "object" ? `${Object.keys(part).length} ${name}` : `${name} ${parameterText(part)}`)).join(", ");
}

/** @param {Detail} detail */
export function parameterRows({ parameters, adoptedAt }) {
  const rows = parameters === undefined ? [["None yet", ""]] : [
    ...Object.entries(parameters.parameters).flatMap(([name, value]) => (value instanceof Object && "model" in value
      ? Object.entries(value).filter(([part]) => part !== "model").map(([part, inner]) => [`${name} ${part}`, parameterText(inner)])
      : [[name, parameterText(value)]])),
    ["Version", `${parameters.version}${parameters.pinned ? ", pinned" : ""}`],
    ["In force since", adoptedAt === undefined ? "" : `${format.time(adoptedAt)} UTC`],
    ...(parameters.fit === undefined ? [["Fitted on", "not known"]] : [
      ["Fitted on", format.returns(parameters.fit.observations)],
      ["From", format.time(parameters.fit.from)],
      ["Through", format.time(parameters.fit.through)],
      ...parameters.fit.warnings.map((warning) => ["Note", warning]),
    ]),
  ];
  return rows.map(row);
}

/**
 * The horizons, levels and upper tails that are configured. With none, the tiles say it all.
 * @param {Detail} detail
 */
export function forecastRows({ state: { next } }) {
  if (next === undefined || !(next.horizons || next.levels || next.upper)) {
    return [];
  }

  /** @type {(side: string, risk: Risk, level: number) => string[]} */
  const line = (side, risk, level) => [`${levelText(level)} ${side} VaR, CTE`, `${format.percent(risk.valueAtRisk)}, ${format.percent(risk.cte)}`];
  return [{ ...next, steps: 1 }, ...(next.horizons ?? [])].flatMap((ahead) => [
    element("tr", {}, element("th", { colSpan: 2 }, ahead.steps === 1 ? "Next return" : `Next ${ahead.steps} returns`)),
    row(["P(high volatility)", format.probability(ahead.high)]),
    ...[ahead, ...(ahead.levels ?? [])].flatMap((risk) => [
      line("lower", risk, risk.level ?? next.level),
      ...(risk.upper ? [line("upper", risk.upper, risk.level ?? next.level)] : []),
    ]).map(row),
  ]);
}

/** @param {Detail} detail */
export function calibrationRows({ calibration }) {
  if (calibration === undefined) {
    return [row(["No live forecast yet", ""])];
  }

  const { level, forecasts, varBreaches, cteBreaches, zone } = calibration;
  const [className, verdict] = zone === "red" ? ["critical", "◆ Red: too many for chance"] : zone === "yellow" ? ["warning", "▲ Yellow: high"] : ["", "● Green"];
  return [
    element("tr", {}, element("td", {}, "Basel zone"), element("td", { className }, verdict)),
    row([`${levelText(level)} VaR breaches`, `${varBreaches}, of ${(level * forecasts).toFixed(1)} expected`]),
    row(["CTE breaches", String(cteBreaches)]),
    row(["In the last", format.returns(forecasts)]),
  ];
}
