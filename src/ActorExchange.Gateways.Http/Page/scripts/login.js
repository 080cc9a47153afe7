import { find, setText } from "./dom.js";

const STATES = { connecting: "Connecting", live: "Live", lost: "Disconnected", refused: "Not logged in" };
const form = find("#login");
const field = find("#credential");

// For this tab only, so that a reload stays logged in and closing it forgets the key.
const slot = isSandbox => (isSandbox ? "account" : "key");

export const savedCredential = isSandbox => sessionStorage.getItem(slot(isSandbox)) ?? (isSandbox ? "guest" : "");

export function onLogin(connection, logIn) {
  form.onsubmit = event => {
    event.preventDefault();
    const credential = field.value.trim();
    sessionStorage.setItem(slot(connection.isSandbox), credential);
    field.blur();
    logIn(credential);
  };
}

export function drawConnection({ state, cause, account, isSandbox }) {
  setText(find("#connection"), STATES[state]);
  find("#connection").className = state;
  setText(find("#banner"), cause);
  find("#banner").hidden = !cause;
  setText(find("#account"), account);
  document.body.classList.toggle("stale", state !== "live");
  if (isSandbox !== undefined && form.dataset.kind !== slot(isSandbox)) drawForm(isSandbox);
  if (state === "refused") field.select();
}

function drawForm(isSandbox) {
  form.dataset.kind = slot(isSandbox);
  form.hidden = false;
  field.type = isSandbox ? "text" : "password";
  field.value = savedCredential(isSandbox);
  setText(form.querySelector("label"), isSandbox ? "Sandbox account" : "Key");
  setText(form.querySelector("button"), isSandbox ? "Switch" : "Log in");
}
