// The tab of past orders. It asks the exchange only while it is open.
import { cells, find, make, moment, reconcile, setText } from "./dom.js";
import { OrderHistory } from "./history.js";
import { describeStatus } from "./wording.js";

const [openTab, pastTab] = [find("#open-tab"), find("#past-tab")];
const panel = find("#past-orders");
const olderButton = find("#older");
let connection, watchlist, orders;

export function startPast(to, instruments) {
  [connection, watchlist] = [to, instruments];
  openTab.onclick = () => showPast(false);
  pastTab.onclick = () => showPast(true);
  olderButton.onclick = () => orders.extend();
}

export function showPast(isShown) {
  if (isShown === !panel.hidden) return;
  [openTab.ariaPressed, pastTab.ariaPressed] = [!isShown, isShown];
  panel.hidden = !isShown;
  for (const part of ["#open-orders", "#order-count", "#cancel-all"]) find(part).hidden = isShown;
  restartPast();
}

export function focusPast() {
  showPast(true);
  panel.focus();
}

/** For another account, or an exchange that may have changed. */
export function restartPast() {
  orders?.close();
  orders = panel.hidden ? undefined : new OrderHistory(connection, drawPast);
  orders?.refresh();
  drawPast();
}

export const notePast = report => orders?.note(report);

export function drawPast() {
  const { rows = [], hasOlder, isLoaded, trouble } = orders ?? {};
  const create = () => make("tr", {}, ...cells("", "", "", "", ""));
  reconcile(panel.querySelector("tbody"), rows.map(order => order.id), create)
    .forEach((row, place) => drawRow(row, rows[place]));
  const note = panel.querySelector(".empty");
  setText(note, trouble || (isLoaded ? "No orders yet" : "Loading…"));
  note.hidden = rows.length > 0 && !trouble;
  if (!hasOlder && document.activeElement === olderButton) panel.focus({ preventScroll: true });
  olderButton.hidden = !hasOlder;
}

function drawRow(row, order) {
  const { id, symbol = "", side = "", price, placed, filled, averagePrice, time, status } = order;
  const market = watchlist.marketOf(symbol);
  const limit = price ? market.price(price) : "market";
  const stop = placed.stop ? `, stop ${market.price(placed.stop)}` : "";
  const texts = [
    moment(time),
    `${side} ${market.quantity(placed.quantity)} ${symbol} at ${limit}${stop}`,
    market.quantity(filled),
    averagePrice ? market.average(averagePrice) : "–",
    describeStatus(order),
  ];
  texts.forEach((text, column) => setText(row.cells[column], text));
  row.cells[3].title = averagePrice ?? "";
  Object.assign(row, { className: `${side} ${status}`, title: `Order ${id}` });
}
