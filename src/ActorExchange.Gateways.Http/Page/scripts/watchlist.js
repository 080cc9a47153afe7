import { Market } from "./market.js";

const MAX_WATCHED = 12;

/** The instruments that the page follows: the exchange's first few, and those that the user opens. */
export class Watchlist {
  markets = new Map();
  listed = new Map();
  selected;
  #connection;

  constructor(connection) {
    this.#connection = connection;
  }

  async refresh() {
    const instruments = await this.#connection.call("GET", "instruments");
    this.listed = new Map(instruments.map(instrument => [instrument.symbol, instrument]));
    for (const { symbol } of instruments.slice(0, MAX_WATCHED)) {
      if (this.markets.size < MAX_WATCHED) this.#watch(symbol);
    }
    for (const market of this.markets.values()) this.#describe(market);
  }

  resubscribe() {
    for (const symbol of this.markets.keys()) this.#connection.send({ type: "subscribe", symbol });
  }

  select(symbol) {
    if (!this.markets.has(symbol) && this.markets.size >= MAX_WATCHED) {
      const last = [...this.markets.keys()].at(-1);
      this.markets.delete(last);
      this.#connection.send({ type: "unsubscribe", symbol: last });
    }
    this.selected = this.#watch(symbol);
  }

  /** The symbol so many places from the selected one, going round at the ends. */
  neighbour(places) {
    const symbols = [...this.markets.keys()];
    return symbols.at((symbols.indexOf(this.selected?.symbol) + places) % symbols.length);
  }

  /** For writing the numbers of any symbol, watched or not. */
  marketOf(symbol) {
    return this.markets.get(symbol) ?? this.#describe(new Market(symbol));
  }

  async apply(news) {
    const market = this.markets.get(news.symbol);
    market?.apply(news);
    if (market && news.type === "depth") {
      market.setHistory(await this.#connection.call("GET", `trades/${encodeURIComponent(news.symbol)}`));
    }
  }

  #watch(symbol) {
    if (!this.markets.has(symbol)) {
      this.markets.set(symbol, this.marketOf(symbol));
      this.#connection.send({ type: "subscribe", symbol });
    }
    return this.markets.get(symbol);
  }

  #describe(market) {
    const { tick = "1", lot = "1", base, quote, makerFee, takerFee, collar } = this.listed.get(market.symbol) ?? {};
    return Object.assign(market, { tick, lot, base, quote, makerFee, takerFee, collar });
  }
}
