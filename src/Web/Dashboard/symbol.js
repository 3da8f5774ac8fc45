/** @import { Alert, Detail, Point } from "./types.js" */
import { createCharts } from "./charts.js";
import { follow } from "./connection.js";
import { calibrationRows, figures, forecastRows, parameterRows } from "./details.js";
import { element, update } from "./dom.js";
import * as format from "./format.js";
import { alertItems, badge, card } from "./parts.js";

const longestHistory = 25_000;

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
  const [forecasts, calibration, parameters] = [element("tbody"), element("tbody"), element("tbody")];
  const [forecastCard, calibrationCard, parameterCard] = Object.entries({ Forecasts: forecasts, Calibration: calibration, "Parameters in force": parameters })
    .map(([title, body]) => card(title, element("table", { className: "facts" }, body)));
  forecastCard.hidden = true;
  const alerts = element("ul", { className: "alerts" });
  page.replaceChildren(
    element("div", { className: "bar wide" }, element("a", { href: "#/" }, "← All symbols"), element("h1", {}, symbol), regime),
    note,
    tiles,
    element("section", { className: "card" }, canvas, hindsight),
    element("aside", {}, forecastCard, calibrationCard, card("Recent alerts", alerts), parameterCard),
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
    update(forecasts, detail ? forecastRows(detail) : []);
    forecastCard.hidden = !forecasts.hasChildNodes();
    update(calibration, detail ? calibrationRows(detail) : []);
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
