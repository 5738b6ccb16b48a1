// @ts-check
// A book in a browser's tab: it tells the person how saving goes, and follows what other tabs do.
import { label, labelled } from "../labels.js";
import { make, problem } from "../page.js";
import { Book } from "./book.js";

/**
 * @import { Sheet } from "./book.js"
 * @import { Host } from "./types.js"
 */

/** @param {Host} host @param {() => void} changed @param {() => Sheet | undefined} shown */
export function watchedBook(host, changed, shown) {
  const state = make("span", { class: "soft saving" });
  /** @type {HTMLElement | undefined} */
  let notice;

  function showState() {
    const waiting = book.failure ? "unsavedHere" : "saving";
    state.dataset.label = book.isSaved ? "allSaved" : waiting;
    labelled(state);
  }

  const book = new Book(host, {
    changed() {
      showState();
      changed();
    },
    refused: (sheet, texts) => problem(label("refused", sheet.name, texts.join(" / "))),
    saved(error) {
      showState();
      if (error) notice ??= problem(label("notSaved", error.message));
      if (error) return;
      notice?.remove();
      notice = undefined;
    },
    fault: problem,
  });

  /** A failure here is reported when there is something to save. */
  async function follow() {
    await book.list().catch(() => {});
    const sheet = shown();
    if (sheet?.page) await book.open(sheet);
  }

  book.channel.onmessage = follow;
  addEventListener("focus", follow);
  document.addEventListener("visibilitychange", () => (document.hidden ? book.keepUnsaved() : follow()));
  addEventListener("pagehide", () => book.keepUnsaved());
  addEventListener("beforeunload", (event) => book.keepUnsaved() || event.preventDefault());
  return { book, state };
}
