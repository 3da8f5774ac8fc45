// A move as a bar from zero, on a scale that marks the VaR and the CTE.

/** @import { Risk } from "./types.js" */
import { svgElement } from "./dom.js";

// The scale reaches this many times as far as the furthest limit. A larger move stops at its end.
const reachBeyondLimits = 1.5;

/**
 * @param {number} move
 * @param {Risk} limits
 */
export function gauge(move, limits) {
  const tails = limits.upper ? [limits, limits.upper] : [limits];
  const reach = reachBeyondLimits * Math.max(...tails.map((tail) => Math.abs(tail.cte)), Number.EPSILON);

  /**
   * In percent of the width, with zero in the middle.
   * @param {number} value
   */
  function placeOf(value) {
    const share = Math.max(-1, Math.min(1, value / reach));
    return 50 + 50 * share;
  }

  const zero = placeOf(0);
  const end = placeOf(move);
  const marks = tails.flatMap((tail) => [
    mark(placeOf(tail.valueAtRisk), "VaR", "warning", "above"),
    mark(placeOf(tail.cte), "CTE", "critical", "below"),
  ]);
  return svgElement(
    "svg",
    { class: "gauge", "aria-hidden": "true" },
    stretch(0, 100, "track"),
    stretch(Math.min(zero, end), Math.abs(end - zero), "move"),
    mark(zero, "0", "muted", "below"),
    ...marks,
  );
}

/**
 * @param {number} from
 * @param {number} width
 * @param {string} className
 */
function stretch(from, width, className) {
  return svgElement("rect", { class: className, x: `${from}%`, width: `${width}%`, y: "20", height: "12" });
}

/**
 * A VaR and its CTE can be close together, so their labels go on different sides.
 * @param {number} place
 * @param {string} label
 * @param {string} className
 * @param {"above" | "below"} side
 */
function mark(place, label, className, side) {
  const x = `${place}%`;
  const line = svgElement("line", { x1: x, x2: x, y1: "15", y2: "37" });
  const text = svgElement("text", { x, y: side === "above" ? "11" : "50" }, new Text(label));
  return svgElement("g", { class: className }, line, text);
}
