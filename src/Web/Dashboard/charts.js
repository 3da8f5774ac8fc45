/** @import { EChartsOption, SeriesOption } from "echarts" */
/** @import { Panel, Plot } from "./panels.js" */
/** @import { Point } from "./types.js" */
import * as format from "./format.js";
import { panelsFor } from "./panels.js";
import { colour } from "./theme.js";

const { echarts } = /** @type {{echarts: typeof import("echarts")}} */ (/** @type {unknown} */ (window));

/** @param {Panel[]} panels */
function plotsOf(panels) {
  return panels.flatMap((panel, index) => panel.plots.map((plot) => ({ plot, panel, index })));
}

/**
 * @param {Plot} plot
 * @returns {SeriesOption}
 */
function seriesStyle({ style, colour: name }) {
  const color = colour(name);
  switch (style) {
    case "bars":
      return { type: "bar", color, large: true, barMaxWidth: 6 };
    case "circle":
    case "diamond":
      return { type: "scatter", color, symbol: style, symbolSize: style === "circle" ? 8 : 13, z: 5 };
    default:
      return {
        type: "line",
        color,
        symbol: "none",
        lineStyle: { width: 1.5, type: style === "dashed" ? "dashed" : "solid" },
        areaStyle: style === "area" ? { opacity: 0.18 } : undefined,
      };
  }
}

/**
 * All but the data. The axis counts returns, so that nights and weekends leave no holes.
 * @param {HTMLElement} canvas
 * @param {Panel[]} panels
 * @param {(index: number) => string} describe
 * @returns {EChartsOption}
 */
function frame(canvas, panels, describe) {
  const allPanels = panels.map((_, index) => index);
  const [text, muted, line] = ["text", "muted", "line"].map(colour);
  const isNarrow = canvas.clientWidth < 640;
  const [header, footer] = [isNarrow ? 70 : 50, 62];
  const unit = (canvas.clientHeight - footer - header * panels.length) / panels.reduce((sum, panel) => sum + panel.weight, 0);
  const tops = panels.map((_, index) => panels.slice(0, index).reduce((sum, panel) => sum + header + unit * panel.weight, 0));
  return {
    animation: false,
    aria: { enabled: true, label: { description: `Linked charts: ${panels.map((panel) => panel.title).join("; ")}.` } },
    title: panels.map(({ title }, index) => ({ text: title, left: 0, top: tops[index] + 20, padding: 0, textStyle: { color: text, fontSize: 14 } })),
    legend: panels.map((panel, index) => ({
      data: panel.plots.map(({ name, style }) => ({ name, itemStyle: { opacity: style === "line" || style === "dashed" ? 0 : 1 } })),
      show: panel.plots.length > 1,
      top: tops[index] + (isNarrow ? 42 : 20),
      [isNarrow ? "left" : "right"]: 0,
      padding: 0,
      itemWidth: isNarrow ? 14 : 22,
      itemHeight: 10,
      textStyle: { color: muted, fontSize: isNarrow ? 11 : 12 },
    })),
    grid: panels.map((panel, index) => ({ left: 52, right: 8, top: tops[index] + header, height: unit * panel.weight, outerBoundsMode: "none" })),
    xAxis: allPanels.map((index) => ({
      type: "category",
      gridIndex: index,
      axisLine: { onZero: false, lineStyle: { color: line } },
      axisTick: { show: false },
      axisLabel: { show: index === panels.length - 1, color: muted, hideOverlap: true, alignMinLabel: "left", alignMaxLabel: "right", padding: [0, 12] },
    })),
    yAxis: panels.map((panel, index) => ({
      gridIndex: index,
      max: panel.max,
      splitNumber: 2 * Math.round(panel.weight),
      axisLabel: { color: muted, formatter: (/** @type {number} */ value) => panel.text(value).replace(/\.?0*(%?)$/, "$1") },
      splitLine: { lineStyle: { color: line } },
    })),
    axisPointer: { link: [{ xAxisIndex: "all" }] },
    tooltip: {
      trigger: "axis",
      // Drawn on the canvas, so that nothing in it is ever HTML.
      renderMode: "richText",
      confine: true,
      backgroundColor: colour("card"),
      borderColor: line,
      textStyle: { color: text, fontSize: 12 },
      formatter: (items) => describe([items].flat()[0].dataIndex),
    },
    dataZoom: [
      { type: "inside", xAxisIndex: allPanels, preventDefaultMouseMove: false, minValueSpan: 10 },
      { type: "slider", xAxisIndex: allPanels, left: 52, right: 10, bottom: 8, height: 22, showDetail: false, brushSelect: false, borderColor: line, minValueSpan: 10 },
    ],
    series: plotsOf(panels).map(({ plot, index }) => ({ ...seriesStyle(plot), name: plot.name, xAxisIndex: index, yAxisIndex: index, silent: true })),
  };
}

/**
 * The first and last index of each run of points that were filled in afterwards.
 * @param {Point[]} points
 */
function hindsightRuns(points) {
  const edges = (/** @type {number} */ step) => points.flatMap((point, index) => (point.hindsight && !points[index + step]?.hindsight ? [index] : []));
  const lasts = edges(1);
  return edges(-1).map((first, run) => [{ xAxis: first }, { xAxis: lasts[run] }]);
}

/**
 * Returns the function that draws the points.
 * @param {HTMLElement} canvas
 * @param {AbortSignal} signal
 */
export function createCharts(canvas, signal) {
  const chart = echarts.init(canvas);
  /** @type {Point[]} */
  let points = [];
  let panels = panelsFor(points);

  // A view that reaches the latest return moves on with it. Any other stays on its returns.
  /** @type {{span: number, lastSequence?: number}} */
  let view = { span: canvas.clientWidth < 640 ? 150 : 500 };

  /** @param {number} index */
  function describe(index) {
    const point = points[index];
    const lines = plotsOf(panels).flatMap(({ plot, panel }) => [plot.value(point)].flatMap((value) => (value === undefined ? [] : `${plot.name}: ${panel.text(value)}`)));
    return [`${format.time(point.time)} UTC${point.hindsight ? ", in hindsight" : ""}`, ...lines].join("\n");
  }

  function draw() {
    const pinned = points.findIndex((point) => point.sequence === view.lastSequence);
    const last = pinned < 0 ? points.length - 1 : pinned;
    const times = points.map((point) => format.time(point.time));
    const markArea = { silent: true, itemStyle: { color: colour("muted"), opacity: 0.12 }, data: hindsightRuns(points) };
    chart.setOption({
      xAxis: panels.map(() => ({ data: times })),
      dataZoom: [0, 1].map(() => ({ startValue: Math.max(0, last - view.span), endValue: last })),
      series: plotsOf(panels).map(({ plot, panel }) => ({ data: points.map((point) => plot.value(point) ?? null), ...(plot === panel.plots.find(({ style }) => style !== "bars") && { markArea }) })),
    });
  }

  function rebuild() {
    chart.resize();
    chart.setOption(frame(canvas, panels, describe), { notMerge: true });
    draw();
  }

  chart.on("datazoom", () => {
    const [{ startValue, endValue }] = /** @type {{startValue: number, endValue: number}[]} */ (chart.getOption().dataZoom);
    view = { span: endValue - startValue, lastSequence: endValue >= points.length - 2 ? undefined : points[endValue].sequence };
  });
  const resizes = new ResizeObserver(rebuild);
  resizes.observe(canvas);
  addEventListener("themechange", rebuild, { signal });
  signal.addEventListener("abort", () => {
    resizes.disconnect();
    chart.dispose();
  });

  rebuild();
  return (/** @type {Point[]} */ latest) => {
    const names = () => plotsOf(panels).map(({ plot }) => plot.name).join();
    const before = names();
    [points, panels] = [latest, panelsFor(latest)];
    (names() === before ? draw : rebuild)();
  };
}
