// @ts-check
// Corrected lines as training data: a zip of pictures with their `.gt.txt`, or posts to a pad that collects them.
import { label } from "./labels.js";
import { canvasOf, linePicture, release } from "./line_pictures.js";
import { blobOf, button, checkbox, download, failure, make, problem, say } from "./page.js";
import { zipOf } from "./zip.js";

/** @typedef {import("./corrections.js").Sheet} Sheet @typedef {import("./corrections.js").Edit} Edit */

/** @param {Sheet[]} sheets @param {(edit: Edit) => boolean} isWanted */
async function* linesToTeach(sheets, isWanted) {
  for (const sheet of [...sheets]) {
    const numbers = sheet.edits.flatMap((edit, n) => (edit.text.trim() && isWanted(edit) ? [n] : []));
    if (!numbers.length) continue;
    const whole = await canvasOf(sheet.picture);
    for (const number of numbers) {
      const picture = linePicture(whole, sheet.page, sheet.page.lines[number]);
      yield { sheet, number, picture, text: sheet.edits[number].text };
      release([picture]);
    }
    release([whole]);
  }
}

/** @param {Sheet[]} sheets @param {import("./editor.js").Host} host */
export function teaching(sheets, { collect, keep }) {
  const unchecked = checkbox("unchecked");
  const isWanted = (/** @type {Edit} */ edit) => edit.checked || unchecked.input.checked;
  const hasAny = () => sheets.some((sheet) => sheet.edits.some((edit) => edit.text.trim() && isWanted(edit)));

  async function downloadLines() {
    /** @type {[string, Blob][]} */
    const files = [];
    for await (const { picture, text } of linesToTeach(sheets, isWanted)) {
      const name = String(files.length / 2 + 1).padStart(5, "0");
      files.push([`${name}.png`, await blobOf(picture)], [`${name}.gt.txt`, new Blob([`${text.trim()}\n`])]);
    }
    download(await zipOf(files), "devnet-lines.zip");
    say(label("taught", files.length / 2));
  }

  async function save() {
    saveButton.disabled = true;
    try {
      for await (const { sheet, number, picture, text } of linesToTeach(
        sheets,
        (edit) => isWanted(edit) && edit.saved !== edit.text,
      )) {
        await collect?.(picture, text);
        sheet.edits[number].saved = text;
        keep(sheet);
      }
      say(label("saved"));
    } catch (error) {
      problem(label("notSaved", /** @type {Error} */ (error).message), save);
    }
    saveButton.disabled = false;
  }

  const withLines = (/** @type {() => Promise<void>} */ act) => () =>
    hasAny() ? act().catch(failure) : say(label("noneChecked"));
  const saveButton = Object.assign(button("save", withLines(save)), { hidden: !collect });
  return make(
    "div",
    {},
    make("div", { class: "row" }, button("downloadLines", withLines(downloadLines)), saveButton),
    unchecked.row,
  );
}
