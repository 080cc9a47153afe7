import { Lookup } from "./lookup.js";

const PAGE = 50;
// Past either of these it starts again from the newest page.
const MAX_ROWS = 2000;
const MAX_STALE = 100;

/** The account's orders, open and finished. */
export class OrderHistory extends Lookup {
  #cursor;
  // The ids that reports have named since the last question was sent.
  #named = new Set();

  /** A trade between two of the account's orders is one report that names both. */
  note({ id, restingId, incomingId }) {
    if (!id) return;
    for (const named of [id, restingId, incomingId]) {
      if (named && this.#named.size <= MAX_STALE) this.#named.add(named);
    }
    this.refresh();
  }

  async loadNewest() {
    const named = this.#named;
    this.#named = new Set();
    try {
      await this.#update(named);
    } catch (problem) {
      for (const id of named) this.#named.add(id);
      throw problem;
    }
  }

  async loadOlder() {
    const { rows, next } = await this.ask("history/orders", { limit: PAGE, cursor: this.#cursor });
    this.#set([...this.rows, ...rows], next);
  }

  async #update(named) {
    const { rows, next } = await this.ask("history/orders", { limit: PAGE });
    const fresh = new Set(rows.map(order => order.id));
    const older = this.rows.filter(order => !fresh.has(order.id));
    const isJoined = next && older.length > 0 && older.length < this.rows.length;
    if (!isJoined || older.length > MAX_ROWS || named.size > MAX_STALE) return this.#set(rows, next);
    for (const order of older) rows.push(named.has(order.id) ? await this.#reload(order) : order);
    this.rows = rows.filter(Boolean);
  }

  // Nothing, if the history has meanwhile let it go.
  #reload({ id }) {
    return this.ask(`orders/${id}`, { limit: 1 }).catch(problem => {
      if (problem.status !== 404) throw problem;
    });
  }

  #set(rows, cursor) {
    Object.assign(this, { rows, hasOlder: Boolean(cursor) });
    this.#cursor = cursor;
  }
}
