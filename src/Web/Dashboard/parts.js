// The small pieces from which the pages are built.

/** @import { Alert, State } from "./types.js" */
import { element } from "./dom.js";
import * as format from "./format.js";
import { regimeOf } from "./regime.js";

const regimeLabels = { warming: "○ Warming", volatile: "▲ Volatile", calm: "● Calm" };

/** @type {Record<string, string>} */
const severityLabels = { critical: "◆ Critical", warning: "▲ Warning", info: "● Info" };

/** @param {State | undefined} state */
export function regimeBadge(state) {
  const regime = regimeOf(state);
  return element("span", { className: `badge ${regime}` }, regimeLabels[regime]);
}

/**
 * A badge for a return that may be a bad print, or that has taken one back.
 * @param {State | undefined} state
 */
export function printBadges(state) {
  if (state?.suspect) {
    const title = "The return is so large that it may be a wrong price or a split";
    return [element("span", { className: "badge warning", title }, "? Suspect")];
  }

  if (state?.healed) {
    const title = "A bad print was taken back, and the two returns count as one";
    return [element("span", { className: "badge muted", title }, "✓ Healed")];
  }

  return [];
}

/**
 * @param {string} symbol
 * @param {string} text
 */
export function symbolLink(symbol, text) {
  const query = new URLSearchParams({ symbol });
  return element("a", { href: `#${query}` }, text);
}

/**
 * One large figure under its label.
 * @param {string} label
 * @param {string} value
 */
export function tile(label, value, className = "") {
  return element("div", { className: "card" }, element("dt", {}, label), element("dd", { className }, value));
}

/**
 * @param {string} title
 * @param {Node[]} content
 */
export function card(title, ...content) {
  return element("section", { className: "card" }, element("h2", {}, title), ...content);
}

/**
 * A row of a table with two columns.
 * @param {string} label
 * @param {string} value
 */
export function factRow(label, value) {
  return element("tr", {}, element("td", {}, label), element("td", {}, value));
}

/** @param {Alert[]} alerts */
export function alertItems(alerts) {
  if (alerts.length === 0) {
    return [element("li", { className: "muted" }, "No alerts yet.")];
  }

  const withdrawnIds = new Set(alerts.flatMap((alert) => alert.withdraws ?? []));
  return alerts.map((alert) => alertItem(alert, withdrawnIds.has(alert.id)));
}

/** @param {string} severity */
function severityLabel(severity) {
  // The severity comes from a topic, so only a known one may become a CSS class.
  const className = severity in severityLabels ? severity : "";
  return element("b", { className }, severityLabels[severity] ?? severity);
}

/**
 * @param {Alert} alert
 * @param {boolean} isWithdrawn Whether its move has turned out to be a bad print.
 */
function alertItem({ severity, time, symbol, message }, isWithdrawn) {
  const heading = element(
    "div",
    {},
    isWithdrawn ? element("b", {}, "✕ Withdrawn") : severityLabel(severity),
    element("span", { className: "muted" }, `${format.time(time)} UTC`),
  );
  return element("li", { className: isWithdrawn ? "muted" : "" }, heading, symbolLink(symbol, message));
}
