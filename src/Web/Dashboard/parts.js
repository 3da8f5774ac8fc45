// Pieces that both pages show.

/** @import { Alert, State } from "./types.js" */
import { element } from "./dom.js";
import * as format from "./format.js";

/** @param {State} state */
export function regimeOf({ high }) {
  return high === undefined ? "warming" : high >= 0.5 ? "volatile" : "calm";
}

/** @param {State} state */
export function badge(state) {
  const regime = regimeOf(state);
  return element("span", { className: `badge ${regime}` }, { warming: "○ Warming", volatile: "▲ Volatile", calm: "● Calm" }[regime]);
}

/**
 * @param {string} symbol
 * @param {string} text
 */
export function link(symbol, text) {
  return element("a", { href: `#${new URLSearchParams({ symbol })}` }, text);
}

/**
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

/** @param {Alert[]} alerts */
export function alertItems(alerts) {
  /** @type {Record<string, string>} */
  const labels = { critical: "◆ Critical", warning: "▲ Warning", info: "● Info" };
  const items = alerts.map((alert) => element(
    "li",
    {},
    element("div", {}, element("b", { className: alert.severity in labels ? alert.severity : "" }, labels[alert.severity] ?? alert.severity), element("span", { className: "muted" }, `${format.time(alert.time)} UTC`)),
    link(alert.symbol, alert.message),
  ));
  return items.length > 0 ? items : [element("li", { className: "muted" }, "No alerts yet.")];
}
