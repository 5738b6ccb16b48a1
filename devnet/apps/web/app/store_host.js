// @ts-check
// Keep the editor's pages in the browser's store.
import { summaryOf } from "./editor/pages.js";

/**
 * @import { Listed, Page, Saved } from "./editor/types.js"
 * @import { Store } from "./store.js"
 */

export const newVersion = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

/**
 * As a host's `save` does.
 * @param {Store} store
 * @param {{ id: string; name: string; version: string; page: Page }} sheet With the version that it was made from.
 * @param {boolean} [keepsRemoved]
 */
export async function saveUnlessStale(store, sheet, keepsRemoved = true) {
  /** @type {{ version: string; page?: Page }} */
  let answer = { version: sheet.version };
  store.askToPersist();
  await store.update(`sheet ${sheet.id}`, (stored) => {
    const isStale = stored !== undefined && stored.version !== sheet.version;
    answer = isStale ? { version: stored.version, page: stored.page } : { version: newVersion() };
    if (isStale) return stored;
    return sheet.page.removed && !keepsRemoved ? undefined : { ...sheet, version: answer.version };
  });
  return answer;
}

/** @param {{ id: string; name: string; page: Page }} sheet @returns {Listed} */
export const listed = ({ id, name, page }) => ({ id, name, result: id, number: page.number, ...summaryOf(page) });
