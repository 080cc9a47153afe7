import { cells, find, make, reconcile, setText } from "./dom.js";

const MAX_ROWS = 200;
const body = find("#open-orders tbody");

/** `cancel` gets the path of the order, or of them all. */
export function onCancel(cancel) {
  find("#cancel-all").onclick = () => cancel("orders");
  body.onclick = event => {
    if (event.target.matches("button")) cancel(`orders/${event.target.closest("tr").dataset.key}`);
  };
}

export const focusOrders = () => (body.querySelector("button") ?? find("#open-orders")).focus();

export function drawOrders(orders, watchlist) {
  const shown = orders.slice(-MAX_ROWS).reverse();
  const hadFocus = body.contains(document.activeElement);
  const create = () => make("tr", {}, ...cells("", "", "", "", make("button", {}, "Cancel")));
  reconcile(body, shown.map(order => order.id), create)
    .forEach((row, place) => drawRow(row, shown[place], watchlist.marketOf(shown[place].symbol)));

  // The list, not the next button, so that a held Enter cancels only one.
  if (hadFocus && !body.contains(document.activeElement)) find("#open-orders").focus();
  setText(find("#order-count"), orders.length > MAX_ROWS ? `the last ${MAX_ROWS} of ${orders.length}` : "");
  find("#cancel-all").disabled = orders.length === 0;
}

function drawRow(row, { id, symbol, side, price, open, waiting }, market) {
  const limit = price ? market.price(price) : "market";
  const texts = [symbol, waiting ? `${side} stop` : side, limit, market.quantity(open)];
  texts.forEach((text, column) => setText(row.cells[column], text));
  Object.assign(row, { className: side, title: `Order ${id}` });
  row.querySelector("button").ariaLabel = `Cancel ${texts.join(" ")}`;
}
