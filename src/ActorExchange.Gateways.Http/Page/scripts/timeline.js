// Which candles the chart shows: the instrument's, at the chosen interval, up to where the user has scrolled.
import { Candles } from "./candles.js";
import { drawChart, onChartResized, SLOT_PIXELS, slotCount } from "./chart.js";
import { find, setText } from "./dom.js";
import { onPanned } from "./panning.js";

const choices = [...find("#intervals").elements];
let connection, market, candles;
// The time of the rightmost candle, or undefined while the chart follows the market.
let end;
let isBehind = false;

export function startTimeline(to) {
  connection = to;
  (choices.find(choice => choice.value === sessionStorage.getItem("interval")) ?? choices[0]).checked = true;
  find("#intervals").onchange = chooseInterval;
  find("#latest").onclick = () => {
    scrollBack(-Infinity);
    find("#chart").focus();
  };
  onPanned(find("#chart"), SLOT_PIXELS, scrollBack);
  onChartResized(drawTimeline);
  document.addEventListener("visibilitychange", () => isBehind && refreshTimeline());
}

/** Starts afresh, for another instrument or for an exchange that may have changed. */
export function showTimeline(of) {
  if (!of) return;
  market = of;
  end = undefined;
  candles?.close();
  candles = new Candles(connection, drawTimeline, market.symbol, choices.find(choice => choice.checked).value);
  candles.refresh();
  drawTimeline();
}

export function refreshTimeline() {
  isBehind = document.hidden;
  if (!isBehind) candles.refresh();
}

export function nextInterval() {
  choices[(choices.findIndex(choice => choice.checked) + 1) % choices.length].checked = true;
  chooseInterval();
}

export function drawTimeline() {
  if (!candles) return;
  const { rows, hasOlder, isLoaded, trouble, interval } = candles;
  const [newest, count] = [placeOfEnd(), slotCount()];
  if (newest === 0) end = undefined;
  drawChart(market, rows.slice(newest, newest + count).reverse(), interval, newest === 0);
  setText(find("#no-trades"), trouble || (isLoaded ? "No trades yet" : "Loading…"));
  find("#no-trades").hidden = rows.length > 0 && !trouble;
  find("#latest").hidden = newest === 0;
  if (hasOlder && !trouble && newest + 2 * count > rows.length) candles.extend();
}

function chooseInterval() {
  sessionStorage.setItem("interval", choices.find(choice => choice.checked).value);
  showTimeline(market);
}

const placeOfEnd = () => (end ? Math.max(0, candles.rows.findIndex(candle => candle.time <= end)) : 0);

function scrollBack(slots) {
  if (!candles) return;
  const place = Math.min(placeOfEnd() + slots, candles.rows.length - slotCount());
  end = place > 0 ? candles.rows[place].time : undefined;
  drawTimeline();
}
