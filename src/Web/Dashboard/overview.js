/** @import { Overview, Row } from "./types.js" */
import { follow, now } from "./connection.js";
import { element, shape, update } from "./dom.js";
import * as format from "./format.js";
import { alertItems, badge, card, link, regimeOf, tile } from "./parts.js";

const pageSize = 50;

/** @type {{title: string, hint: string, optional?: boolean, cell: (row: Row) => Node | string}[]} */
const columns = [
  { title: "Symbol", hint: "Most at risk first", cell: ({ state }) => link(state.symbol, state.symbol) },
  { title: "Regime", hint: "The likelier regime at the last return", cell: ({ state }) => badge(state) },
  { title: "P(high)", hint: "The probability of high volatility at the last return", cell: ({ state }) => format.probability(state.high) },
  { title: "Recent P(high)", hint: "From 0 to 100%, over the last 60 returns", optional: true, cell: sparkline },
  { title: "Switch", hint: "The chance that the regime changes at the next return", cell: ({ state }) => format.probability(format.switching(state)) },
  { title: "Return", hint: "The last log return", optional: true, cell: ({ state }) => format.percent(state.return, state.next?.volatility) },
  { title: "VaR", hint: "The forecast value at risk of the next return", optional: true, cell: ({ state }) => format.percent(state.next?.valueAtRisk) },
  { title: "CTE", hint: "The expected next return, should it fall below the VaR", cell: ({ state }) => format.percent(state.next?.cte) },
  { title: "Age", hint: "The time since the last return", cell: age },
];

// Kept while a symbol's page is open.
let search = "";
let offset = 0;

/** @param {Row} row */
function age({ state, stale }) {
  return element("span", { className: stale ? "warning" : "muted" }, `${stale ? "Stale " : ""}${format.age(state.time, now())}`);
}

/** @param {Row} row */
function sparkline({ state, sparkline: values }) {
  if (state.high === undefined) {
    return element("span", { className: "muted", title: state.reason }, `${format.returns(state.sequence)} so far`);
  }

  const points = values.map((value, index) => `${index},${(19 - 18 * value).toFixed(1)}`).join(" ");
  const last = Math.max(1, values.length - 1);
  return shape(
    "svg",
    { "class": `sparkline ${regimeOf(state)}`, "viewBox": `0 0 ${last} 20`, "preserveAspectRatio": "none", "aria-hidden": "true" },
    shape("path", { d: `M0,20 ${points} ${values.length > 1 ? last : 0},20` }),
    shape("polyline", { points }),
  );
}

/** @param {Overview} overview */
function explanation({ symbols, matches, warming }) {
  if (symbols === 0) {
    return [
      element("p", {}, "No symbols yet. One appears here with its first return."),
      element("p", {}, "Publish ticks such as ", element("code", {}, '{"symbol":"SPX","price":4783.35}'), " to the input topic, or backfill a file with ",
        element("code", {}, "regime-monitor replay prices.csv --history --brokers HOST:PORT"), "."),
    ];
  }

  const text = matches === 0 ? "No symbol matches the search." : warming > 0 ? "A warming symbol has no figures until it has enough returns and a fit. Its page says more." : "";
  return text === "" ? [] : [element("p", {}, text)];
}

/**
 * @param {HTMLElement} page
 * @param {AbortSignal} signal
 */
export function showOverview(page, signal) {
  const tiles = element("dl", { className: "tiles wide" });
  const input = element("input", { type: "search", placeholder: "Search symbols", ariaLabel: "Search symbols", value: search });
  const rows = element("tbody");
  const heads = columns.map(({ title, hint, optional }) => element("th", { title: hint, className: optional ? "optional" : "" }, title));
  const table = element("table", { className: "symbols", hidden: true }, element("thead", {}, element("tr", {}, ...heads)), rows);
  const note = element("div", { className: "note" });
  const range = element("span", { className: "muted" });
  const [previous, next] = ["Previous", "Next"].map((label) => element("button", { type: "button" }, label));
  const pager = element("div", { className: "bar", hidden: true }, range, previous, next);
  const alerts = element("ul", { className: "alerts" });
  page.replaceChildren(
    tiles,
    element("section", { className: "card" }, element("div", { className: "bar" }, element("h2", {}, "Symbols, most at risk first"), input), table, note, pager),
    element("aside", {}, card("Recent alerts", alerts)),
  );

  /** @type {Overview | undefined} */
  let latest;
  let stream = new AbortController();
  let pointedAt = 0;

  function draw() {
    if (latest === undefined) {
      return;
    }

    // Rows hold their places while a pointer is on its way to one.
    const shown = Date.now() - pointedAt < 1500 ? [...rows.rows].map((row) => row.cells[0].textContent) : [];
    const place = (/** @type {Row} */ row) => shown.indexOf(row.state.symbol) + 1 || Infinity;
    update(rows, latest.rows.toSorted((a, b) => place(a) - place(b) || 0).map((row) =>
      element("tr", {}, ...columns.map(({ cell, optional }) => element("td", { className: optional ? "optional" : "" }, cell(row))))));
    update(tiles, [
      tile("Symbols", format.count(latest.symbols)),
      tile("In high volatility", format.count(latest.volatile), latest.volatile > 0 ? "volatile" : ""),
      tile("Warming", format.count(latest.warming)),
      tile("Stale feeds", format.count(latest.stale), latest.stale > 0 ? "warning" : ""),
    ]);
    update(note, explanation(latest));
    update(alerts, alertItems(latest.alerts));
    table.hidden = latest.rows.length === 0;
    pager.hidden = offset === 0 && latest.matches <= pageSize;
    range.textContent = `${format.count(offset + 1)} to ${format.count(offset + latest.rows.length)} of ${format.count(latest.matches)}`;
    previous.disabled = offset === 0;
    next.disabled = offset + pageSize >= latest.matches;
  }

  /** @param {number} from */
  function listen(from) {
    [search, offset] = [input.value, from];
    stream.abort();
    stream = new AbortController();
    const query = new URLSearchParams({ search, offset: String(offset), limit: String(pageSize) });
    const overview = (/** @type {Overview} */ data) => {
      latest = data;
      draw();
    };
    follow(`dashboard/overview?${query}`, { overview }, AbortSignal.any([signal, stream.signal]));
  }

  input.addEventListener("input", () => listen(0));
  previous.addEventListener("click", () => listen(Math.max(0, offset - pageSize)));
  next.addEventListener("click", () => listen(offset + pageSize));
  rows.addEventListener("pointermove", () => (pointedAt = Date.now()));
  const ageing = setInterval(draw, 1000);
  signal.addEventListener("abort", () => clearInterval(ageing));
  listen(offset);
}
