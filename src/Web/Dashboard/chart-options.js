// How a symbol's charts look: the options for ECharts, all but the data.

/** @import { EChartsOption, SeriesOption } from "echarts" */
/** @import { Panel, Plot } from "./panels.js" */
import { colour } from "./theme.js";

/**
 * Where a panel is on the canvas, in pixels.
 * @typedef {object} Placement
 * @property {Panel} panel
 * @property {number} top The top of its header, which holds the title and the legend.
 * @property {number} plotTop
 * @property {number} plotHeight
 */

const narrowWidth = 640;
const valueLabelWidth = 52;
const footerHeight = 62;
const titleOffset = 20;
const titleWidth = 230;
const fewestReturnsInView = 10;

/** @param {HTMLElement} canvas */
export function isNarrow(canvas) {
  return canvas.clientWidth < narrowWidth;
}

/**
 * The horizontal axis counts returns, so that nights and weekends leave no holes.
 * @param {HTMLElement} canvas
 * @param {Panel[]} panels
 * @param {(index: number) => string} describe Gives the tooltip's text for the point at an index.
 * @returns {EChartsOption}
 */
export function chartOptions(canvas, panels, describe) {
  const placements = place(canvas, panels);
  const description = `Linked charts: ${panels.map((panel) => panel.title).join("; ")}.`;
  return {
    animation: false,
    aria: { enabled: true, label: { description } },
    title: placements.map(title),
    legend: placements.map((placement) => legend(placement, canvas)),
    grid: placements.map(grid),
    xAxis: panels.map((_, index) => timeAxis(index, index === panels.length - 1)),
    yAxis: panels.map(valueAxis),
    axisPointer: { link: [{ xAxisIndex: "all" }] },
    tooltip: tooltip(describe),
    dataZoom: zoomControls(panels),
    series: panels.flatMap(seriesOf),
  };
}

/**
 * Stacks the panels, and shares the height among them by their weights.
 * @param {HTMLElement} canvas
 * @param {Panel[]} panels
 */
function place(canvas, panels) {
  // A narrow canvas has each legend below its title, and a wide one beside it.
  const headerHeight = isNarrow(canvas) ? 70 : 50;
  const plotsHeight = canvas.clientHeight - footerHeight - headerHeight * panels.length;
  const totalWeight = panels.reduce((sum, panel) => sum + panel.weight, 0);
  const heightPerWeight = plotsHeight / totalWeight;

  /** @type {Placement[]} */
  const placements = [];
  let top = 0;
  for (const panel of panels) {
    const plotTop = top + headerHeight;
    const plotHeight = heightPerWeight * panel.weight;
    placements.push({ panel, top, plotTop, plotHeight });
    top = plotTop + plotHeight;
  }

  return placements;
}

/** @param {Placement} placement */
function title({ panel, top }) {
  return {
    text: panel.title,
    left: 0,
    top: top + titleOffset,
    padding: 0,
    textStyle: { color: colour("text"), fontSize: 14 },
  };
}

/**
 * @param {Placement} placement
 * @param {HTMLElement} canvas
 * @returns {import("echarts").LegendComponentOption}
 */
function legend({ panel, top }, canvas) {
  const narrow = isNarrow(canvas);
  const belowTitle = { top: top + 42, left: 0, itemWidth: 14 };
  const besideTitle = { top: top + titleOffset, right: 0, width: canvas.clientWidth - titleWidth, itemWidth: 22 };
  return {
    ...(narrow ? belowTitle : besideTitle),
    data: panel.plots.map(legendEntry),
    type: "scroll",
    pageIconColor: colour("text"),
    pageIconInactiveColor: colour("line"),
    pageIconSize: 10,
    pageTextStyle: { color: colour("muted") },
    show: panel.plots.length > 1,
    padding: 0,
    itemHeight: 10,
    textStyle: { color: colour("muted"), fontSize: narrow ? 11 : 12 },
  };
}

/**
 * A line is drawn without markers, so its entry hides the marker too.
 * @param {Plot} plot
 */
function legendEntry({ name, style }) {
  const isLine = style === "line" || style === "dashed";
  return { name, itemStyle: { opacity: isLine ? 0 : 1 } };
}

/**
 * @param {Placement} placement
 * @returns {import("echarts").GridComponentOption}
 */
function grid({ plotTop, plotHeight }) {
  return { left: valueLabelWidth, right: 8, top: plotTop, height: plotHeight, outerBoundsMode: "none" };
}

/**
 * @param {number} panelIndex
 * @param {boolean} hasLabels
 * @returns {import("echarts").XAXisComponentOption}
 */
function timeAxis(panelIndex, hasLabels) {
  return {
    type: "category",
    gridIndex: panelIndex,
    axisLine: { onZero: false, lineStyle: { color: colour("line") } },
    axisTick: { show: false },
    axisLabel: {
      show: hasLabels,
      color: colour("muted"),
      hideOverlap: true,
      alignMinLabel: "left",
      alignMaxLabel: "right",
      padding: [0, 12],
    },
  };
}

/**
 * @param {Panel} panel
 * @param {number} panelIndex
 */
function valueAxis(panel, panelIndex) {
  const formatter = (/** @type {number} */ value) => withoutTrailingZeros(panel.text(value));
  return {
    gridIndex: panelIndex,
    max: panel.max,
    splitNumber: 2 * Math.round(panel.weight),
    axisLabel: { color: colour("muted"), formatter },
    splitLine: { lineStyle: { color: colour("line") } },
  };
}

/**
 * Turns "2.50%" into "2.5%", and "3.00" into "3".
 * @param {string} decimal
 */
function withoutTrailingZeros(decimal) {
  return decimal.replace(/\.?0*(%?)$/, "$1");
}

/**
 * @param {(index: number) => string} describe
 * @returns {import("echarts").TooltipComponentOption}
 */
function tooltip(describe) {
  return {
    trigger: "axis",
    // Rich text is drawn on the canvas, so nothing in a tooltip is ever HTML.
    renderMode: "richText",
    confine: true,
    backgroundColor: colour("card"),
    borderColor: colour("line"),
    textStyle: { color: colour("text"), fontSize: 12 },
    formatter: (hovered) => {
      const item = Array.isArray(hovered) ? hovered[0] : hovered;
      return describe(item.dataIndex);
    },
  };
}

/**
 * The mouse wheel and a slider. Each zooms all the panels together.
 * @param {Panel[]} panels
 * @returns {import("echarts").DataZoomComponentOption[]}
 */
function zoomControls(panels) {
  const shared = { xAxisIndex: panels.map((_, index) => index), minValueSpan: fewestReturnsInView };
  return [
    { ...shared, type: "inside", preventDefaultMouseMove: false },
    {
      ...shared,
      type: "slider",
      left: valueLabelWidth,
      right: 10,
      bottom: 8,
      height: 22,
      showDetail: false,
      brushSelect: false,
      borderColor: colour("line"),
    },
  ];
}

/**
 * @param {Panel} panel
 * @param {number} panelIndex
 */
function seriesOf(panel, panelIndex) {
  const axes = { xAxisIndex: panelIndex, yAxisIndex: panelIndex };
  return panel.plots.map((plot) => ({ ...seriesStyle(plot), ...axes, name: plot.name, silent: true }));
}

/**
 * @param {Plot} plot
 * @returns {SeriesOption}
 */
function seriesStyle(plot) {
  const color = colour(plot.colour);
  switch (plot.style) {
    case "bars":
      return { type: "bar", color, large: true, barMaxWidth: 6 };
    case "circle":
      return { type: "scatter", color, symbol: "circle", symbolSize: 8, z: 5 };
    case "diamond":
      return { type: "scatter", color, symbol: "diamond", symbolSize: 13, z: 5 };
    case "emptyTriangle":
    case "emptyRect":
      return { type: "scatter", color, symbol: plot.style, symbolSize: 16, z: 4 };
    default:
      return {
        type: "line",
        color,
        symbol: "none",
        lineStyle: { width: 1.5, type: plot.style === "dashed" ? "dashed" : "solid" },
        areaStyle: plot.style === "area" ? { opacity: 0.18 } : undefined,
      };
  }
}
