import { find, make, reconcile, setText } from "./dom.js";

const MAX_SUGGESTIONS = 1000;

export function onInstrumentPicked(pick) {
  find("#instruments ul").onclick = event => {
    const item = event.target.closest("li");
    if (item) pick(item.dataset.key);
  };
  find("#instruments form").onsubmit = event => {
    event.preventDefault();
    pick(find("#find").value.trim());
    event.target.reset();
    find("#find").blur();
  };
}

export function drawSuggestions(listed) {
  reconcile(find("#symbols"), [...listed.keys()].slice(0, MAX_SUGGESTIONS), value => make("option", { value }));
}

export function drawInstruments({ markets, selected }) {
  const create = symbol => make("li", {}, make("button", {}, make("b", {}, symbol), make("span", {})));
  for (const item of reconcile(find("#instruments ul"), [...markets.keys()], create)) {
    const market = markets.get(item.dataset.key);
    item.firstChild.ariaCurrent = market === selected;
    drawLastPrice(item.querySelector("span"), market);
  }
  setText(find("#symbol"), selected.symbol);
  const collar = selected.collar ? ` · Collar ${selected.collar}%` : "";
  setText(find("#facts"), `Tick ${selected.tick} · Lot ${selected.lot}${collar}`);
  setText(find("#halted"), selected.phase === "closed" ? "Closed" : selected.halted ? "Halted" : "Auction");
  find("#halted").hidden = !selected.halted && selected.phase === "continuous";
  drawLastPrice(find("#last"), selected);
}

function drawLastPrice(element, market) {
  const trade = market.lastTrade;
  setText(element, trade ? market.price(trade.price) : "–");
  element.className = trade?.side ?? "";
}
