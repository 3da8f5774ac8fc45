// A symbol's linked charts: their data, and the stretch of it that is in view.

/** @import { Panel } from "./panels.js" */
/** @import { Point } from "./types.js" */
import { chartOptions, isNarrow } from "./chart-options.js";
import * as format from "./format.js";
import { panelsFor } from "./panels.js";
import { colour } from "./theme.js";

/**
 * The stretch of returns in view.
 * @typedef {object} View
 * @property {number} span How far its first point is from its last.
 * @property {number} [lastSequence] The return at which it stays. Without one, it moves on with the latest return.
 */

// ECharts is loaded as a classic script, which leaves it on the window.
const { echarts } = /** @type {{echarts: typeof import("echarts")}} */ (/** @type {unknown} */ (window));

/**
 * Puts empty charts on the canvas until the signal ends them. Returns the function that draws points in them.
 * @param {HTMLElement} canvas
 * @param {AbortSignal} signal
 * @returns {(points: Point[]) => void}
 */
export function createCharts(canvas, signal) {
  const chart = echarts.init(canvas);
  /** @type {Point[]} */
  let points = [];
  let panels = panelsFor(points);
  /** @type {View} */
  let view = { span: isNarrow(canvas) ? 150 : 500 };

  function drawData() {
    const times = points.map((point) => format.time(point.time));
    const range = rangeInView(view, points);
    chart.setOption({
      xAxis: panels.map(() => ({ data: times })),
      // One range is for the mouse wheel's zoom, and one for the slider's.
      dataZoom: [range, range],
      series: seriesData(panels, points),
    });
  }

  function rebuild() {
    const describe = (/** @type {number} */ index) => tooltipText(points[index], panels);
    chart.resize();
    chart.setOption(chartOptions(canvas, panels, describe), { notMerge: true });
    drawData();
  }

  function rememberZoom() {
    const zooms = /** @type {{startValue: number, endValue: number}[]} */ (chart.getOption().dataZoom);
    const { startValue, endValue } = zooms[0];
    const reachesLatest = endValue >= points.length - 2;
    view = { span: endValue - startValue, lastSequence: reachesLatest ? undefined : points[endValue].sequence };
  }

  /** @param {Point[]} latest */
  function show(latest) {
    const plotsBefore = plotNames(panels);
    points = latest;
    panels = panelsFor(latest);
    if (plotNames(panels) === plotsBefore) {
      drawData();
    } else {
      rebuild();
    }
  }

  chart.on("datazoom", rememberZoom);
  const resizes = new ResizeObserver(rebuild);
  resizes.observe(canvas);
  addEventListener("themechange", rebuild, { signal });
  signal.addEventListener("abort", () => {
    resizes.disconnect();
    chart.dispose();
  });

  rebuild();
  return show;
}

/** @param {Panel[]} panels */
function plotNames(panels) {
  const plots = panels.flatMap((panel) => panel.plots);
  return plots.map((plot) => plot.name).join();
}

/**
 * The indices of the first and the last point in view.
 * @param {View} view
 * @param {Point[]} points
 */
function rangeInView(view, points) {
  const pinned = points.findIndex((point) => point.sequence === view.lastSequence);
  const last = pinned < 0 ? points.length - 1 : pinned;
  return { startValue: Math.max(0, last - view.span), endValue: last };
}

/**
 * The values of every plot, with the points in hindsight shaded.
 * @param {Panel[]} panels
 * @param {Point[]} points
 */
function seriesData(panels, points) {
  const markArea = { silent: true, itemStyle: { color: colour("muted"), opacity: 0.12 }, data: hindsightRuns(points) };
  const series = [];
  for (const panel of panels) {
    // The shading belongs to a series, and one in each panel is enough.
    const shaded = panel.plots.find((plot) => plot.style !== "bars");
    for (const plot of panel.plots) {
      const data = points.map((point) => plot.value(point) ?? null);
      series.push(plot === shaded ? { data, markArea } : { data });
    }
  }

  return series;
}

/**
 * The first and the last index of each run of points whose figures were filled in afterwards.
 * @param {Point[]} points
 */
function hindsightRuns(points) {
  const runs = [];
  let first = 0;
  for (const [index, point] of points.entries()) {
    if (!point.hindsight) {
      first = index + 1;
    } else if (!points[index + 1]?.hindsight) {
      runs.push([{ xAxis: first }, { xAxis: index }]);
    }
  }

  return runs;
}

/**
 * @param {Point} point
 * @param {Panel[]} panels
 */
function tooltipText(point, panels) {
  const time = `${format.time(point.time)} UTC`;
  const lines = [point.hindsight ? `${time}, in hindsight` : time];
  for (const panel of panels) {
    for (const plot of panel.plots) {
      const value = plot.value(point);
      if (value !== undefined) {
        lines.push(`${plot.name}: ${panel.text(value)}`);
      }
    }
  }

  return lines.join("\n");
}
