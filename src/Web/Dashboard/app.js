import { byId } from "./dom.js";
import { showOverview } from "./overview.js";
import { showSymbol } from "./symbol.js";
import { setUpTheme } from "./theme.js";

let leaving = new AbortController();

function route() {
  leaving.abort();
  leaving = new AbortController();
  const symbol = new URLSearchParams(location.hash.slice(1)).get("symbol");
  document.title = symbol === null ? "Regime Monitor" : `${symbol} · Regime Monitor`;
  if (symbol === null) {
    showOverview(byId("page"), leaving.signal);
  } else {
    showSymbol(byId("page"), symbol, leaving.signal);
  }
}

setUpTheme(byId("theme"));
addEventListener("hashchange", route);
route();
