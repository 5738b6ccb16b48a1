// @ts-check
// The box to search all pages with, and what it found.
import { label } from "../labels.js";
import { failure, make } from "../page.js";
import { finderFor } from "./finding.js";

/**
 * @import { Book, Sheet } from "./book.js"
 * @import { Found, Tools } from "./types.js"
 */

/** @param {Book} book @param {Tools} tools @param {(sheet: Sheet, line: number) => unknown} onChoose */
export function searchBox(book, tools, onChoose) {
  const input = make("input", { type: "search", "data-name": "find", autocapitalize: "off", enterkeyhint: "search" });
  const list = make("div", { class: "found", "aria-live": "polite" });

  /** @param {string} words @returns {Promise<Found[]>} */
  async function findHere(words) {
    const matchedIn = finderFor(words, tools.finding);
    const found = [];
    for (const sheet of book.sheets.filter((own) => !own.removed)) {
      for (const [line, own] of (await book.open(sheet)).lines.entries()) {
        const matched = matchedIn(own);
        if (matched) found.push({ id: sheet.id, line, text: own.text, matched });
      }
    }
    return found;
  }

  /** @param {Found} found */
  function entry({ id, line, text, matched }) {
    const sheet = book.sheets.find((own) => own.id === id);
    if (!sheet) return "";
    const isInTheText = matched.split(" ").every((word) => text.includes(word));
    const place = label("foundAt", sheet.name, line + 1) + (isInTheText ? "" : ` · ${label("mayBe", matched)}`);
    const choice = make("button", {}, make("small", {}, place), make("span", { lang: "hi" }, text));
    choice.onclick = () => onChoose(sheet, line);
    return choice;
  }

  async function search() {
    const words = input.value.trim();
    if (!words) return;
    await book.save();
    const found = await (book.host.find?.(words) ?? findHere(words));
    list.replaceChildren(make("p", { class: "soft" }, label("foundCount", found.length)), ...found.map(entry));
  }

  input.oninput = () => list.replaceChildren();
  const form = make("form", { class: "row", role: "search" }, input);
  form.onsubmit = (event) => {
    event.preventDefault();
    search().catch(failure);
  };
  return { input, element: make("div", {}, form, list) };
}
