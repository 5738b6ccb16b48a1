// @ts-check
// Corrected lines as training data: a zip of pictures with their `.gt.txt`, or posts to a pad that collects them.
import { UNREADABLE } from "../../reading/spelling.js";
import { label } from "../labels.js";
import { blobOf, button, checkbox, download, failure, make, problem, say } from "../page.js";
import { zipOf } from "../zip.js";
import { frameOf } from "./frames.js";
import { canvasOf, linePicture, release } from "./line_pictures.js";
import { byKey } from "./lines.js";

/**
 * @import { Book } from "./book.js"
 * @import { Tools } from "./types.js"
 */

/** @param {Book} book @param {boolean} takesUnchecked */
async function* linesToTeach(book, takesUnchecked) {
  for (const sheet of book.sheets.filter((own) => !own.removed)) {
    const page = await book.open(sheet);
    const wanted = [...byKey(page.lines)].filter(
      ([, line]) => (line.checked || takesUnchecked) && line.text.trim() && !line.text.includes(UNREADABLE),
    );
    if (!wanted.length) continue;
    const whole = await canvasOf(await book.host.picture(sheet.id));
    for (const [key, line] of wanted) {
      const picture = linePicture(whole, page, frameOf(line));
      yield { key: `${sheet.id} ${key}`, picture, text: line.text.trim() };
      release([picture]);
    }
    release([whole]);
  }
}

/** @param {Book} book @param {Tools} tools */
export function teaching(book, { collect }) {
  const unchecked = checkbox("unchecked");
  /** @type {Map<string, string>} */
  const sent = new Map();

  async function downloadLines() {
    /** @type {[string, Blob][]} */
    const files = [];
    for await (const { picture, text } of linesToTeach(book, unchecked.input.checked)) {
      const name = String(files.length / 2 + 1).padStart(5, "0");
      files.push([`${name}.png`, await blobOf(picture)], [`${name}.gt.txt`, new Blob([`${text}\n`])]);
    }
    if (files.length) download(await zipOf(files), "devnet-lines.zip");
    say(files.length ? label("taught", files.length / 2) : label("noneChecked"));
  }

  async function save() {
    saveButton.disabled = true;
    try {
      for await (const { key, picture, text } of linesToTeach(book, unchecked.input.checked)) {
        if (sent.get(key) !== text) await collect?.(picture, text, key);
        sent.set(key, text);
      }
      say(label(sent.size ? "saved" : "noneChecked"));
    } catch (error) {
      problem(label("notSaved", /** @type {Error} */ (error).message), save);
    }
    saveButton.disabled = false;
  }

  const saveButton = button("save", save);
  saveButton.hidden = !collect;
  const buttons = make(
    "div",
    { class: "row" },
    button("downloadLines", () => downloadLines().catch(failure)),
    saveButton,
  );
  return make("div", {}, make("h2", { "data-label": "teach" }), buttons, unchecked.row);
}
