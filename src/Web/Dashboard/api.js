// The requests that a symbol's page makes.

/** @import { Alert, Detail, Point } from "./types.js" */

const timeoutMs = 15_000;
const mostAlerts = 30;

/**
 * Gives nothing for a symbol that the monitor does not know.
 * @param {string} symbol
 * @param {AbortSignal} signal
 * @returns {Promise<Detail | undefined>}
 */
export function getDetail(symbol, signal) {
  return get(pathOf(symbol), signal);
}

/**
 * @param {string} symbol
 * @param {number} after The sequence number of the last point that is not wanted.
 * @param {AbortSignal} signal
 * @returns {Promise<Point[]>}
 */
export async function getHistory(symbol, after, signal) {
  const points = await get(`${pathOf(symbol)}/history?after=${after}`, signal);
  return points ?? [];
}

/**
 * @param {string} symbol
 * @param {AbortSignal} signal
 * @returns {Promise<Alert[]>}
 */
export function getAlerts(symbol, signal) {
  const query = new URLSearchParams({ symbol, limit: String(mostAlerts) });
  return get(`api/alerts?${query}`, signal);
}

/**
 * Whether a request failed because it was aborted, timed out or could not reach the server.
 * @param {unknown} error
 */
export function isLostConnection(error) {
  // Browsers report a failure of the network as a TypeError, each in its own words.
  const isNetworkFailure = error instanceof TypeError && /fetch|network|load/i.test(error.message);
  return error instanceof DOMException || isNetworkFailure;
}

/** @param {string} symbol */
function pathOf(symbol) {
  return `api/symbols/${encodeURIComponent(symbol)}`;
}

/**
 * @param {string} url
 * @param {AbortSignal} signal
 */
async function get(url, signal) {
  const abortOrTimeout = AbortSignal.any([signal, AbortSignal.timeout(timeoutMs)]);
  const response = await fetch(url, { signal: abortOrTimeout });
  return response.status === 404 ? undefined : response.json();
}
