// The overview's table of symbols.

/** @import { Row } from "./types.js" */
import { now } from "./connection.js";
import { element, svgElement, update } from "./dom.js";
import * as format from "./format.js";
import { breachBadges, limitsAhead, moveSoFar, timeToClose } from "./open-bar.js";
import { printBadges, regimeBadge, symbolLink } from "./parts.js";
import { chanceOfSwitching, judgedReturn, regimeOf } from "./regime.js";

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {string} hint
 * @property {string} [className] A narrow window leaves out an "optional" column, and a "minor" one beside open bars.
 * @property {boolean} [ofOpenBar] The column is there only once the table has had an open bar.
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
    cell: ({ symbol }) => symbolLink(symbol, symbol),
  },
  {
    title: "Regime",
    hint: "The likelier regime at the last return",
    cell: ({ state }) => stack(regimeBadge(state), ...printBadges(state)),
  },
  {
    title: "P(high)",
    hint: "The probability of high volatility at the last return",
    className: "minor",
    cell: ({ state }) => format.probability(state?.high),
  },
  {
    title: "Recent P(high)",
    hint: "From 0 to 100%, over the last 60 returns",
    className: "optional",
    cell: sparklineCell,
  },
  {
    title: "Switch",
    hint: "The chance that the regime changes at the next return",
    className: "minor",
    cell: ({ state }) => format.probability(chanceOfSwitching(state)),
  },
  {
    title: "Return",
    hint: "The last log return",
    className: "optional",
    cell: ({ state }) => format.percent(state && judgedReturn(state), state?.next?.volatility),
  },
  {
    title: "Open bar",
    hint: "The log return so far of the bar that is open",
    ofOpenBar: true,
    cell: ({ preview }) => (preview ? stack(moveSoFar(preview), ...breachBadges(preview)) : ""),
  },
  {
    title: "VaR",
    hint: "The forecast value at risk of the next return",
    className: "optional",
    cell: (row) => format.percent(limitsOf(row)?.valueAtRisk),
  },
  {
    title: "CTE",
    hint: "The expected next return, should it fall below the VaR",
    cell: (row) => format.percent(limitsOf(row)?.cte),
  },
  {
    title: "Closes in",
    hint: "The time until the open bar closes",
    ofOpenBar: true,
    cell: ({ preview }) => (preview ? timeToClose(preview, format.roughDuration) : ""),
  },
  {
    title: "Age",
    hint: "The time since the last return",
    cell: ageCell,
  },
];

/** Makes the table, which is hidden while it has no rows. */
export function createSymbolTable() {
  const head = element("thead");
  const body = element("tbody");
  const table = element("table", { className: "symbols", hidden: true }, head, body);

  let pointerMovedAt = 0;
  body.addEventListener("pointermove", () => {
    pointerMovedAt = Date.now();
  });

  /**
   * The columns of open bars stay once they have come, so that the table does not jump each time the bars close.
   * @param {Row[]} rows
   */
  function columnsFor(rows) {
    if (rows.some((row) => row.preview !== undefined)) {
      table.classList.add("with-open-bars");
    }

    return table.classList.contains("with-open-bars") ? columns : columns.filter((column) => !column.ofOpenBar);
  }

  /** @param {Row[]} rows */
  function show(rows) {
    const holdsOrder = Date.now() - pointerMovedAt < holdOrderMs;
    const ordered = holdsOrder ? inPresentOrder(rows, body) : rows;
    const shown = columnsFor(rows);
    update(head, [element("tr", {}, ...shown.map(headerCell))]);
    update(
      body,
      ordered.map((row) => tableRow(row, shown)),
    );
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
    const index = present.indexOf(row.symbol);
    return index < 0 ? present.length : index;
  }

  return rows.toSorted((a, b) => placeOf(a) - placeOf(b));
}

/** @param {Column} column */
function classOf(column) {
  return column.className ?? "";
}

/** @param {Column} column */
function headerCell(column) {
  return element("th", { title: column.hint, className: classOf(column) }, column.title);
}

/**
 * @param {Row} row
 * @param {Column[]} shown
 */
function tableRow(row, shown) {
  const cells = shown.map((column) => element("td", { className: classOf(column) }, column.cell(row)));
  return element("tr", {}, ...cells);
}

/**
 * Puts a cell's parts one above the other, since there is no room for them side by side.
 * @param {(Node | string)[]} parts
 */
function stack(...parts) {
  return element("span", { className: "stack" }, ...parts);
}

/**
 * The VaR and the CTE of the next return, which is that of the open bar where there is one.
 * @param {Row} row
 */
function limitsOf({ state, preview }) {
  return preview === undefined ? state?.next : limitsAhead(preview);
}

/** @param {Row} row */
function ageCell({ state, stale }) {
  if (state === undefined) {
    return format.absent;
  }

  const age = format.age(state.time, now());
  if (stale) {
    return element("span", { className: "warning" }, `Stale ${age}`);
  }

  return element("span", { className: "muted" }, age);
}

/** @param {Row} row */
function sparklineCell({ state, sparkline }) {
  if (state?.high === undefined) {
    const count = format.returns(state?.sequence ?? 0);
    return element("span", { className: "muted", title: state?.reason ?? "" }, `${count} so far`);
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
