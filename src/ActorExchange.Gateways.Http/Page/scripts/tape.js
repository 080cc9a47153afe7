import { cells, clock, find, make } from "./dom.js";

const ROWS = 50;

export function drawTape(market) {
  const toRow = ({ side, price, quantity, time }) =>
    make("tr", { className: side }, ...cells(market.price(price), market.quantity(quantity), clock(time)));
  find("#tape tbody").replaceChildren(...market.trades.slice(-ROWS).reverse().map(toRow));
}
