import { isDecimal, roundUp, times, toText, toUnits } from "./decimal.js";

const MAX_LEVELS = 1000;

/** What an order would pay or bring in, and its fee, against the book as it is shown. Empty without assets. */
export function estimate(market, { side, price, quantity, timeInForce, stop, trail }) {
  const isMarket = price === "market";
  if (!market.base || !isDecimal(quantity ?? "") || !(isMarket || isDecimal(price ?? ""))) return "";
  const limit = isMarket ? undefined : toUnits(price);

  // Such an order takes later, at a price that the book does not tell.
  const waits = stop || trail || market.phase === "call";
  const taken = waits ? { quantity: 0n, value: 0n } : sweep(market, side, limit, toUnits(quantity));
  const rest = isMarket || timeInForce ? 0n : toUnits(quantity) - taken.quantity;
  const made = { quantity: rest, value: times(rest, limit ?? 0n) };
  if (taken.quantity + made.quantity <= 0n) return "";

  const [asset, part] = side === "buy" ? [market.base, "quantity"] : [market.quote, "value"];
  const feeOn = (fill, rate) => (rate.startsWith("-") ? 0n : roundUp(times(fill[part], toUnits(rate)), asset.decimals));
  const fee = feeOn(taken, market.takerFee) + feeOn(made, waits ? market.takerFee : market.makerFee);
  const value = `${toText(taken.value + made.value)} ${market.quote.name}`;
  return `${side === "buy" ? "Costs" : "Brings"} about ${value}, fee ${toText(fee)} ${asset.name}`;
}

function sweep(market, side, limit, wanted) {
  const taken = { quantity: 0n, value: 0n };
  for (const level of market.best(side === "buy" ? "sell" : "buy", MAX_LEVELS)) {
    if (limit !== undefined && (side === "buy" ? level.units > limit : level.units < limit)) break;
    const [left, shown] = [wanted - taken.quantity, toUnits(level.quantity)];
    const quantity = left < shown ? left : shown;
    taken.quantity += quantity;
    taken.value += times(quantity, level.units);
  }
  return taken;
}
