// Shows the page that the address asks for: a symbol's at #symbol=NAME, and otherwise the overview.

import { byId } from "./dom.js";
import { showOverview } from "./overview.js";
import { showSymbol } from "./symbol.js";
import { setUpTheme } from "./theme.js";

// Aborting it ends the streams and timers of the page on show.
let currentPage = new AbortController();

function route() {
  currentPage.abort();
  currentPage = new AbortController();

  const symbol = new URLSearchParams(location.hash.slice(1)).get("symbol");
  if (symbol === null) {
    document.title = "Regime Monitor";
    showOverview(byId("page"), currentPage.signal);
  } else {
    document.title = `${symbol} · Regime Monitor`;
    showSymbol(byId("page"), symbol, currentPage.signal);
  }
}

setUpTheme(byId("theme"));
addEventListener("hashchange", route);
route();
