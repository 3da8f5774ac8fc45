// A symbol's open bar: the move so far against the VaR and the CTE forecast for it, and the time to the close.

/** @import { Preview } from "./types.js" */
import { now } from "./connection.js";
import { element } from "./dom.js";
import * as format from "./format.js";
import { gauge } from "./gauge.js";
import { printBadges } from "./parts.js";
import { judgedReturn, regimeOf } from "./regime.js";

/**
 * The limits that the move is set against. For a rise they are those of the upper tail, where that is forecast.
 * @param {Preview} preview
 */
export function limitsAhead(preview) {
  const upper = preview.previous?.upper;
  return upper !== undefined && judgedReturn(preview) > 0 ? upper : preview.previous;
}

/**
 * A badge for the furthest limit that the move is past, if there is one.
 * @param {Preview} preview
 */
export function breachBadges(preview) {
  if (preview.cteBreach || preview.upperCteBreach) {
    return [element("span", { className: "badge critical" }, "◆ Past CTE")];
  }

  if (preview.varBreach || preview.upperVarBreach) {
    return [element("span", { className: "badge warning" }, "▲ Past VaR")];
  }

  return [];
}

/** @param {Preview} preview */
export function moveSoFar(preview) {
  return format.percent(judgedReturn(preview), preview.next?.volatility);
}

/**
 * A bar that has ended stays open while it waits for late ticks.
 * @param {Preview} preview
 * @param {(seconds: number) => string} asText
 */
export function timeToClose({ closesAt }, asText) {
  const seconds = (Date.parse(closesAt) - now()) / 1000;
  return seconds > 0 ? asText(seconds) : "closing";
}

/** Makes the card of a symbol's page, which is hidden until it has had an open bar to show. */
export function openBarCard() {
  return element("section", { className: "card wide open-bar", hidden: true });
}

/**
 * The content of that card. It keeps its shape between two bars, so that the page does not jump.
 * @param {Preview | undefined} preview
 */
export function openBarContent(preview) {
  const badges = preview ? [...breachBadges(preview), ...printBadges(preview)] : [];
  const heading = element("div", { className: "bar" }, element("h2", {}, "Open bar"), ...badges);
  const limits = preview && limitsAhead(preview);
  const tail = limits === preview?.previous ? "" : "Upper ";
  const figures = element(
    "dl",
    { className: "tiles" },
    figure("Log return so far", preview && moveSoFar(preview)),
    figure(`${tail}VaR of the bar`, format.percent(limits?.valueAtRisk)),
    figure(`${tail}CTE of the bar`, format.percent(limits?.cte)),
    figure("P(high) if it closed now", format.probability(preview?.high), regimeOf(preview)),
    figure("Closes in", preview && timeToClose(preview, format.duration)),
  );
  return [heading, figures, gaugeOrReason(preview)];
}

/**
 * @param {string} label
 * @param {string | undefined} value
 */
function figure(label, value, className = "") {
  return element("div", {}, element("dt", {}, label), element("dd", { className }, value ?? format.absent));
}

/** @param {Preview | undefined} preview */
function gaugeOrReason(preview) {
  if (preview === undefined) {
    return element("p", { className: "gauge muted" }, "The price has not moved since the last bar closed.");
  }

  if (preview.previous === undefined) {
    return element("p", { className: "gauge muted" }, "There is no forecast for this bar.");
  }

  return gauge(judgedReturn(preview), preview.previous);
}
