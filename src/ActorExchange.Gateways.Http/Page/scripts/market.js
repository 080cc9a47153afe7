import { padded, placesOf, toUnits } from "./decimal.js";

const MAX_TRADES = 200;

/** One instrument as the stream tells it: its steps, its book and its latest trades. */
export class Market {
  tick = "1";
  lot = "1";
  halted = false;
  phase = "continuous";
  indicative;
  trades = [];
  #levels = { buy: new Map(), sell: new Map() };
  #live = [];
  #history = [];

  constructor(symbol) {
    this.symbol = symbol;
  }

  get lastTrade() {
    return this.trades.at(-1);
  }

  price(text) {
    return padded(text, this.tick);
  }

  /** A mean price may have 18 places, so it is cut two past the tick's, with a mark that says so. */
  average(text) {
    const excess = placesOf(text) - placesOf(this.tick) - 2;
    return excess > 0 ? `${text.slice(0, -excess)}…` : this.price(text);
  }

  quantity(text) {
    return padded(text, this.lot);
  }

  /** The best levels of a side, best first. */
  best(side, count) {
    const better = side === "buy" ? -1 : 1;
    return [...this.#levels[side].values()].sort((a, b) => (a.units < b.units ? -better : better)).slice(0, count);
  }

  apply(news) {
    if (news.phase) Object.assign(this, { halted: news.halted, phase: news.phase, indicative: news.indicative });
    if (news.type === "depth") this.#restart(news);
    else if (news.type === "level") this.#setLevel(news.side, news);
    else if (news.type === "trade") this.#addTrade(news);
  }

  /** Takes the trades that were asked for after the snapshot, which may overlap those streamed since. */
  setHistory(trades) {
    this.#history = trades;
    this.#joinTrades();
  }

  #restart({ bids, asks }) {
    this.#levels = { buy: new Map(), sell: new Map() };
    for (const level of bids) this.#setLevel("buy", level);
    for (const level of asks) this.#setLevel("sell", level);
    this.#live = [];
    this.setHistory([]);
  }

  #setLevel(side, { price, quantity }) {
    if (quantity === "0") this.#levels[side].delete(price);
    else this.#levels[side].set(price, { price, quantity, units: toUnits(price) });
  }

  #addTrade(trade) {
    this.#live.push(trade);
    if (this.#live.length === 1) this.#joinTrades();
    else this.trades.push(trade);
    if (this.#live.length > MAX_TRADES) {
      this.#live.splice(0, MAX_TRADES / 10);
      this.setHistory([]);
    }
  }

  #joinTrades() {
    const first = this.#live[0];
    this.trades = [...this.#history.filter(trade => !first || trade.time < first.time), ...this.#live];
  }
}
