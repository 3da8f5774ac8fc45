// The first page: every symbol, most at risk first, and the recent alerts.

/** @import { Overview } from "./types.js" */
import { follow } from "./connection.js";
import { element, update } from "./dom.js";
import * as format from "./format.js";
import { alertItems, card, tile } from "./parts.js";
import { createSymbolTable } from "./symbol-table.js";

const pageSize = 50;

// The page is redrawn this often even without news, so that the ages move on.
const redrawMs = 1000;

// These outlive the page, so that the way back from a symbol leads to the same rows.
let search = "";
let offset = 0;

/**
 * Fills the page, and keeps it up to date until the signal ends it.
 * @param {HTMLElement} page
 * @param {AbortSignal} signal
 */
export function showOverview(page, signal) {
  const view = createView(page);
  /** @type {Overview | undefined} */
  let latest;
  let stream = new AbortController();

  function redraw() {
    if (latest !== undefined) {
      draw(view, latest);
    }
  }

  /** @param {Overview} overview */
  function take(overview) {
    latest = overview;
    redraw();
  }

  /**
   * The server searches and pages, so each search and each page is a stream of its own.
   * @param {number} firstRow
   */
  function followFrom(firstRow) {
    search = view.searchBox.value;
    offset = firstRow;
    stream.abort();
    stream = new AbortController();
    const query = new URLSearchParams({ search, offset: String(offset), limit: String(pageSize) });
    follow(`dashboard/overview?${query}`, { overview: take }, AbortSignal.any([signal, stream.signal]));
  }

  view.searchBox.addEventListener("input", () => followFrom(0));
  view.previous.addEventListener("click", () => followFrom(Math.max(0, offset - pageSize)));
  view.next.addEventListener("click", () => followFrom(offset + pageSize));
  const timer = setInterval(redraw, redrawMs);
  signal.addEventListener("abort", () => clearInterval(timer));
  followFrom(offset);
}

/**
 * Lays out the empty page, and returns the parts that change.
 * @param {HTMLElement} page
 */
function createView(page) {
  const tiles = element("dl", { className: "tiles wide" });
  const searchLabel = "Search symbols";
  const searchBox = element("input", {
    type: "search",
    placeholder: searchLabel,
    ariaLabel: searchLabel,
    value: search,
  });
  const table = createSymbolTable();
  const note = element("div", { className: "note" });
  const range = element("span", { className: "muted" });
  const previous = element("button", { type: "button" }, "Previous");
  const next = element("button", { type: "button" }, "Next");
  const pager = element("div", { className: "bar", hidden: true }, range, previous, next);
  const alerts = element("ul", { className: "alerts" });

  const heading = element("div", { className: "bar" }, element("h2", {}, "Symbols, most at risk first"), searchBox);
  const symbols = element("section", { className: "card" }, heading, table.element, note, pager);
  page.replaceChildren(tiles, symbols, element("aside", {}, card("Recent alerts", alerts)));
  return { tiles, searchBox, table, note, range, previous, next, pager, alerts };
}

/**
 * @param {ReturnType<typeof createView>} view
 * @param {Overview} overview
 */
function draw(view, overview) {
  view.table.show(overview.rows);
  update(view.tiles, countTiles(overview));
  update(view.note, explanation(overview));
  update(view.alerts, alertItems(overview.alerts));

  const first = format.count(offset + 1);
  const last = format.count(offset + overview.rows.length);
  const isFirstPage = offset === 0;
  const isLastPage = offset + pageSize >= overview.matches;
  view.range.textContent = `${first} to ${last} of ${format.count(overview.matches)}`;
  view.previous.disabled = isFirstPage;
  view.next.disabled = isLastPage;
  view.pager.hidden = isFirstPage && isLastPage;
}

/** @param {Overview} overview */
function countTiles({ symbols, volatile, warming, stale }) {
  return [
    tile("Symbols", format.count(symbols)),
    tile("In high volatility", format.count(volatile), volatile > 0 ? "volatile" : ""),
    tile("Warming", format.count(warming)),
    tile("Stale feeds", format.count(stale), stale > 0 ? "warning" : ""),
  ];
}

/**
 * Says why rows or figures are missing, if any are.
 * @param {Overview} overview
 */
function explanation({ symbols, matches, warming }) {
  if (symbols === 0) {
    return [paragraph("No symbols yet. One appears here with its first return."), howToBegin()];
  }

  if (matches === 0) {
    return [paragraph("No symbol matches the search.")];
  }

  if (warming > 0) {
    return [paragraph("A warming symbol has no figures until it has enough returns and a fit. Its page says more.")];
  }

  return [];
}

function howToBegin() {
  const tick = element("code", {}, '{"symbol":"SPX","price":4783.35}');
  const command = element("code", {}, "regime-monitor backfill prices.csv --brokers HOST:PORT");
  return paragraph("Publish ticks such as ", tick, " to the input topic, or backfill a file with ", command, ".");
}

/** @param {(Node | string)[]} content */
function paragraph(...content) {
  return element("p", {}, ...content);
}
