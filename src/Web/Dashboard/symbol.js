// A symbol's page: its open bar, figures, charts, alerts and parameters.

/** @import { Detail, Point, Preview } from "./types.js" */
import { getAlerts, getDetail, getHistory, isLostConnection } from "./api.js";
import { createCharts } from "./charts.js";
import { follow } from "./connection.js";
import { calibrationRows, figureTiles, forecastRows } from "./details.js";
import { element, update } from "./dom.js";
import * as format from "./format.js";
import { openBarCard, openBarContent } from "./open-bar.js";
import { parameterRows } from "./parameters.js";
import { alertItems, card, printBadges, regimeBadge } from "./parts.js";

// This is as many as the server keeps for a symbol.
const mostPoints = 25_000;
const pauseBetweenLoadsMs = 300;

// The open bar is redrawn this often even without news, so that the time to the close moves on.
const redrawMs = 1000;

const hindsightText =
  "Shaded returns had no figures at the time, or their states have expired. " +
  "They are shown as the parameters now in force see them.";

/**
 * Fills the page, and keeps it up to date until the signal ends it.
 * @param {HTMLElement} page
 * @param {string} symbol
 * @param {AbortSignal} signal
 */
export function showSymbol(page, symbol, signal) {
  const view = createView(page, symbol);
  const drawCharts = createCharts(view.canvas, signal);
  /** @type {Point[]} */
  let points = [];
  let pointsEdition = "";
  /** @type {Preview | undefined} */
  let preview;

  /** @param {Detail | undefined} detail */
  async function loadPoints(detail) {
    // A reset starts the numbering again, and new parameters change what hindsight shows. Either voids the points.
    const edition = `${detail?.state?.epoch} ${detail?.parameters?.version}`;
    const isNewEdition = edition !== pointsEdition;
    const kept = isNewEdition ? [] : points;
    const lastKept = kept.at(-1)?.sequence ?? 0;
    const fresh = detail === undefined ? [] : await getHistory(symbol, lastKept, signal);
    if (fresh.length > 0 || isNewEdition) {
      points = withoutBadPrints(kept.concat(fresh)).slice(-mostPoints);
      pointsEdition = edition;
      drawCharts(points);
    }
  }

  async function load() {
    const [detail, alerts] = await Promise.all([getDetail(symbol, signal), getAlerts(symbol, signal)]);
    await loadPoints(detail);
    view.hindsightNote.hidden = !points.some((point) => point.hindsight);
    drawDetail(view, detail);
    preview = detail?.preview;
    drawOpenBar(view.openBar, preview);
    update(view.alerts, alertItems(alerts));
  }

  // Events only say when to ask again, so none can be missed, and they cannot pile up.
  const refresh = oneAtATime(load);
  const query = new URLSearchParams({ symbol });
  follow(`api/stream?${query}`, { status: refresh, state: refresh, preview: refresh, alert: refresh }, signal);

  const timer = setInterval(() => drawOpenBar(view.openBar, preview), redrawMs);
  signal.addEventListener("abort", () => clearInterval(timer));
}

/**
 * A healed point stands for itself and the bad print before it, which would flatten the charts.
 * @param {Point[]} points
 */
function withoutBadPrints(points) {
  return points.filter((point, index) => {
    const next = points[index + 1];
    const isTakenBack = next?.healed && next.sequence === point.sequence + 1;
    return !isTakenBack;
  });
}

/**
 * Returns a function that starts a load, unless one is under way or has only just ended.
 * @param {() => Promise<void>} load
 */
function oneAtATime(load) {
  let isBusy = false;

  function release() {
    isBusy = false;
  }

  return async () => {
    if (isBusy) {
      return;
    }

    isBusy = true;
    try {
      await load();
    } catch (error) {
      // The banner reports a lost connection, and the next event asks again.
      if (!isLostConnection(error)) {
        throw error;
      }
    } finally {
      setTimeout(release, pauseBetweenLoadsMs);
    }
  };
}

/**
 * Lays out the empty page, and returns the parts that change.
 * @param {HTMLElement} page
 * @param {string} symbol
 */
function createView(page, symbol) {
  const regime = element("span", { className: "bar" });
  const note = element("p", { className: "card wide note", hidden: true });
  const openBar = openBarCard();
  const tiles = element("dl", { className: "tiles wide" });
  const canvas = element("div", { className: "charts" });
  const hindsightNote = element("p", { className: "note", hidden: true }, hindsightText);
  const forecasts = factsCard("Forecasts");
  const calibration = factsCard("Calibration");
  const alerts = element("ul", { className: "alerts" });
  const parameters = factsCard("Parameters in force");
  forecasts.card.hidden = true;

  const back = element("a", { href: "#/" }, "← All symbols");
  const heading = element("div", { className: "bar wide" }, back, element("h1", {}, symbol), regime);
  const charts = element("section", { className: "card" }, canvas, hindsightNote);
  const side = element("aside", {}, forecasts.card, calibration.card, card("Recent alerts", alerts), parameters.card);
  page.replaceChildren(heading, note, openBar, tiles, charts, side);
  return { regime, note, openBar, tiles, canvas, hindsightNote, forecasts, calibration, alerts, parameters };
}

/**
 * A card with an empty table, and that table's body.
 * @param {string} title
 */
function factsCard(title) {
  const body = element("tbody");
  return { card: card(title, element("table", { className: "facts" }, body)), body };
}

/**
 * @param {ReturnType<typeof createView>} view
 * @param {Detail | undefined} detail
 */
function drawDetail(view, detail) {
  const note = explanation(detail);
  view.note.textContent = note;
  view.note.hidden = note === "";
  update(view.regime, detail ? [regimeBadge(detail.state), ...printBadges(detail.state)] : []);
  update(view.tiles, detail ? figureTiles(detail) : []);
  update(view.forecasts.body, detail ? forecastRows(detail) : []);
  update(view.calibration.body, detail ? calibrationRows(detail) : []);
  update(view.parameters.body, detail ? parameterRows(detail) : []);
  view.forecasts.card.hidden = !view.forecasts.body.hasChildNodes();
}

/**
 * @param {HTMLElement} openBar
 * @param {Preview | undefined} preview
 */
function drawOpenBar(openBar, preview) {
  if (preview !== undefined || !openBar.hidden) {
    openBar.hidden = false;
    update(openBar, openBarContent(preview));
  }
}

/**
 * Says why the figures are missing, if they are.
 * @param {Detail | undefined} detail
 */
function explanation(detail) {
  if (detail === undefined) {
    return "The monitor has no return for this symbol. It appears here with its first.";
  }

  if (detail.state === undefined) {
    return "The symbol's first bar is still open. Its first return comes when that closes.";
  }

  const { high, reason, sequence } = detail.state;
  if (high !== undefined) {
    return "";
  }

  if (detail.parameters !== undefined) {
    return `The last return has no figures: ${reason}.`;
  }

  const wayOut = "A history from backfill, or parameters from push, ends the wait.";
  return `No figures yet, after ${format.returns(sequence)}: ${reason}. ${wayOut}`;
}
