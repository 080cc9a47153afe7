import { isDecimal, padded, toText, toUnits } from "./decimal.js";
import { find, setText } from "./dom.js";
import { estimate } from "./estimate.js";
import { describe, isRefusal } from "./wording.js";

const OPTIONS = {
  market: { price: "market" },
  ioc: { timeInForce: "ioc" },
  fok: { timeInForce: "fok" },
  post: { postOnly: true },
  hidden: { hidden: true },
  day: { day: true },
};

// Each number of the ticket, and the instrument's step for it.
const NUMBERS = { price: "tick", quantity: "lot", stop: "tick", trail: "tick", min: "lot", show: "lot", spend: null };

const form = find("#ticket");
const fields = form.elements;
let market;
let isSending = false;

// An order that got no answer. Sent again unchanged it keeps its id, so it cannot be placed twice.
let inDoubt;

// Rising with time, so that the newest order lists first, and random below that, so that two tabs do not collide.
const newId = () => String(BigInt(Date.now()) * 1_000_000n + BigInt(Math.floor(Math.random() * 1_000_000)));

export function startTicket(connection) {
  form.onchange = drawControls;
  form.oninput = drawEstimate;
  form.onkeydown = stepNumber;
  form.onsubmit = async event => {
    event.preventDefault();
    if (isSending || !market) return;
    isSending = true;
    await send(connection);
    isSending = false;
  };
}

/** Follows the selected instrument, and suggests a price and quantity once for each. */
export function drawTicket(selected) {
  if (market !== selected) {
    market = selected;
    for (const name of Object.keys(NUMBERS)) fields[name].value = "";
    fields.quantity.value = market.quantity(toText(10n * toUnits(market.lot)));
    fields.price.dataset.suggest = "yes";
    tell("");
    drawControls();
  }
  if (fields.price.dataset.suggest && market.lastTrade) {
    fields.price.value ||= market.price(market.lastTrade.price);
    delete fields.price.dataset.suggest;
  }
  drawEstimate();
}

export function startOrder(side) {
  fields.side.value = side;
  drawControls();
  edit(fields.price.disabled ? fields.quantity : fields.price);
}

export function usePrice(price) {
  fields.price.value = price;
  drawEstimate();
  edit(fields.quantity);
}

function edit(field) {
  field.focus();
  field.select();
}

function drawControls() {
  const side = fields.side.value;
  fields.price.disabled = fields.type.value === "market";
  fields.send.className = `wide ${side}`;
  setText(fields.send, `${side === "buy" ? "Buy" : "Sell"} ${market?.symbol ?? ""}`);
  drawEstimate();
}

function drawEstimate() {
  setText(find("#estimate"), market ? estimate(market, readOrder()) : "");
}

function stepNumber(event) {
  if (event.key === "Enter" && event.repeat) return event.preventDefault();
  const direction = { ArrowUp: 1n, ArrowDown: -1n }[event.key];
  const step = market?.[NUMBERS[event.target.name]];
  if (!direction || !step || !isDecimal(event.target.value)) return;
  event.preventDefault();
  event.target.value = padded(toText(toUnits(event.target.value) + direction * toUnits(step)), step);
  drawEstimate();
}

function readOrder() {
  const typed = ["side", ...Object.keys(NUMBERS)].map(name => [name, fields[name].value.trim() || null]);
  return { symbol: market.symbol, ...Object.fromEntries(typed), ...OPTIONS[fields.type.value] };
}

async function send(connection) {
  const [order, sentTo] = [readOrder(), market];
  const values = JSON.stringify(order);
  const id = inDoubt?.values === values ? inDoubt.id : newId();
  tell("Sending…");
  try {
    const { reports, reason } = await connection.call("POST", "orders", { id, ...order });
    inDoubt = undefined;
    const own = reports.filter(report => report.id === id);
    const lines = own.slice(-3).map(report => describe(report, sentTo));
    if (reason === "duplicate-id") tell("The exchange already had this order. Activity shows what became of it.");
    else tell(`${own.length > lines.length ? "… " : ""}${lines.join(". ")}`, reports.some(isRefusal), reason);
  } catch (problem) {
    if (problem.leavesDoubt) inDoubt = { id, values };
    const advice = problem.leavesDoubt ? ". It is safe to send the same order again." : "";
    tell(`${problem.leavesDoubt ? "Not confirmed" : "Refused"}: ${problem.message}${advice}`, true, problem.field);
  }
}

function tell(text, isRefused = false, fieldAtFault) {
  setText(find("#outcome"), text);
  find("#outcome").classList.toggle("refused", isRefused);
  for (const field of fields) field.ariaInvalid = field.name === fieldAtFault;
}
