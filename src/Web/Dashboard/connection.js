import { byId } from "./dom.js";

// The server sends its status every two seconds.
const longestSilence = 7000;

/** @type {Record<string, [label: string, className: string, banner: string]>} */
const statuses = {
  "connecting": ["○ Connecting", "muted", ""],
  "live": ["● Live", "calm", ""],
  "loading": ["○ Loading", "warning", "The monitor is still reading its topics. Symbols may be missing or out of date."],
  "no-broker": ["✕ No broker", "critical", "The monitor cannot reach Kafka. These figures are out of date."],
  "lost": ["✕ Disconnected", "critical", "The connection to the monitor is lost, so these figures are out of date. Reconnecting…"],
};

let clockError = 0;

/** The server's time, so that a wrong clock on a wall display does not misstate an age. */
export function now() {
  return Date.now() - clockError;
}

/** @param {string} status */
function show(status) {
  const [label, className, banner] = statuses[status];
  if (byId("connection").textContent !== label) {
    Object.assign(byId("connection"), { textContent: label, className });
    Object.assign(byId("banner"), { textContent: banner, hidden: banner === "" });
  }
}

/**
 * Follows an event stream until the signal ends it. A browser would not notice a silent connection, nor retry after an
 * HTTP error, so this reconnects by itself.
 * @template Events
 * @param {string} url
 * @param {{[Name in keyof Events]: (data: Events[Name]) => void}} handlers
 * @param {AbortSignal} signal
 */
export function follow(url, handlers, signal) {
  const source = new EventSource(url);
  let timer = setTimeout(reconnect, longestSilence);

  function close() {
    source.close();
    clearTimeout(timer);
  }

  function reconnect() {
    close();
    show("lost");
    timer = setTimeout(() => {
      signal.removeEventListener("abort", close);
      follow(url, handlers, signal);
    }, 1000);
  }

  source.addEventListener("status", ({ data }) => {
    /** @type {{status: string, now: string}} */
    const beat = JSON.parse(data);
    clockError = Date.now() - Date.parse(beat.now);
    show(beat.status);
    clearTimeout(timer);
    timer = setTimeout(reconnect, longestSilence);
  });
  for (const name in handlers) {
    source.addEventListener(name, (event) => handlers[name](JSON.parse(/** @type {MessageEvent} */ (event).data)));
  }

  source.addEventListener("error", reconnect);
  signal.addEventListener("abort", close);
}

show("connecting");
