// @ts-check
// The editor: one picture at a time with its lines, a way to the next unsure word, and undo.
import { asJson } from "../reading/to_json.js";
import { correctedPage, tokensOf, unedited } from "./corrections.js";
import { label } from "./labels.js";
import { LineEditor } from "./line_editor.js";
import { canvasOf, linePicture, release } from "./line_pictures.js";
import { shape, warningShape } from "./overlay.js";
import { button, checkbox, download, make, problem, say } from "./page.js";
import { takeAway } from "./take_away.js";
import { teaching } from "./teaching.js";

/**
 * @typedef {import("./corrections.js").Sheet} Sheet
 * @typedef {object} Host
 * @property {Record<string, string>} latin
 * @property {() => string} language
 * @property {(sheet: Sheet) => unknown} keep Called after each change.
 * @property {(sheet: Sheet) => unknown} [forget] Without it, no sheet can be removed.
 * @property {(sheet: Sheet) => unknown} [admit] Takes back a sheet that was forgotten.
 * @property {(picture: HTMLCanvasElement, text: string) => Promise<void>} [collect] Saves a line for training.
 */
const TYPING_PAUSE = 1500; // Milliseconds. Typing with no longer pause is undone at once.

export class Editor {
  /** @type {Sheet[]} */ sheets = [];
  /** @type {Sheet | undefined} */ shown;
  /** @type {HTMLCanvasElement | null} */ picture = null;
  /** @type {LineEditor[]} */ lines = [];
  /** @type {{ undo: () => unknown; typedIn?: LineEditor; time?: number }[]} */ history = [];
  /** Where the search for the next unsure word goes on from. */ caret = { line: 0, place: 0 };

  /** @param {HTMLElement} root @param {Host} host */
  constructor(root, host) {
    this.root = root;
    this.host = host;
    this.chooser = make("select", { "data-name": "pictures" });
    this.chooser.onchange = () => this.show(this.sheets[this.chooser.selectedIndex]);
    this.overlay = shape("svg", {});
    this.figure = make("figure", {}, this.overlay);
    this.note = make("p", { class: "soft" });
    this.list = make("ol");
    this.count = make("b");
    this.nextButton = Object.assign(
      make("button", { class: "main" }, make("span", { "data-label": "next" }), this.count),
      { onclick: () => this.next() },
    );
    this.undoButton = button("undo", () => this.undo());
    const withText = checkbox("showText");
    withText.input.checked = true;
    withText.input.onchange = () => this.figure.classList.toggle("bare", !withText.input.checked);
    const removing = host.forget ? [button("remove", () => this.shown && this.remove(this.shown))] : [];
    const text = () =>
      this.sheets
        .map((sheet) => correctedPage(sheet).text)
        .filter(Boolean)
        .join("\n\n");
    root.classList.add("editor");
    root.append(
      make(
        "section",
        { class: "sheet" },
        make("div", { class: "row" }, this.chooser, ...removing),
        this.figure,
        withText.row,
      ),
      make(
        "section",
        { class: "lines" },
        this.note,
        this.list,
        make("div", { class: "row bar" }, this.nextButton, this.undoButton),
        make("h2", { "data-label": "takeAway" }),
        takeAway(
          text,
          host,
          button("downloadJson", () => this.downloadJson()),
        ),
        make("h2", { "data-label": "teach" }),
        teaching(this.sheets, host),
      ),
    );
    this.list.onkeydown = (event) => this.press(event);
    this.refresh();
  }

  /** @param {Sheet} sheet */
  async show(sheet) {
    if (sheet === this.shown) return;
    release(this.root.querySelectorAll("canvas"));
    this.picture?.remove();
    Object.assign(this, { shown: sheet, picture: null, lines: [], caret: { line: 0, place: 0 } });
    this.list.replaceChildren();
    this.overlay.replaceChildren();
    const picture = await canvasOf(sheet.picture).catch(() => void problem(label("cannotOpen", sheet.name)));
    if (sheet !== this.shown || this.picture) return release(picture ? [picture] : []);
    this.figure.prepend((this.picture = picture ?? make("canvas")));
    this.refresh();
  }

  /** Bring the page up to date with the sheets, which may have gained lines. */
  refresh() {
    const { shown, picture, sheets } = this;
    this.root.classList.toggle("empty", !sheets.length);
    this.root.hidden = !sheets.length && !this.history.length;
    const unsure = sheets.map((sheet) => unsureIn(sheet).length);
    this.chooser.replaceChildren(
      ...sheets.map((sheet, n) => new Option(`${n + 1}/${sheets.length}  ${sheet.name}`, "", false, sheet === shown)),
    );
    this.count.textContent = ` (${unsure.reduce((a, b) => a + b, 0)})`;
    this.undoButton.disabled = !this.history.length;
    if (!shown || !picture) return;
    const { page } = shown;
    this.overlay.setAttribute("viewBox", `0 0 ${page.width} ${page.height}`);
    for (const line of page.lines.slice(this.lines.length)) this.addLine(shown, line, linePicture(picture, page, line));
    const boxes = page.warnings.flatMap((each) => warningShape(each) ?? []);
    if (!this.overlay.querySelector("rect")) this.overlay.append(...boxes);
    const finding = page.lines.length ? "hint" : "noWriting";
    const notes = /** @type {const} */ ([shown.isRead ? finding : "notRead", "marks"]).slice(0, boxes.length ? 2 : 1);
    this.note.replaceChildren(
      ...notes.map((key) => make("span", { "data-label": key })),
      ...page.warnings.filter((each) => !warningShape(each)),
    );
  }

  /** @param {Sheet} sheet @param {import("../devnet.js").Line} line @param {HTMLCanvasElement} picture */
  addLine(sheet, line, picture) {
    const number = this.lines.length;
    const editor = new LineEditor(line, picture, sheet.edits[number] ?? unedited(line), (edit, isTyping) => {
      const [before, latest, time] = [sheet.edits[number], this.history.at(-1), Date.now()];
      if (isTyping && latest?.typedIn === editor && time - (latest.time ?? 0) < TYPING_PAUSE) latest.time = time;
      else
        this.history.push({
          undo: () => this.show(sheet).then(() => this.change(sheet, number, before)),
          typedIn: isTyping ? editor : undefined,
          time,
        });
      this.change(sheet, number, edit);
    });
    editor.input.onblur = () => (this.caret = { line: number, place: editor.input.selectionEnd });
    this.lines.push(editor);
    this.list.append(editor.element);
    this.overlay.append(editor.shape);
  }

  /** @param {Sheet} sheet @param {number} number @param {import("./corrections.js").Edit} edit */
  change(sheet, number, edit) {
    sheet.edits[number] = { ...edit, saved: sheet.edits[number].saved };
    this.lines[number]?.show(edit);
    this.host.keep(sheet);
    this.refresh();
  }

  async undo() {
    await this.history.pop()?.undo();
    this.refresh();
  }

  /** @param {Sheet} sheet @param {boolean} [canUndo] */
  async remove(sheet, canUndo = true) {
    const place = this.sheets.indexOf(sheet);
    this.sheets.splice(place, 1);
    this.host.forget?.(sheet);
    const undo = () => {
      this.sheets.splice(place, 0, sheet);
      this.host.admit?.(sheet);
      return this.show(sheet);
    };
    if (canUndo) this.history.push({ undo });
    if (!this.sheets.length) this.shown = undefined;
    else if (sheet === this.shown) await this.show(this.sheets[Math.max(place - 1, 0)]);
    this.refresh();
  }

  /** To the next unsure word: after the caret, on a later sheet, or from the start again. */
  async next() {
    const [{ sheets, shown }, focused] = [this, this.lines.findIndex((each) => each.input === document.activeElement)];
    if (!shown) return;
    const { line, place } = focused < 0 ? this.caret : { line: focused, place: this.lines[focused].input.selectionEnd };
    const later = [...sheets, ...sheets].slice(sheets.indexOf(shown) + 1);
    const ahead = unsureIn(shown).filter(
      (each) => each.line > line || (each.line === line && each.token.start >= place),
    );
    const [found] = [...ahead, ...later.flatMap(unsureIn)];
    if (!found) return say(label("noneUnsure"));
    await this.show(found.sheet);
    this.lines[found.line]?.select(found.token);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const isUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.code === "KeyZ";
    const isNext = event.key === "Enter" && event.target instanceof HTMLTextAreaElement;
    if (event.isComposing || !(isUndo || isNext)) return;
    event.preventDefault();
    if (isUndo) this.undo();
    else this.next();
  }

  /** One result on each line, as `devnet read --json` writes for several files. */
  downloadJson() {
    const results = this.sheets.map(
      (sheet) => `${JSON.stringify({ path: sheet.name, ...asJson(correctedPage(sheet)) })}\n`,
    );
    download(new Blob(results, { type: "application/json" }), "devnet.json");
  }
}

/** @param {Sheet} sheet */
const unsureIn = (sheet) =>
  sheet.page.lines.flatMap((each, line) =>
    tokensOf(each, sheet.edits[line])
      .filter((token) => token.unsure)
      .map((token) => ({ sheet, line, token })),
  );
