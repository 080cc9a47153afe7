const REMOVALS = new Map(Object.entries({
  "unfilled": "nothing more to trade with",
  "self-trade": "it met an order of your own",
  "funds": "nothing more to pay with",
  "suspended": "your account is suspended",
  "delisted": "the instrument was delisted or changed",
}));

export const isRefusal = report => report.kind.endsWith("rejected");

function feeOf({ fee }) {
  if (!fee || fee.amount === "0") return "";
  return `, ${fee.amount.startsWith("-") ? `rebate ${fee.amount.slice(1)}` : `fee ${fee.amount}`} ${fee.asset}`;
}

/** Where a past order stands, and why. */
export function describeStatus({ status, reason }) {
  const word = status === "resting" ? "Open" : status[0].toUpperCase() + status.slice(1);
  return reason ? `${word}: ${(status === "removed" && REMOVALS.get(reason)) || reason}` : word;
}

/** A report in a trader's words. */
export function describe(report, market) {
  const { kind, side, symbol = "", quantity = "0", price } = report;
  const reason = report.explanation ?? REMOVALS.get(report.reason) ?? report.reason;
  const amount = `${market.quantity(quantity)} ${symbol}${price ? ` at ${market.price(price)}` : ""}`;
  const sentence = {
    "traded": `${side === "buy" ? "Bought" : "Sold"} ${amount}${report.auction ? " by auction" : ""}${feeOf(report)}`,
    "rested": `Placed: ${side} ${amount}`,
    "waiting": `Stop placed: ${side} ${amount}`,
    "triggered": `Stop triggered: ${side} ${amount}`,
    "modified": `Modified: ${side} ${amount}`,
    "cancelled": `Cancelled: ${side} ${amount}`,
    "removed": `Removed: ${side} ${amount} (${reason})`,
    "rejected": `Rejected: ${reason}`,
    "all-cancelled": `All ${symbol} orders are cancelled`,
  }[kind];
  return sentence ?? `${kind[0].toUpperCase()}${kind.slice(1).replace("-", " ")}: ${reason ?? report.asset ?? symbol}`;
}
