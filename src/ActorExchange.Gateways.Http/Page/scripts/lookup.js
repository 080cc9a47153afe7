import { Problem } from "./api.js";
import { paced } from "./pacing.js";

const PAUSE_MS = 500;
const RETRY_MS = 2000;

/**
 * Rows of the exchange's history, newest first, that are kept up by asking again. The stream only says when to ask,
 * so nothing is counted twice or missed. A subclass has `loadNewest()` and `loadOlder()`, which never overlap.
 */
export class Lookup {
  rows = [];
  hasOlder = false;
  isLoaded = false;
  /** Why the last question failed, if it did. */
  trouble = "";
  #connection;
  #changed;
  #wantsNewest = false;
  #wantsOlder = false;
  #isClosed = false;
  #retry;
  #run = paced(PAUSE_MS, () => this.#load());

  constructor(connection, changed) {
    this.#connection = connection;
    this.#changed = changed;
  }

  refresh() {
    this.#wantsNewest = true;
    this.#run();
  }

  extend() {
    this.#wantsOlder = true;
    this.#run();
  }

  close() {
    this.#isClosed = true;
  }

  /** Leaves out the parameters that are undefined. */
  ask(path, parameters) {
    const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value !== undefined));
    return this.#connection.call("GET", `${path}?${query}`);
  }

  async #load() {
    // Whoever owns this starts another after the next welcome.
    if (this.#isClosed || this.#connection.state !== "live") return;
    clearTimeout(this.#retry);
    try {
      if (this.#wantsNewest) {
        this.#wantsNewest = false;
        await this.loadNewest();
        this.isLoaded = true;
      }
      if (this.#wantsOlder && this.hasOlder) await this.loadOlder();
      this.#wantsOlder = false;
      this.trouble = "";
    } catch (problem) {
      if (!(problem instanceof Problem)) throw problem;
      this.trouble = `Waiting for the history: ${problem.message}`;
      this.#wantsNewest = true;
      this.#retry = setTimeout(this.#run, RETRY_MS);
    }
    if (!this.#isClosed) this.#changed();
  }
}
