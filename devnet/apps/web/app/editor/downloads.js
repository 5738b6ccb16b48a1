// @ts-check
// Take the corrected text away: as text, or as results that devnet opens.
import { runsOf } from "../../reading/numbers.js";
import { pagesAsJson } from "../../reading/to_json.js";
import { label } from "../labels.js";
import { button, download, failure, make, problem } from "../page.js";
import { takeAway } from "../take_away.js";
import { withWordsOfItsText } from "./lines.js";
import { closed } from "./pages.js";

/**
 * @import { Book, Sheet } from "./book.js"
 * @import { Page, Tools } from "./types.js"
 */

/** @param {Sheet} sheet @returns {Page} */
function finished(sheet) {
  const page = /** @type {Page} */ (sheet.page);
  const lines = page.lines.map(withWordsOfItsText).filter((line) => line.text);
  const warnings = sheet.isUnread ? [...page.warnings, "this picture was not read to its end"] : page.warnings;
  return closed({ ...page, lines, warnings, place: undefined, linesSoFar: undefined });
}

/** @param {Book} book @param {Tools} tools @param {() => Sheet | undefined} shown */
export function downloads(book, tools, shown) {
  // A work folder may have a thousand pages, and `devnet read` writes them all.
  const wanted = () => book.sheets.filter((sheet) => !sheet.removed && (!book.host.isOnDisk || sheet === shown()));

  async function prepare() {
    for (const sheet of wanted()) await book.open(sheet);
    const unread = wanted().filter((sheet) => sheet.isUnread);
    if (unread.length) problem(label("missing", unread.map((sheet) => sheet.name).join(", ")));
  }

  function text() {
    const texts = wanted().map((sheet) => sheet.page && finished(sheet).text);
    return texts.filter(Boolean).join("\n\n");
  }

  async function downloadJson() {
    await prepare();
    const results = runsOf(wanted(), (sheet) => sheet.result).map((sheets) => ({
      path: sheets[0].path ?? sheets[0].name,
      ...pagesAsJson(sheets.map(finished)),
    }));
    const content = JSON.stringify(results.length === 1 ? results[0] : results);
    download(new Blob([`${content}\n`], { type: "application/json" }), "devnet.json");
  }

  const more = book.host.isOnDisk ? [] : [button("downloadJson", () => downloadJson().catch(failure))];
  const { element, refresh } = takeAway(text, tools, prepare, ...more);
  const heading = make("h2", { "data-label": book.host.isOnDisk ? "takePage" : "takeAway" });
  const note = book.host.isOnDisk ? make("p", { class: "soft", "data-label": "onDisk" }) : "";
  return { element: make("div", {}, heading, element, note), refresh };
}
