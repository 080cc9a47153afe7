import { toUnits } from "./decimal.js";

const SECONDS = [1, 2, 5, 10, 15, 30, 60, 300, 900, 3600, 86_400];

/** Groups trades by the shortest interval that gives at most `count` candles. Idle intervals take no room. */
export function toCandles(trades, count) {
  const times = trades.map(trade => Date.parse(trade.time));
  const startOf = (time, seconds) => time - (time % (1000 * seconds));
  const fits = seconds => new Set(times.map(time => startOf(time, seconds))).size <= count;
  const seconds = SECONDS.find(fits) ?? SECONDS.at(-1);

  const candles = [];
  trades.forEach(({ price, quantity }, index) => {
    const start = startOf(times[index], seconds);
    if (candles.at(-1)?.start !== start) candles.push({ start, open: price, high: price, low: price, volume: 0n });
    const candle = candles.at(-1);
    if (toUnits(price) > toUnits(candle.high)) candle.high = price;
    if (toUnits(price) < toUnits(candle.low)) candle.low = price;
    candle.close = price;
    candle.volume += toUnits(quantity);
  });
  return candles;
}
