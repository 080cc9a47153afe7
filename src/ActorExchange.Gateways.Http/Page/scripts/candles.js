import { Lookup } from "./lookup.js";

const PAGE = 300;
// So that a page left open does not grow. The oldest can be asked for again.
const MAX_KEPT = 20_000;

/** One instrument's candles at one interval. */
export class Candles extends Lookup {
  constructor(connection, changed, symbol, interval) {
    super(connection, changed);
    Object.assign(this, { symbol, interval });
  }

  // From the newest that is here, since that one may have grown.
  async loadNewest() {
    const from = this.rows[0]?.time;
    const { rows, next } = await this.#page({ from });
    if (from && !next) {
      this.rows = [...rows, ...this.rows.slice(rows.at(-1)?.time === from ? 1 : 0)];
      if (this.rows.length > MAX_KEPT) Object.assign(this, { rows: this.rows.slice(0, MAX_KEPT), hasOlder: true });
    } else {
      // More came than fit a page, so those that were here would lie behind a gap.
      Object.assign(this, { rows, hasOlder: Boolean(next) });
    }
  }

  async loadOlder() {
    const { rows, next } = await this.#page({ to: this.rows.at(-1).time });
    Object.assign(this, { rows: [...this.rows, ...rows], hasOlder: Boolean(next) });
  }

  #page(range) {
    return this.ask(`candles/${encodeURIComponent(this.symbol)}`, { interval: this.interval, limit: PAGE, ...range });
  }
}
