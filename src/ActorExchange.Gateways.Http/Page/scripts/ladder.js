import { toText, toUnits } from "./decimal.js";
import { cells, find, make, setText } from "./dom.js";

const LEVELS = 10;

// The rows stay and only their text changes, so the spread keeps its place and a click is never lost.
const rowsIn = body => Array.from({ length: LEVELS }, () => body.appendChild(make("tr", {}, ...cells("", "", ""))));
const rows = { sell: rowsIn(find("#asks")).reverse(), buy: rowsIn(find("#bids")) };

export function onPricePicked(pick) {
  find("#ladder").onclick = event => {
    const price = event.target.closest("tr")?.dataset.price;
    if (price) pick(price);
  };
}

export function drawLadder(market, ownOrders) {
  const levels = { buy: withTotals(market.best("buy", LEVELS)), sell: withTotals(market.best("sell", LEVELS)) };
  const deepest = Math.max(...Object.values(levels).map(side => Number(side.at(-1)?.total ?? 0)));
  const own = new Set(ownOrders.filter(it => it.symbol === market.symbol && !it.waiting).map(it => it.price));
  for (const side of ["buy", "sell"]) {
    rows[side].forEach((row, place) => {
      const level = levels[side][place];
      drawRow(row, market, level, deepest);
      row.classList.toggle("own", own.has(level?.price));
      row.classList.toggle("crossed", Boolean(level) && wouldTrade(side, level, market.indicative));
    });
  }
  const [bid, ask] = [levels.buy[0], levels.sell[0]];
  const spread = bid && ask ? `Spread ${market.price(toText(ask.units - bid.units))}` : "";
  const oneSided = bid ? "No asks" : ask ? "No bids" : "The book is empty";
  setText(find("#spread"), market.indicative ? outcomeOf(market) : spread || oneSided);
  find("#spread").classList.toggle("auction", Boolean(market.indicative));
}

const wouldTrade = (side, { units }, auction) =>
  Boolean(auction) && (side === "buy" ? units >= toUnits(auction.price) : units <= toUnits(auction.price));

// In place of the spread, which is below 0 in a crossed book.
function outcomeOf(market) {
  const { price, volume, surplus } = market.indicative;
  const left = `${market.quantity(surplus.replace("-", ""))} left to ${surplus.startsWith("-") ? "sell" : "buy"}`;
  return `${market.quantity(volume)} at ${market.price(price)}${surplus === "0" ? "" : ` · ${left}`}`;
}

function withTotals(levels) {
  let total = 0n;
  return levels.map(level => ({ ...level, total: (total += toUnits(level.quantity)) }));
}

function drawRow(row, market, level, deepest) {
  const texts = level
    ? [market.price(level.price), market.quantity(level.quantity), market.quantity(toText(level.total))]
    : ["", "", ""];
  texts.forEach((text, column) => setText(row.cells[column], text));
  row.title = level ? `${texts[1]} at ${texts[0]}` : "";
  if (!level) return row.removeAttribute("data-price");
  row.dataset.price = texts[0];
  row.style.setProperty("--share", `${(100 * Number(level.total)) / deepest}%`);
}
