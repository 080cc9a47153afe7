// Exact arithmetic on the API's decimal strings, through whole numbers of the smallest unit that they can have.
const PLACES = 18;

export const isDecimal = text => /^-?\d+(\.\d{1,18})?$/.test(text);

export const placesOf = text => text.split(".")[1]?.length ?? 0;

export function toUnits(text) {
  const [whole, fraction = ""] = text.split(".");
  return BigInt(whole + fraction.padEnd(PLACES, "0"));
}

export function toText(units) {
  const digits = (units < 0n ? -units : units).toString().padStart(PLACES + 1, "0");
  const fraction = digits.slice(-PLACES).replace(/0+$/, "");
  return (units < 0n ? "-" : "") + digits.slice(0, -PLACES) + (fraction && `.${fraction}`);
}

/** The product of two numbers in units, cut to the smallest unit. */
export const times = (left, right) => left * right / 10n ** BigInt(PLACES);

/** Rounds units towards plus infinity, to so many places. */
export function roundUp(units, places) {
  const step = 10n ** BigInt(PLACES - places);
  return (units > 0n ? units + step - 1n : units) / step * step;
}

/** Adds zeros up to the step's places, so that a column lines up. It never takes a digit away. */
export function padded(text, step) {
  const missing = placesOf(step) - placesOf(text);
  return missing > 0 ? text + (text.includes(".") ? "" : ".") + "0".repeat(missing) : text;
}
