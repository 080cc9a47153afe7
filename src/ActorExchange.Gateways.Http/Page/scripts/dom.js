export const find = selector => document.querySelector(selector);

/** Makes an element. Children that are strings become text, never markup. */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const cells = (...contents) => contents.map(content => make("td", {}, content));

/** Leaves unchanged text alone, so that a selection survives and a screen reader stays quiet. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Makes the children match the keys, keeping those that exist so that focus and clicks survive an update. */
export function reconcile(parent, keys, create) {
  const wanted = new Set(keys);
  const kept = new Map();
  for (const child of [...parent.children]) {
    if (wanted.has(child.dataset.key)) kept.set(child.dataset.key, child);
    else child.remove();
  }
  return keys.map((key, place) => {
    const child = kept.get(key) ?? create(key);
    child.dataset.key = key;
    if (parent.children[place] !== child) parent.insertBefore(child, parent.children[place] ?? null);
    return child;
  });
}

const timeOfDay = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium" });
const dayOfYear = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short" });
const dayInUtc = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });

export const clock = time => timeOfDay.format(new Date(time));

/** The time of day, after its date unless that is today. */
export function moment(time) {
  const date = new Date(time);
  return date.toDateString() === new Date().toDateString() ? clock(time) : `${dayOfYear.format(date)} ${clock(time)}`;
}

export const utcDay = time => dayInUtc.format(new Date(time));
