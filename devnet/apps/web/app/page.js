// @ts-check
// Making elements, and telling the user things. Whatever is given as a text stays text.
import { label, labelled } from "./labels.js";

/** @typedef {import("./labels.js").Label} Label */

/** @param {string} id @returns {any} */
export const byId = (id) => document.getElementById(id);

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Record<string, string>} [attributes]
 * @param {...(Node | string)} children
 */
export function make(name, attributes = {}, ...children) {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  labelled(made);
  return made;
}

/** @param {Label} key @param {(event: MouseEvent) => unknown} onclick @param {string} [symbol] It stands in place of the label. */
export function button(key, onclick, symbol) {
  const made = symbol
    ? make("button", { "data-name": key, class: "symbol" }, symbol)
    : make("button", { "data-label": key });
  made.onclick = onclick;
  return made;
}

/**
 * Pressing it leaves the caret, and a phone's keyboard, where they are.
 * @param {HTMLButtonElement} made
 */
export function keepingTheCaret(made) {
  made.onmousedown = (event) => event.preventDefault();
  return made;
}

/** @param {Label} key */
export function checkbox(key) {
  const input = make("input", { type: "checkbox" });
  return { input, row: make("label", {}, input, make("span", { "data-label": key })) };
}

/** @param {string} message */
export function say(message) {
  byId("status").textContent = message;
}

/**
 * It stays until it is closed or acted on.
 * @param {string} message
 * @param {() => unknown} [act]
 * @param {Label} [action]
 */
export function problem(message, act, action = "again") {
  const notice = make("div", { class: "notice" }, make("p", {}, message));
  const closing = (/** @type {(() => unknown) | undefined} */ then) => () => {
    notice.remove();
    return then?.();
  };
  notice.append(...(act ? [button(action, closing(act))] : []), button("close", closing(undefined)));
  for (const other of [...byId("problems").children]) {
    if (other.firstChild.textContent === message) other.remove();
  }
  byId("problems").append(notice);
  return notice;
}

/** @param {unknown} error @param {() => unknown} [retry] */
export const failure = (error, retry) =>
  problem(label("failed", error instanceof Error ? error.message : error), retry);

/** @param {Blob} content @param {string} name */
export function download(content, name) {
  const href = URL.createObjectURL(content);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {HTMLCanvasElement} canvas @param {string} [type] @returns {Promise<Blob>} */
export const blobOf = (canvas, type = "image/png") =>
  new Promise((resolve, reject) => {
    canvas.toBlob(
      (blob) => (blob ? resolve(blob) : reject(new Error("this browser has no room for the picture"))),
      type,
      0.92,
    );
  });
