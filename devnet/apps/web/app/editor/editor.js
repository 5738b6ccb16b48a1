// @ts-check
// The editor: one page at a time, as a picture and as lines. Its host says where the work is kept.
import { UNREADABLE } from "../../reading/spelling.js";
import { label } from "../labels.js";
import { button, failure, keepingTheCaret, make, problem, say } from "../page.js";
import { downloads } from "./downloads.js";
import { History } from "./history.js";
import { keysForChoices, listenForKeys } from "./keys.js";
import { LineList } from "./line_list.js";
import { canvasOf, release } from "./line_pictures.js";
import { LineTools, OF_A_LINE } from "./line_tools.js";
import { byKey, tokensOf } from "./lines.js";
import { withLine } from "./mending.js";
import { warningShape } from "./overlay.js";
import { PageChooser } from "./page_chooser.js";
import { PictureView } from "./picture_view.js";
import { readMendedLines, readUncheckedLines } from "./reading_again.js";
import { searchBox } from "./search_box.js";
import { teaching } from "./teaching.js";
import { watchedBook } from "./watching.js";

/**
 * @import { Label } from "../labels.js"
 * @import { Sheet } from "./book.js"
 * @import { Step } from "./history.js"
 * @import { LineEditor } from "./line_editor.js"
 * @import { Mending } from "./line_tools.js"
 * @import { Host, Line, Page, Tools } from "./types.js"
 */

export class Editor {
  /** @type {Sheet | undefined} */
  shown;
  /** @type {Sheet | undefined} The one that is being opened. */
  #wanted;
  /** @type {string | undefined} Of the line that has the caret, or had it last. */
  #currentKey;
  /** @type {Set<Sheet>} Those that were read before the language was chosen. */
  #inAnotherLanguage = new Set();
  #isStarted = false;
  onRefresh = () => {};

  /** @param {HTMLElement} root @param {Host} host @param {Tools} tools */
  constructor(root, host, tools) {
    const { book, state } = watchedBook(
      host,
      () => this.#refresh(),
      () => this.shown,
    );
    this.root = root;
    this.book = book;
    this.tools = tools;
    this.history = new History(book);
    this.chooser = new PageChooser(this.history, (sheet) => this.show(sheet));
    this.pictureView = new PictureView(
      (key) => this.list.find(key)?.select(),
      (mended) => this.#mend(mended),
    );
    this.list = new LineList((line, changed, typedIn) => this.#changeLine(line, changed, typedIn));
    this.lineTools = new LineTools(
      (line, changed) => this.#changeLine(line, changed),
      (mending) => this.#mendLine(mending),
    );
    this.search = searchBox(book, tools, (sheet, line) => this.#showLine(sheet, line));
    this.downloads = downloads(book, tools, () => this.shown);
    this.notes = make("div", { class: "soft notes" });
    this.undoButton = keepingTheCaret(button("undo", () => this.#showStep(this.history.undo()), "↶"));
    this.redoButton = keepingTheCaret(button("redo", () => this.#showStep(this.history.redo()), "↷"));
    this.#build(state);
    this.#listen();
  }

  /** @param {HTMLElement} state */
  #build(state) {
    const { chooser, lineTools } = this;
    const confirm = keepingTheCaret(button("confirm", () => this.#confirm()));
    confirm.classList.add("main");
    const unsure = keepingTheCaret(button("next", () => this.#toTheNextUnsureWord()));
    const buttons = make("div", { class: "row" }, confirm, unsure, lineTools.opener, this.undoButton, this.redoButton);
    const bar = make("div", { class: "bar" }, lineTools.choices, lineTools.mending, buttons);
    const progress = make("div", { class: "progress" }, chooser.count, state);
    const keys = make(
      "details",
      { class: "soft" },
      make("summary", { "data-label": "keys" }),
      make("p", { "data-label": "keyList" }),
    );
    const lessons = this.book.host.isOnDisk ? "" : teaching(this.book, this.tools);
    this.root.classList.add("editor");
    this.root.append(
      make("section", { class: "sheet" }, chooser.element, this.pictureView.element, chooser.actions),
      make(
        "section",
        { class: "lines" },
        this.search.element,
        progress,
        this.notes,
        this.list.element,
        bar,
        keys,
        this.downloads.element,
        lessons,
      ),
    );
  }

  #listen() {
    const inALine = (/** @type {() => unknown} */ act) => () => document.activeElement === this.current?.input && act();
    const outsideTheSearch = (/** @type {() => unknown} */ act) => () =>
      document.activeElement !== this.search.input && act();
    const redo = outsideTheSearch(() => this.redoButton.click());
    listenForKeys(this.root, {
      ...keysForChoices(this.lineTools.choices),
      Enter: inALine(() => this.#confirm()),
      "Shift+Enter": inALine(() => this.current?.tick.click()),
      ArrowDown: inALine(() => this.#step(1)),
      ArrowUp: inALine(() => this.#step(-1)),
      PageDown: () => this.#showFirstLine(this.chooser.neighbour(1)),
      PageUp: () => this.#showFirstLine(this.chooser.neighbour(-1)),
      Escape: () => this.pictureView.setDrawing(false),
      "Alt+KeyN": () => this.#toTheNextUnsureWord(),
      "Alt+KeyS": () => this.#mendLine(OF_A_LINE.split),
      "Alt+KeyJ": () => this.#mendLine(OF_A_LINE.join),
      "Alt+KeyX": () => this.#mendLine(OF_A_LINE.deleteLine),
      "Alt+ArrowUp": () => this.#mendLine(OF_A_LINE.earlier),
      "Alt+ArrowDown": () => this.#mendLine(OF_A_LINE.later),
      "Ctrl+KeyF": () => this.search.input.focus(),
      "Ctrl+KeyZ": outsideTheSearch(() => this.undoButton.click()),
      "Ctrl+Shift+KeyZ": redo,
      "Ctrl+KeyY": redo,
    });
    for (const name of ["focusin", "click", "keyup"]) {
      this.list.element.addEventListener(name, (event) => this.#followTheCaret(event));
    }
    // A phone's keyboard may give no key for Enter.
    this.list.element.addEventListener("beforeinput", (event) => {
      if (event.inputType !== "insertLineBreak") return;
      event.preventDefault();
      this.#confirm();
    });
    document.addEventListener("labelschange", () => this.#refresh());
  }

  /** It opens the first page that has something left to check. */
  async start() {
    await this.book.start();
    this.#isStarted = true;
    const kept = this.book.sheets.filter((sheet) => !sheet.removed);
    await this.show(kept.find((sheet) => sheet.checked < sheet.lines) ?? this.chooser.offered[0]);
    if (this.book.host.isOnDisk && matchMedia("(pointer: fine)").matches) {
      this.list.editors.find(({ line }) => !line.checked)?.select();
    }
  }

  get current() {
    return this.list.find(this.#currentKey);
  }

  /** @param {Sheet | undefined} sheet */
  async show(sheet) {
    this.#wanted = sheet;
    if (sheet === this.shown) return;
    const [page, picture] = sheet ? await this.#opened(sheet) : [];
    if (sheet !== this.#wanted || sheet === this.shown) return release(picture ? [picture] : []);
    this.shown = sheet;
    this.#currentKey = undefined;
    this.list.clear();
    this.pictureView.viewer.show(picture ?? null, page ?? { width: 1, height: 1 });
    this.#refresh();
    if (sheet && this.#inAnotherLanguage.delete(sheet)) readUncheckedLines(this.history, sheet, this.tools.language());
  }

  /** @param {Sheet} sheet */
  #opened(sheet) {
    const page = this.book.open(sheet).catch((error) => void failure(error));
    const decoded = this.book.host.picture(sheet.id).then((picture) => canvasOf(picture));
    return Promise.all([page, decoded.catch((error) => void problem(label("noPicture", sheet.name, error.message)))]);
  }

  /** The unchecked lines are read again: in a work folder, each page's when it is next shown. */
  async useTheLanguage() {
    this.#inAnotherLanguage = new Set(this.book.sheets.filter((sheet) => !sheet.removed));
    const others = this.book.host.isOnDisk ? [] : this.book.sheets;
    for (const sheet of [this.shown, ...others]) {
      if (sheet && this.#inAnotherLanguage.delete(sheet))
        await readUncheckedLines(this.history, sheet, this.tools.language());
    }
  }

  #refresh() {
    const { offered } = this.chooser;
    const page = this.shown?.page;
    const isGone = this.shown ? !offered.includes(this.shown) : this.#isStarted && offered.length > 0;
    if (isGone && this.shown === this.#wanted)
      queueMicrotask(() => this.shown === this.#wanted && this.show(offered[0]));
    this.root.classList.toggle("empty", !offered.length);
    this.root.hidden = !offered.length && !this.history.done.length;
    this.chooser.show(this.shown);
    this.undoButton.disabled = !this.history.done.length;
    this.redoButton.disabled = !this.history.undone.length;
    if (page) this.list.show(page, this.pictureView.viewer.picture);
    this.notes.replaceChildren(...(page ? notesOn(page) : []));
    this.#showTheSelection();
    this.downloads.refresh();
    this.onRefresh();
  }

  #showTheSelection() {
    const page = this.shown?.page;
    if (page) this.pictureView.show(page, this.current?.line);
    this.lineTools.show(page, this.current);
  }

  /** @param {Event} event */
  #followTheCaret({ target }) {
    const editor = this.list.editors.find(({ element }) => element.contains(/** @type {Node} */ (target)));
    if (editor && editor !== this.current) this.pictureView.viewer.reveal(editor.line.box);
    this.#currentKey = editor?.key ?? this.#currentKey;
    this.#showTheSelection();
  }

  /** @param {LineEditor | undefined} editor @param {number} [start] @param {number} [end] */
  #select(editor, start, end) {
    editor?.select(start, end);
    this.#currentKey = editor?.key;
    this.#showTheSelection();
  }

  /** @param {Line} line @param {Line} changed @param {string} [typedIn] */
  #changeLine(line, changed, typedIn) {
    if (!this.shown?.page) return;
    say("");
    this.history.make(this.shown, withLine(this.shown.page, line, changed), typedIn);
  }

  /** @param {Mending} mending */
  #mendLine(mending) {
    const { current } = this;
    if (!current) return say(label("chooseALine"));
    const needsALine = Object.values(OF_A_LINE).some((own) => own === mending);
    return this.#mend((page) =>
      needsALine && !page.lines.includes(current.line)
        ? null
        : mending(page, current.line, current.input.selectionStart),
    );
  }

  /** @param {(page: Page) => Page | null} mended */
  #mend(mended) {
    const sheet = this.shown;
    const before = sheet?.page;
    const after = before && mended(before);
    if (!sheet || !after) return say(label("cannotMend"));
    say("");
    this.history.make(sheet, after);
    this.#selectTheChange(before, after);
    return readMendedLines(this.history, sheet, this.tools.language());
  }

  /** @param {Page} before @param {Page} after */
  #selectTheChange(before, after) {
    const old = [...byKey(before.lines)];
    const lines = [...byKey(after.lines)];
    const differs = (/** @type {[string, Line]} */ [key, line], /** @type {number} */ place) =>
      key !== old[place]?.[0] || line.text !== old[place][1].text || !line.checked !== !old[place][1].checked;
    const isOnlyReordered = lines.length === old.length && lines.every(([key]) => old.some(([other]) => other === key));
    const first = lines.find(differs) ?? (lines.length < old.length ? lines.at(-1) : undefined);
    const hasMoved = isOnlyReordered && lines.some(([key], place) => key !== old[place][0]);
    const editor = (hasMoved && this.current) || this.list.find(first?.[0]) || this.current;
    if (editor) this.#select(editor);
  }

  /** @param {Step | null} step */
  async #showStep(step) {
    if (!step) return;
    say("");
    if (this.chooser.offered.includes(step.sheet)) await this.show(step.sheet);
    if (this.shown === step.sheet) this.#selectTheChange(step.before, step.after);
    await readMendedLines(this.history, step.sheet, this.tools.language());
  }

  /** @param {Sheet} sheet @param {number} place */
  async #showLine(sheet, place) {
    await this.show(sheet);
    this.#select(this.list.editors.find(({ line }) => line === sheet.page?.lines[place]));
  }

  /** @param {Sheet | undefined} sheet */
  async #showFirstLine(sheet) {
    if (!sheet) return;
    await this.show(sheet);
    this.#select(this.list.editors[0]);
  }

  /** @param {number} step */
  #step(step) {
    const editor = this.current && this.list.editors[this.list.editors.indexOf(this.current) + step];
    if (editor) this.#select(editor);
    return editor;
  }

  /** The person says that the line is right, and goes on to the next. */
  #confirm() {
    const { current } = this;
    if (!current) return this.#select(this.list.editors.find(({ line }) => !line.checked));
    // The next page is on its way, and a second Enter must not pass for a look at its first line.
    if (this.#wanted !== this.shown) return undefined;
    const isAnEmptyCell = !this.shown?.page?.lines.includes(current.line);
    if (!current.line.checked && !isAnEmptyCell) this.#changeLine(current.line, { ...current.line, checked: true });
    if (this.#step(1)) return undefined;
    const next = this.chooser.neighbour(1);
    if (next) current.input.blur();
    return next ? this.#showFirstLine(next) : say(label("theEnd"));
  }

  /** After the caret, on a later page, or from the start again. */
  async #toTheNextUnsureWord() {
    const { sheets } = this.book;
    const { current, shown } = this;
    if (!shown) return;
    const ahead = this.list.editors.slice(current ? this.list.editors.indexOf(current) : 0);
    if (this.#selectAnUnsureWord(ahead, current?.input.selectionEnd ?? 0)) return;
    const place = sheets.indexOf(shown) + 1;
    for (const sheet of [...sheets.slice(place), ...sheets.slice(0, place)]) {
      if (sheet.removed || sheet.checked === sheet.lines) continue;
      const { lines } = await this.book.open(sheet);
      if (!lines.some((line) => tokensOf(line).some((token) => token.unsure))) continue;
      await this.show(sheet);
      if (this.#selectAnUnsureWord(this.list.editors, 0)) return;
    }
    say(label("noneUnsure"));
  }

  /** @param {LineEditor[]} editors @param {number} caret In the first of them. */
  #selectAnUnsureWord(editors, caret) {
    for (const editor of editors) {
      const token = tokensOf(editor.line).find(
        ({ unsure, start }) => unsure && (editor !== editors[0] || start >= caret),
      );
      if (!token) continue;
      this.#select(editor, token.start, token.end);
      return true;
    }
    return false;
  }
}

/** @param {Page} page */
function notesOn(page) {
  /** @type {[Label, boolean][]} */
  const notes = [
    ["isRemoved", Boolean(page.removed)],
    ["notRead", page.linesSoFar !== undefined],
    ["noWriting", !page.lines.length && page.linesSoFar === undefined],
    ["hint", page.lines.length > 0],
    ["unreadable", page.lines.some((line) => line.text.includes(UNREADABLE))],
    ["marks", page.warnings.some(warningShape)],
  ];
  const own = notes.filter(([, applies]) => applies).map(([name]) => label(name));
  return [...own, ...page.warnings.filter((warning) => !warningShape(warning))].map((note) => make("span", {}, note));
}
