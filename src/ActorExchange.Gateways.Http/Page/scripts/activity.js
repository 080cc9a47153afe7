import { clock, find, make } from "./dom.js";

const MAX_LINES = 100;
const list = find("#activity ol");

export function addActivity(text, className, time = Date.now()) {
  list.prepend(make("li", { className }, make("time", {}, clock(time)), make("span", {}, text)));
  if (list.childElementCount > MAX_LINES) list.lastElementChild.remove();
}

export const clearActivity = () => list.replaceChildren();
