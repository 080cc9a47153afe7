import { call } from "./api.js";
import { openStream } from "./stream.js";

const RETRY_MS = 1000;

/**
 * The page's login, kept up through every loss. Its `state` is connecting, live, lost or refused, and `listener` hears
 * of `changed()`, `welcomed()`, `report(report)`, `balances(balances)` and `news(message)`.
 */
export class Connection {
  state = "connecting";
  cause = "";
  account = "";
  /** Undefined until the host has said. */
  isSandbox;
  #listener;
  #credential = "";
  #position;
  #stream;
  #retry;
  #attempt = 0;

  constructor(listener) {
    this.#listener = listener;
  }

  /** Starts afresh with a key, or in the sandbox an account's name. */
  logIn(credential) {
    this.#credential = credential;
    this.#position = undefined;
    this.account = "";
    this.#set("connecting");
    this.#connect();
  }

  call(method, path, body) {
    return call(this.#identity, method, path, body);
  }

  send(message) {
    if (this.state === "live") this.#stream.send(message);
  }

  get #identity() {
    return this.isSandbox ? { account: this.#credential } : { key: this.#credential };
  }

  async #connect() {
    const attempt = ++this.#attempt;
    clearTimeout(this.#retry);
    this.#stream?.close();
    const refusal = await call({}, "GET", "account").then(() => null, problem => problem);
    if (attempt !== this.#attempt) return;
    if (refusal && refusal.status !== 401) return this.#lose(refusal.message);

    // A key must not go out as a name, where others could see it, if the host comes back as another kind.
    if (this.isSandbox !== !refusal) {
      this.isSandbox = !refusal;
      this.#credential = this.#listener.savedCredential(this.isSandbox);
      this.#position = undefined;
    }
    if (!this.isSandbox && !this.#credential) {
      return this.#set("refused", "This exchange has accounts. Enter your key to trade.");
    }
    this.#stream = openStream({
      opened: () => this.#stream.send({ type: "login", ...this.#identity, after: this.#position }),
      heard: message => this.#hear(message),
      lost: () => this.#lose("the connection closed"),
    });
  }

  #hear(message) {
    this.#position = message.position ?? this.#position;
    if (message.type === "welcome") {
      this.account = message.account;
      this.#set("live");
      this.#listener.balances([]);
      this.#listener.welcomed();
    } else if (message.type === "report") {
      this.#listener.report(message.report);
    } else if (message.type === "balances") {
      this.#listener.balances(message.balances);
    } else if (message.type === "error") {
      this.#fail(message);
    } else if (message.symbol) {
      this.#listener.news(message);
    }
  }

  #fail({ status, detail }) {
    this.#stream.close();
    if (status === 410) this.#position = undefined;
    if (status === 410 || status >= 500) this.#lose(detail);
    else this.#set("refused", `Login refused: ${detail}.`);
  }

  #lose(cause) {
    this.#set("lost", `Not connected: ${cause}. Trying again…`);
    this.#retry = setTimeout(() => this.#connect(), RETRY_MS);
  }

  #set(state, cause = "") {
    Object.assign(this, { state, cause });
    this.#listener.changed();
  }
}
