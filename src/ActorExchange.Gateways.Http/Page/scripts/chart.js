// Only positions go through floating point. The prices of the tooltip and of the last trade are the exchange's text.
import { placesOf } from "./decimal.js";
import { find, moment, utcDay } from "./dom.js";

export const SLOT_PIXELS = 9;
const MIN_SLOTS = 10;
// About what the price axis and the left margin take.
const MARGIN_PIXELS = 90;

const style = getComputedStyle(document.body);
const [buy, sell, quiet, line, raised, text, page] = ["buy", "sell", "quiet", "line", "raised", "text", "page"]
  .map(name => style.getPropertyValue(`--${name}`));
const chart = echarts.init(find("#chart"));

/** How many candles there is room for. */
export const slotCount = () => Math.max(MIN_SLOTS, Math.floor((chart.getWidth() - MARGIN_PIXELS) / SLOT_PIXELS));

export function onChartResized(draw) {
  new ResizeObserver(() => {
    chart.resize();
    draw();
  }).observe(find("#chart"));
}

/** Draws candles, oldest first. Idle intervals take no room. */
export function drawChart(market, candles, interval, isLatest) {
  if (candles.length === 0) return chart.clear();

  const last = market.price(candles.at(-1).close);
  const margins = { left: 12, right: 24 + 7 * last.length };
  const label = interval === "1d" ? utcDay : moment;
  const times = Array.from({ length: slotCount() + 1 }, (_, at) => (candles[at] ? label(candles[at].time) : ""));
  chart.setOption({
    animation: false,
    textStyle: { fontFamily: style.fontFamily },
    grid: [{ ...margins, top: 12, bottom: "22%" }, { ...margins, top: "81%", bottom: 26 }],
    xAxis: [
      { data: times, show: false },
      { data: times, gridIndex: 1, axisLine: { lineStyle: { color: line } }, axisLabel: timeLabels(times) },
    ],
    yAxis: [priceAxis(market, candles, isLatest), { gridIndex: 1, show: false }],
    tooltip: tooltip(market, candles, times),
    series: [prices(candles, last, isLatest), volumes(candles)],
  });
}

const colourOf = candle => (Number(candle.close) < Number(candle.open) ? sell : buy);

const timeLabels = times => ({
  color: quiet,
  alignMinLabel: "left",
  interval: Math.ceil(((60 + 7 * times[0].length) * times.length) / chart.getWidth()),
});

function priceAxis(market, candles, isLatest) {
  const range = Math.max(...candles.map(it => Number(it.high))) - Math.min(...candles.map(it => Number(it.low)));
  const isUnderLast = value =>
    isLatest && Math.abs(value - Number(candles.at(-1).close)) <= (30 * range) / chart.getHeight();
  return {
    scale: true,
    position: "right",
    minInterval: Number(market.tick),
    boundaryGap: ["4%", "4%"],
    axisLabel: { color: quiet, formatter: value => (isUnderLast(value) ? "" : value.toFixed(placesOf(market.tick))) },
    splitLine: { lineStyle: { color: raised } },
  };
}

const tooltip = (market, candles, times) => ({
  trigger: "axis",
  renderMode: "richText",
  confine: true,
  backgroundColor: raised,
  borderColor: line,
  textStyle: { color: text, fontSize: 12 },
  formatter: ([{ dataIndex }]) => {
    const candle = candles[dataIndex];
    if (!candle) return "";
    const lines = ["open", "high", "low", "close"].map(part => `${part} ${market.price(candle[part])}`);
    const totals = [`volume ${market.quantity(candle.volume)}`, `trades ${candle.trades}`];
    return [times[dataIndex], ...lines, ...totals].join("\n");
  },
});

const prices = (candles, last, isLatest) => ({
  type: "candlestick",
  barMaxWidth: 12,
  data: candles.map(({ open, close, low, high }) => [open, close, low, high].map(Number)),
  itemStyle: { color: buy, borderColor: buy, borderColorDoji: buy, color0: sell, borderColor0: sell },
  markLine: {
    silent: true,
    symbol: "none",
    precision: -1,
    data: isLatest ? [{ yAxis: Number(last) }] : [],
    lineStyle: { color: colourOf(candles.at(-1)), opacity: 0.6 },
    label: { formatter: last, color: page, backgroundColor: colourOf(candles.at(-1)), padding: 3, opacity: 1 },
  },
});

const volumes = candles => ({
  type: "bar",
  xAxisIndex: 1,
  yAxisIndex: 1,
  barMaxWidth: 12,
  data: candles.map(candle => ({ value: Number(candle.volume), itemStyle: { color: colourOf(candle) } })),
  itemStyle: { opacity: 0.35 },
});
