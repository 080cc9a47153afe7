// Only positions go through floating point. The prices of the tooltip and of the last trade are the exchange's text.
import { toCandles } from "./candles.js";
import { placesOf, toText } from "./decimal.js";
import { clock, find } from "./dom.js";

const MIN_SLOTS = 30;
const PIXELS_PER_CANDLE = 9;
const TRADES_PER_CANDLE = 3;

const style = getComputedStyle(document.body);
const [buy, sell, quiet, line, raised, text, page] = ["buy", "sell", "quiet", "line", "raised", "text", "page"]
  .map(name => style.getPropertyValue(`--${name}`));
const chart = echarts.init(find("#chart"));
new ResizeObserver(() => chart.resize()).observe(find("#chart"));

export function drawChart(market) {
  const room = Math.min(chart.getWidth() / PIXELS_PER_CANDLE, market.trades.length / TRADES_PER_CANDLE);
  const candles = toCandles(market.trades, Math.max(MIN_SLOTS / 2, room));
  find("#no-trades").hidden = candles.length > 0;
  if (candles.length === 0) return chart.clear();

  const last = market.price(candles.at(-1).close);
  const margins = { left: 12, right: 24 + 7 * last.length };
  const times = Array.from(
    { length: Math.max(MIN_SLOTS, candles.length + 1) }, (_, at) => (candles[at] ? clock(candles[at].start) : ""));
  chart.setOption({
    animation: false,
    textStyle: { fontFamily: style.fontFamily },
    grid: [{ ...margins, top: 12, bottom: "22%" }, { ...margins, top: "81%", bottom: 26 }],
    xAxis: [
      { data: times, show: false },
      { data: times, gridIndex: 1, axisLine: { lineStyle: { color: line } }, axisLabel: timeLabels(times) },
    ],
    yAxis: [priceAxis(market, candles), { gridIndex: 1, show: false }],
    tooltip: tooltip(market, candles),
    series: [prices(candles, last), volumes(candles)],
  });
}

const colourOf = candle => (Number(candle.close) < Number(candle.open) ? sell : buy);

const timeLabels = times => ({
  color: quiet,
  alignMinLabel: "left",
  interval: Math.ceil((110 * times.length) / chart.getWidth()),
});

function priceAxis(market, candles) {
  const range = Math.max(...candles.map(it => Number(it.high))) - Math.min(...candles.map(it => Number(it.low)));
  const isUnderLast = value => Math.abs(value - Number(candles.at(-1).close)) <= (30 * range) / chart.getHeight();
  return {
    scale: true,
    position: "right",
    minInterval: Number(market.tick),
    boundaryGap: ["4%", "4%"],
    axisLabel: { color: quiet, formatter: value => (isUnderLast(value) ? "" : value.toFixed(placesOf(market.tick))) },
    splitLine: { lineStyle: { color: raised } },
  };
}

const tooltip = (market, candles) => ({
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
    return [clock(candle.start), ...lines, `volume ${market.quantity(toText(candle.volume))}`].join("\n");
  },
});

const prices = (candles, last) => ({
  type: "candlestick",
  barMaxWidth: 12,
  data: candles.map(({ open, close, low, high }) => [open, close, low, high].map(Number)),
  itemStyle: { color: buy, borderColor: buy, borderColorDoji: buy, color0: sell, borderColor0: sell },
  markLine: {
    silent: true,
    symbol: "none",
    precision: -1,
    data: [{ yAxis: Number(last) }],
    lineStyle: { color: colourOf(candles.at(-1)), opacity: 0.6 },
    label: { formatter: last, color: page, backgroundColor: colourOf(candles.at(-1)), padding: 3, opacity: 1 },
  },
});

const volumes = candles => ({
  type: "bar",
  xAxisIndex: 1,
  yAxisIndex: 1,
  barMaxWidth: 12,
  data: candles.map(candle => ({ value: Number(toText(candle.volume)), itemStyle: { color: colourOf(candle) } })),
  itemStyle: { opacity: 0.35 },
});
