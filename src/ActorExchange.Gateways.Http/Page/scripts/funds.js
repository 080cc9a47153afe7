import { roundUp, times, toText, toUnits } from "./decimal.js";
import { cells, find, make, reconcile, setText } from "./dom.js";

// By symbol: what the fills since the login add up to. Fees are kept by asset, as the listing may not be known yet.
let positions = new Map();
let latest = [];

export function setBalances(balances) {
  latest = balances;
}

export function drawFunds(watchlist) {
  drawBalances(watchlist.selected);
  drawProfit(watchlist);
}

// The selected instrument's assets come first, since the panel may show only a few.
function drawBalances({ base, quote }) {
  const rank = ({ asset }) => [base?.name, quote?.name].indexOf(asset);
  const balances = latest.toSorted((one, other) => rank(other) - rank(one));
  find("#funds").hidden &&= balances.length === 0;
  const create = asset => make("tr", {}, ...cells(asset, "", ""));
  reconcile(find("#funds tbody"), balances.map(balance => balance.asset), create).forEach((row, place) => {
    const { available, held, credit } = balances[place];
    setText(row.cells[1], available);
    setText(row.cells[2], held);
    row.title = credit === "0" ? "" : `Credit: ${credit}`;
  });
}

export function clearFunds() {
  positions = new Map();
  latest = [];
  find("#funds").hidden = true;
}

export function addFill({ symbol, side, price, quantity, fee, otherFee }) {
  if (!fee) return;
  const position = positions.get(symbol) ?? { quantity: 0n, cash: 0n, fees: new Map() };
  positions.set(symbol, Object.assign(position, { price }));
  const bought = otherFee ? 0n : toUnits(quantity) * (side === "buy" ? 1n : -1n);
  position.quantity += bought;
  position.cash -= times(bought, toUnits(price));
  for (const { asset, amount } of otherFee ? [fee, otherFee] : [fee]) {
    position.fees.set(asset, (position.fees.get(asset) ?? 0n) + toUnits(amount));
  }
}

function drawProfit(watchlist) {
  const byQuote = new Map();
  for (const [symbol, { quantity, cash, fees, price }] of positions) {
    const { base, quote, lastTrade } = watchlist.marketOf(symbol);
    if (!base) continue;
    const goods = times(quantity - (fees.get(base.name) ?? 0n), toUnits(lastTrade?.price ?? price));
    const profit = -roundUp((fees.get(quote.name) ?? 0n) - cash - goods, quote.decimals);
    byQuote.set(quote.name, (byQuote.get(quote.name) ?? 0n) + profit);
  }
  const parts = [...byQuote].map(([asset, units]) =>
    (units < 0n ? `Loss ${toText(-units)} ${asset}` : `Profit ${toText(units)} ${asset}`));
  setText(find("#profit"), parts.join(", "));
}
