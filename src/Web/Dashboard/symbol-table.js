// The overview's table of symbols.

/** @import { Row } from "./types.js" */
import { now } from "./connection.js";
import { element, svgElement, update } from "./dom.js";
import * as format from "./format.js";
import { regimeBadge, symbolLink } from "./parts.js";
import { chanceOfSwitching, regimeOf } from "./regime.js";

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {string} hint
 * @property {boolean} [optional] A narrow window leaves the column out.
 * @property {(row: Row) => Node | string} cell
 */

// The rows keep their order for this long after the pointer has moved over them, so that a click finds its row.
const holdOrderMs = 1500;

// A sparkline's height in its own units. The line keeps one unit clear of each edge.
const sparklineHeight = 20;

/** @type {Column[]} */
const columns = [
  {
    title: "Symbol",
    hint: "Most at risk first",
    cell: ({ state }) => symbolLink(state.symbol, state.symbol),
  },
  {
    title: "Regime",
    hint: "The likelier regime at the last return",
    cell: ({ state }) => regimeBadge(state),
  },
  {
    title: "P(high)",
    hint: "The probability of high volatility at the last return",
    cell: ({ state }) => format.probability(state.high),
  },
  {
    title: "Recent P(high)",
    hint: "From 0 to 100%, over the last 60 returns",
    optional: true,
    cell: sparklineCell,
  },
  {
    title: "Switch",
    hint: "The chance that the regime changes at the next return",
    cell: ({ state }) => format.probability(chanceOfSwitching(state)),
  },
  {
    title: "Return",
    hint: "The last log return",
    optional: true,
    cell: ({ state }) => format.percent(state.return, state.next?.volatility),
  },
  {
    title: "VaR",
    hint: "The forecast value at risk of the next return",
    optional: true,
    cell: ({ state }) => format.percent(state.next?.valueAtRisk),
  },
  {
    title: "CTE",
    hint: "The expected next return, should it fall below the VaR",
    cell: ({ state }) => format.percent(state.next?.cte),
  },
  {
    title: "Age",
    hint: "The time since the last return",
    cell: ageCell,
  },
];

/** Makes the table, which is hidden while it has no rows. */
export function createSymbolTable() {
  const head = element("thead", {}, element("tr", {}, ...columns.map(headerCell)));
  const body = element("tbody");
  const table = element("table", { className: "symbols", hidden: true }, head, body);

  let pointerMovedAt = 0;
  body.addEventListener("pointermove", () => {
    pointerMovedAt = Date.now();
  });

  /** @param {Row[]} rows */
  function show(rows) {
    const holdsOrder = Date.now() - pointerMovedAt < holdOrderMs;
    const ordered = holdsOrder ? inPresentOrder(rows, body) : rows;
    update(body, ordered.map(tableRow));
    table.hidden = rows.length === 0;
  }

  return { element: table, show };
}

/**
 * Sorts the rows as the table has them, with any new symbols at the end.
 * @param {Row[]} rows
 * @param {HTMLTableSectionElement} body
 */
function inPresentOrder(rows, body) {
  const present = [...body.rows].map((row) => row.cells[0].textContent);

  /** @param {Row} row */
  function placeOf(row) {
    const index = present.indexOf(row.state.symbol);
    return index < 0 ? present.length : index;
  }

  return rows.toSorted((a, b) => placeOf(a) - placeOf(b));
}

/** @param {Column} column */
function classOf(column) {
  return column.optional ? "optional" : "";
}

/** @param {Column} column */
function headerCell(column) {
  return element("th", { title: column.hint, className: classOf(column) }, column.title);
}

/** @param {Row} row */
function tableRow(row) {
  const cells = columns.map((column) => element("td", { className: classOf(column) }, column.cell(row)));
  return element("tr", {}, ...cells);
}

/** @param {Row} row */
function ageCell({ state, stale }) {
  const age = format.age(state.time, now());
  if (stale) {
    return element("span", { className: "warning" }, `Stale ${age}`);
  }

  return element("span", { className: "muted" }, age);
}

/** @param {Row} row */
function sparklineCell({ state, sparkline }) {
  if (state.high === undefined) {
    return element("span", { className: "muted", title: state.reason }, `${format.returns(state.sequence)} so far`);
  }

  const yOf = (/** @type {number} */ probability) => sparklineHeight - 1 - (sparklineHeight - 2) * probability;
  const points = sparkline.map((probability, x) => `${x},${yOf(probability).toFixed(1)}`).join(" ");
  const lastX = Math.max(0, sparkline.length - 1);
  const area = svgElement("path", { d: `M0,${sparklineHeight} ${points} ${lastX},${sparklineHeight}` });
  const line = svgElement("polyline", { points });
  const attributes = {
    class: `sparkline ${regimeOf(state)}`,
    viewBox: `0 0 ${Math.max(1, lastX)} ${sparklineHeight}`,
    preserveAspectRatio: "none",
    "aria-hidden": "true",
  };
  return svgElement("svg", attributes, area, line);
}
