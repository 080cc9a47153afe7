import { addActivity, clearActivity } from "./activity.js";
import { Problem } from "./api.js";
import { Connection } from "./connection.js";
import { find } from "./dom.js";
import { addFill, clearFunds, drawFunds, setBalances } from "./funds.js";
import { drawInstruments, drawSuggestions, onInstrumentPicked } from "./instruments.js";
import { drawLadder, onPricePicked } from "./ladder.js";
import { drawConnection, onLogin, savedCredential } from "./login.js";
import { drawOrders, focusOrders, onCancel } from "./orders.js";
import { paced } from "./pacing.js";
import { drawPast, focusPast, notePast, restartPast, showPast, startPast } from "./past.js";
import { drawTape } from "./tape.js";
import { drawTicket, startOrder, startTicket, usePrice } from "./ticket.js";
import { drawTimeline, nextInterval, refreshTimeline, showTimeline, startTimeline } from "./timeline.js";
import { Watchlist } from "./watchlist.js";
import { describe, isRefusal } from "./wording.js";

// What an exchange with no instruments yet opens on: the symbol of the first order that `serve` suggests.
const FIRST_SYMBOL = "GOOG";
const LISTING_INTERVAL_MS = 5000;

const changed = () => drawConnection(connection);
const connection = new Connection({ savedCredential, changed, welcomed, report, news, balances });
const watchlist = new Watchlist(connection);
let orders = [];
let haveTradesChanged = false;

const drawMarket = paced(150, () => {
  const market = watchlist.selected;
  if (!market) return;
  drawInstruments(watchlist);
  drawLadder(market, orders);
  drawTicket(market);
  drawFunds(watchlist);
  if (!haveTradesChanged) return;
  haveTradesChanged = false;
  drawTape(market);
});

// Asked for again after each report rather than worked out from it, so the list is always the exchange's own.
const loadOrders = paced(200, () => connection.call("GET", "orders").then(showOrders, leaveToBanner));

const loadInstruments = paced(1000, () => watchlist.refresh().then(() => {
  drawSuggestions(watchlist.listed);
  if (!watchlist.selected) select(watchlist.markets.keys().next().value ?? FIRST_SYMBOL);
  drawMarket();
  drawTimeline();
  drawPast();
}, leaveToBanner));

// A query fails when the connection does. The banner shows that, and the next welcome asks again.
function leaveToBanner(error) {
  if (!(error instanceof Problem)) throw error;
}

function welcomed() {
  watchlist.resubscribe();
  loadInstruments();
  loadOrders();
  showTimeline(watchlist.selected);
  restartPast();
}

function report(report) {
  const text = describe(report, watchlist.marketOf(report.symbol));
  addActivity(text, isRefusal(report) ? "refused" : `${report.kind} ${report.side}`, report.time);
  addFill(report);
  notePast(report);
  loadOrders();
}

function balances(all) {
  setBalances(all);
  drawMarket();
}

async function news(message) {
  const isAboutTrades = ["depth", "trade"].includes(message.type);
  const isSelected = () => message.symbol === watchlist.selected?.symbol;

  // A snapshot too, since the trades before it are never streamed.
  if (isAboutTrades && isSelected()) refreshTimeline();
  await watchlist.apply(message).catch(leaveToBanner);
  haveTradesChanged ||= message.type !== "level" && isSelected();
  drawMarket();
}

function showOrders(open) {
  orders = open;
  drawOrders(orders, watchlist);
  drawMarket();
}

function select(symbol) {
  if (!symbol) return;
  watchlist.select(symbol);
  drawTicket(watchlist.selected);
  showTimeline(watchlist.selected);
  haveTradesChanged = true;
  drawMarket();
}

const shortcuts = new Map(Object.entries({
  "b": () => startOrder("buy"),
  "s": () => startOrder("sell"),
  "o": () => {
    showPast(false);
    focusOrders();
  },
  "p": focusPast,
  "i": nextInterval,
  "/": () => find("#find").focus(),
  "[": () => select(watchlist.neighbour(-1)),
  "]": () => select(watchlist.neighbour(1)),
}));

// They work in the ticket too, whose fields take only numbers. AltGr, which some layouts need for [, sets Ctrl and Alt.
document.onkeydown = event => {
  if (event.key === "Escape") document.activeElement.blur();
  const shortcut = shortcuts.get(event.key?.toLowerCase());
  const isCommand = event.metaKey || event.ctrlKey !== event.altKey;
  if (!shortcut || isCommand || event.target.matches("#find, #credential")) return;

  // In a list of choices, a letter that begins one picks it.
  if ([...event.target.options ?? []].some(option => option.text[0].toLowerCase() === event.key.toLowerCase())) return;
  event.preventDefault();
  shortcut();
};

onInstrumentPicked(select);
onPricePicked(usePrice);
onCancel(path => connection.call("DELETE", path)
  .catch(problem => addActivity(`Cancel not confirmed: ${problem.message}`, "refused")));
onLogin(connection, credential => {
  showOrders([]);
  clearActivity();
  clearFunds();
  connection.logIn(credential);
  restartPast();
});
startTicket(connection);
startTimeline(connection);
startPast(connection, watchlist);
setInterval(() => connection.state === "live" && !document.hidden && loadInstruments(), LISTING_INTERVAL_MS);
connection.logIn("");
