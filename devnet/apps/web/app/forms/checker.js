// @ts-check
// Check a folder of filled forms: one doubtful cell after another, with its picture and its surroundings.
import { sum } from "../../reading/numbers.js";
import { boxAround } from "../../reading/results.js";
import { frameOf } from "../editor/frames.js";
import { History } from "../editor/history.js";
import { keysForChoices, listenForKeys } from "../editor/keys.js";
import { canvasOf, linePicture } from "../editor/line_pictures.js";
import { shape } from "../editor/overlay.js";
import { Viewer } from "../editor/viewer.js";
import { watchedBook } from "../editor/watching.js";
import { label, offerLanguages } from "../labels.js";
import { button, byId, failure, keepingTheCaret, make, problem, say } from "../page.js";
import { askForJson, serverHost } from "../server_host.js";

/**
 * @import { Sheet } from "../editor/book.js"
 * @import { Step } from "../editor/history.js"
 * @import { FormCell, Page } from "../editor/types.js"
 * @typedef {{ form: number; name: string | null; cell: FormCell }} Entry The name is null for ink outside the fields.
 */
const CELL_HEIGHT = 160; // Pixels.
const SURROUNDINGS_ZOOM = 1.6;

/** @param {Page | undefined} page @returns {Entry[]} */
function entriesOf(page) {
  return (page?.forms ?? []).flatMap((own, form) => [
    ...Object.entries(own.cells).map(([name, cell]) => ({ form, name, cell })),
    ...(own.stray_ink ? [{ form, name: null, cell: own.stray_ink }] : []),
  ]);
}

/** @param {Entry} entry */
const isDoubtful = ({ cell }) => cell.unsure && !cell.checked;

/** @param {Page} page @param {Entry} entry @returns {Page} */
function withCell(page, { form, name, cell }) {
  const forms = [...(page.forms ?? [])];
  forms[form] =
    name === null
      ? { ...forms[form], stray_ink: cell }
      : { ...forms[form], cells: { ...forms[form].cells, [name]: cell } };
  return { ...page, forms };
}

class Checker {
  /** @type {Sheet | undefined} */
  sheet;
  place = -1; // Among the sheet's entries.
  isBusy = false;

  /** @param {HTMLElement} root @param {string} id */
  constructor(root, id) {
    const { book, state } = watchedBook(
      serverHost(id),
      () => this.#refresh(),
      () => this.sheet,
    );
    this.book = book;
    this.history = new History(book);
    this.viewer = new Viewer(
      () => null,
      ({ dataset }) => dataset.place && this.#showCell(Number(dataset.place)),
    );
    this.chooser = make("select", { "data-name": "pictures" });
    this.chooser.onchange = () => this.#inTurn(() => this.#show(book.sheets[this.chooser.selectedIndex], 0));
    this.count = make("span", { class: "soft" });
    this.title = make("h2");
    this.picture = make("div", { class: "cell-picture" });
    this.input = make("input", {
      id: "value",
      lang: "hi",
      "data-name": "value",
      autocapitalize: "off",
      autocomplete: "off",
      enterkeyhint: "next",
    });
    this.misfit = make("p", { class: "misfit", role: "alert" });
    this.choices = make("div", { class: "choices", lang: "hi" });
    this.cells = make("div", { class: "found" });
    this.done = make("p", { class: "notice", "data-label": "allCellsChecked" });
    const accept = () => this.#inTurn(() => this.#accept(this.input.value));
    const skip = () => this.#inTurn(() => this.#next());
    const undo = () => this.#inTurn(() => this.#showStep(this.history.undo()));
    const redo = () => this.#inTurn(() => this.#showStep(this.history.redo()));
    const buttons = [
      button("accept", accept),
      button("skip", skip),
      button("undo", undo, "↶"),
      button("redo", redo, "↷"),
    ];
    buttons[0].classList.add("main");
    this.question = make(
      "div",
      { class: "card" },
      this.title,
      this.picture,
      make("div", { class: "row" }, this.input),
      this.misfit,
      this.choices,
    );
    const actions = make("div", { class: "row" }, ...buttons.map(keepingTheCaret));
    const progress = make("div", { class: "progress" }, this.count, state);
    const hint = make("p", { class: "soft", "data-label": "cellKeys" });
    root.classList.add("editor", "checker");
    root.append(
      make("section", { class: "lines" }, progress, this.done, this.question, actions, hint, this.cells),
      make(
        "section",
        { class: "sheet" },
        make("div", { class: "row" }, this.chooser, ...this.viewer.buttons),
        this.viewer.element,
      ),
    );
    listenForKeys(root, {
      ...keysForChoices(this.choices),
      Enter: ({ target }) => target === this.input && accept(),
      "Shift+Enter": skip,
      "Ctrl+KeyZ": undo,
      "Ctrl+Shift+KeyZ": redo,
    });
  }

  async start() {
    await this.book.start();
    await this.#inTurn(() => this.#next());
    if (!this.sheet) await this.#show(this.book.sheets[0], -1);
  }

  get entry() {
    return /** @type {Entry | undefined} */ (entriesOf(this.sheet?.page)[this.place]);
  }

  /**
   * A key that is pressed while the next cell is on its way must not pass for a look at that cell.
   * @param {() => Promise<unknown>} task
   */
  async #inTurn(task) {
    if (this.isBusy) return;
    this.isBusy = this.input.readOnly = true;
    await task().catch(failure);
    this.isBusy = this.input.readOnly = false;
  }

  /** After this one, on a later page, or from the start again. */
  async #next() {
    const ahead = entriesOf(this.sheet?.page).findIndex((entry, place) => place > this.place && isDoubtful(entry));
    if (ahead >= 0) return this.#showCell(ahead);
    const { sheets } = this.book;
    const after = this.sheet ? sheets.indexOf(this.sheet) + 1 : 0;
    for (const sheet of [...sheets.slice(after), ...sheets.slice(0, after)]) {
      if (!sheet.doubtfulCells || sheet.removed) continue;
      const place = entriesOf(await this.book.open(sheet)).findIndex(isDoubtful);
      if (place >= 0) return this.#show(sheet, place);
    }
    return this.#showCell(-1);
  }

  /** @param {Sheet} sheet @param {number} place */
  async #show(sheet, place) {
    if (sheet !== this.sheet) {
      const page = await this.book.open(sheet);
      const decoded = this.book.host.picture(sheet.id).then((picture) => canvasOf(picture));
      const picture = await decoded.catch((error) => void problem(label("noPicture", sheet.name, error.message)));
      this.sheet = sheet;
      this.viewer.show(picture ?? null, page);
      this.viewer.zoomBy(SURROUNDINGS_ZOOM);
    }
    this.#showCell(place);
  }

  /** @param {number} place */
  #showCell(place) {
    this.place = place;
    this.#refresh();
    const { entry } = this;
    if (!entry) return;
    const { cell, name } = entry;
    this.title.textContent = name ?? label("strayInk");
    this.misfit.textContent = "";
    this.input.value = name === null ? "" : cell.value;
    this.choices.replaceChildren(
      ...(name === null ? [] : cell.alternatives).map((text, rank) => this.#choice(text, rank)),
    );
    this.picture.replaceChildren(this.#pictureOf(cell));
    if (cell.outline.length) this.viewer.reveal(boxAround(cell.outline));
    this.input.focus();
    this.input.select();
  }

  /** @param {string} text @param {number} rank */
  #choice(text, rank) {
    const choice = make("button", { "data-key": String(rank + 1) }, text);
    choice.onclick = () => this.#inTurn(() => this.#accept(text));
    return keepingTheCaret(choice);
  }

  /** @param {FormCell} cell */
  #pictureOf({ outline }) {
    const { picture, size } = this.viewer;
    if (!picture || outline.length < 2) return "";
    const frame = frameOf({ outline, baseline: outline.slice(0, 2) });
    const margin = 0.3 * Math.min(frame.bottom - frame.top, frame.right - frame.left);
    return linePicture(
      picture,
      size,
      { ...frame, top: frame.top - margin, bottom: frame.bottom + margin },
      CELL_HEIGHT,
    );
  }

  /** @param {string} text */
  async #accept(text) {
    const { entry, sheet } = this;
    if (!entry || !sheet) return;
    const { form, name, cell } = entry;
    let checked = { ...cell, checked: true, unsure: false };
    try {
      if (name !== null) checked = { ...checked, ...(await askForJson("value", { id: sheet.id, form, name, text })) };
    } catch (error) {
      this.misfit.textContent = /** @type {Error} */ (error).message;
      return;
    }
    checked.edited = cell.edited || checked.value !== cell.value;
    this.history.make(sheet, withCell(/** @type {Page} */ (sheet.page), { form, name, cell: checked }));
    await this.#next();
  }

  /** @param {Step | null} step */
  async #showStep(step) {
    if (!step) return;
    const before = entriesOf(step.before);
    await this.#show(
      step.sheet,
      entriesOf(step.after).findIndex(({ cell }, place) => cell !== before[place]?.cell),
    );
  }

  #refresh() {
    const { sheets } = this.book;
    const left = sum(sheets, (sheet) => (sheet.removed ? 0 : (sheet.doubtfulCells ?? 0)));
    this.count.textContent = label("cellsLeft", left) + (this.book.isWhole ? "" : "…");
    this.done.hidden = left > 0 || !this.book.isWhole;
    this.question.hidden = !this.entry;
    this.input.hidden = false;
    this.chooser.replaceChildren(
      ...sheets.map((sheet) => new Option(`${sheet.name} (${sheet.doubtfulCells})`, "", false, sheet === this.sheet)),
    );
    const entries = entriesOf(this.sheet?.page);
    const errors = (this.sheet?.page?.forms ?? []).flatMap(({ error }) =>
      error ? [make("p", { class: "misfit" }, error)] : [],
    );
    this.viewer.overlay.replaceChildren(...entries.map((entry, place) => this.#shapeOf(entry, place)));
    this.cells.replaceChildren(...errors, ...entries.map((entry, place) => this.#rowOf(entry, place)));
  }

  /** @param {Entry} entry @param {number} place */
  #stateOf(entry, place) {
    return [place === this.place && "current", isDoubtful(entry) && "doubtful", entry.cell.checked && "checked"]
      .filter(Boolean)
      .join(" ");
  }

  /** @param {Entry} entry @param {number} place */
  #shapeOf(entry, place) {
    return shape("polygon", {
      points: entry.cell.outline.join(" "),
      class: this.#stateOf(entry, place),
      "data-place": place,
    });
  }

  /** @param {Entry} entry @param {number} place */
  #rowOf(entry, place) {
    const name = make("small", {}, entry.name ?? label("strayInk"));
    const row = make(
      "button",
      { class: this.#stateOf(entry, place) },
      name,
      make("span", { lang: "hi" }, entry.cell.value),
    );
    row.onclick = () => this.#showCell(place);
    return row;
  }
}

offerLanguages(byId("labels"));
const settings = await askForJson("settings.json");
document.title = `${settings.name} – devnet`;
say("");
await new Checker(byId("editor"), settings.id).start();
