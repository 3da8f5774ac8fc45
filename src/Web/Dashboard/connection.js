// Follows the server's event streams, and shows the state of the connection in the header and the banner.

import { byId } from "./dom.js";

// The server sends its status every two seconds, so a longer silence than this means a dead connection.
const longestSilenceMs = 7000;
const reconnectDelayMs = 1000;

/**
 * The server reports "live", "loading" or "no-broker". The other two are the browser's own.
 * @type {Record<string, {label: string, className: string, warning: string}>}
 */
const statuses = {
  connecting: { label: "○ Connecting", className: "muted", warning: "" },
  live: { label: "● Live", className: "calm", warning: "" },
  loading: {
    label: "○ Loading",
    className: "warning",
    warning: "The monitor is still reading its topics. Symbols may be missing or out of date.",
  },
  "no-broker": {
    label: "✕ No broker",
    className: "critical",
    warning: "The monitor cannot reach Kafka. These figures are out of date.",
  },
  lost: {
    label: "✕ Disconnected",
    className: "critical",
    warning: "The connection to the monitor is lost, so these figures are out of date. Reconnecting…",
  },
};

// How far the browser's clock is ahead of the server's.
let clockErrorMs = 0;

/** The server's time, so that a wrong clock on a wall display does not misstate an age. */
export function now() {
  return Date.now() - clockErrorMs;
}

/** @param {string} status */
function showStatus(status) {
  const { label, className, warning } = statuses[status];
  const indicator = byId("connection");

  // A screen reader announces every write to these elements, so an unchanged status is left alone.
  if (indicator.textContent === label) {
    return;
  }

  indicator.textContent = label;
  indicator.className = className;

  const banner = byId("banner");
  banner.textContent = warning;
  banner.hidden = warning === "";
}

/**
 * Follows an event stream until the signal ends it. A browser would not notice a silent connection, nor retry after an
 * HTTP error, so this reconnects by itself.
 * @template Events
 * @param {string} url
 * @param {{[Name in keyof Events]: (data: Events[Name]) => void}} handlers The handler of each event, by its name.
 * @param {AbortSignal} signal
 */
export function follow(url, handlers, signal) {
  const source = new EventSource(url);

  // It waits for a silence while the stream is open, and for the next attempt once it is closed.
  let timer = setTimeout(reconnect, longestSilenceMs);

  function close() {
    source.close();
    clearTimeout(timer);
  }

  function reconnect() {
    close();
    showStatus("lost");
    timer = setTimeout(() => {
      signal.removeEventListener("abort", close);
      follow(url, handlers, signal);
    }, reconnectDelayMs);
  }

  /** @param {MessageEvent} event */
  function takeStatus(event) {
    /** @type {{status: string, now: string}} */
    const server = JSON.parse(event.data);
    clockErrorMs = Date.now() - Date.parse(server.now);
    showStatus(server.status);
    clearTimeout(timer);
    timer = setTimeout(reconnect, longestSilenceMs);
  }

  source.addEventListener("status", takeStatus);
  for (const name in handlers) {
    source.addEventListener(name, (event) => {
      const { data } = /** @type {MessageEvent} */ (event);
      handlers[name](JSON.parse(data));
    });
  }

  source.addEventListener("error", reconnect);
  signal.addEventListener("abort", close);
}

showStatus("connecting");
