/** @import { Alert, Detail, Point } from "./types.js" */
import { createCharts } from "./charts.js";
import { follow, now } from "./connection.js";
import { element, update } from "./dom.js";
import * as format from "./format.js";
import { alertItems, badge, card, regimeOf, tile } from "./parts.js";

const longestHistory = 25_000;

/** @param {Detail} detail */
function figures({ state, stale }) {
  const level = state.next === undefined ? "" : `${format.significant(100 * state.next.level)}% `;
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
function parameterRows({ parameters, adoptedAt }) {
  const rows = parameters === undefined ? [["None yet", ""]] : [
    ...Object.entries(parameters.parameters).map(([name, value]) => [name, parameterText(value)]),
    ["Version", `${parameters.version}${parameters.pinned ? ", pinned" : ""}`],
    ["In force since", adoptedAt === undefined ? "" : `${format.time(adoptedAt)} UTC`],
    ...(parameters.fit === undefined ? [["Fitted on", "not known"]] : [
      ["Fitted on", format.returns(parameters.fit.observations)],
      ["From", format.time(parameters.fit.from)],
      ["Through", format.time(parameters.fit.through)],
      ...parameters.fit.warnings.map((warning) => ["Note", warning]),
    ]),
  ];
  return rows.map((cells) => element("tr", {}, ...cells.map((text) => element("td", {}, text))));
}

/** @param {Detail | undefined} detail */
function explanation(detail) {
  if (detail === undefined) {
    return "The monitor has no return for this symbol. It appears here with its first.";
  }

  const { high, reason, sequence } = detail.state;
  if (high === undefined && detail.parameters !== undefined) {
    return `The last return has no figures: ${reason}.`;
  }

  return high === undefined ? `No figures yet, after ${format.returns(sequence)}: ${reason}. A backfill with replay --history, or parameters from push, ends the wait.` : "";
}

/**
 * @param {HTMLElement} page
 * @param {string} symbol
 * @param {AbortSignal} signal
 */
export function showSymbol(page, symbol, signal) {
  const regime = element("span");
  const note = element("p", { className: "card wide note", hidden: true });
  const tiles = element("dl", { className: "tiles wide" });
  const canvas = element("div", { className: "charts" });
  const hindsight = element("p", { className: "note", hidden: true }, "Shaded returns had no figures at the time, or their states have expired. They are shown as the parameters now in force see them.");
  const parameters = element("tbody");
  const alerts = element("ul", { className: "alerts" });
  page.replaceChildren(
    element("div", { className: "bar wide" }, element("a", { href: "#/" }, "← All symbols"), element("h1", {}, symbol), regime),
    note,
    tiles,
    element("section", { className: "card" }, canvas, hindsight),
    element("aside", {}, card("Parameters in force", element("table", { className: "parameters" }, parameters)), card("Recent alerts", alerts)),
  );

  const drawCharts = createCharts(canvas, signal);
  const path = `api/symbols/${encodeURIComponent(symbol)}`;
  const query = new URLSearchParams({ symbol });
  /** @type {Point[]} */
  let points = [];
  let pointsAreOf = "";
  let isLoading = false;

  /** @param {string} url */
  async function get(url) {
    const response = await fetch(url, { signal: AbortSignal.any([signal, AbortSignal.timeout(15_000)]) });
    return response.status === 404 ? undefined : response.json();
  }

  async function load() {
    /** @type {[Detail | undefined, Alert[]]} */
    const [detail, recent] = await Promise.all([get(path), get(`api/alerts?${query}&limit=30`)]);

    // A reset starts the numbering again, and new parameters change what hindsight shows.
    const key = `${detail?.state.epoch} ${detail?.parameters?.version}`;
    const kept = key === pointsAreOf ? points : [];
    /** @type {Point[]} */
    const fresh = (detail && await get(`${path}/history?after=${kept.at(-1)?.sequence ?? 0}`)) ?? [];
    if (fresh.length > 0 || key !== pointsAreOf) {
      [points, pointsAreOf] = [kept.concat(fresh).slice(-longestHistory), key];
      drawCharts(points);
    }

    note.textContent = explanation(detail);
    note.hidden = note.textContent === "";
    hindsight.hidden = !points.some((point) => point.hindsight);
    update(regime, detail ? [badge(detail.state)] : []);
    update(tiles, detail ? figures(detail) : []);
    update(parameters, detail ? parameterRows(detail) : []);
    update(alerts, alertItems(recent));
  }

  // Events only say when to ask again, so none can be missed, and they cannot pile up.
  function refresh() {
    if (!isLoading) {
      isLoading = true;
      load().catch(ignoreLostConnection).finally(() => setTimeout(() => (isLoading = false), 300));
    }
  }

  follow(`api/stream?${query}`, { status: refresh, state: refresh, alert: refresh }, signal);
}

/**
 * The banner reports that, and the next event asks again.
 * @param {unknown} error
 */
function ignoreLostConnection(error) {
  if (!(error instanceof DOMException || (error instanceof TypeError && /fetch|network|load/i.test(error.message)))) {
    throw error;
  }
}
