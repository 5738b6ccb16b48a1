// @ts-check
// Correct a form's template on its blank: draw, move, resize, name, type and delete fields.
import { clamp, Point } from "../../reading/numbers.js";
import { cornersOf } from "../../reading/results.js";
import { frameAround } from "../editor/frames.js";
import { listenForKeys } from "../editor/keys.js";
import { canvasOf } from "../editor/line_pictures.js";
import { draggedFrame, frameBetween } from "../editor/mending.js";
import { frameShape, shape } from "../editor/overlay.js";
import { Viewer } from "../editor/viewer.js";
import { label, offerLanguages } from "../labels.js";
import { button, byId, failure, make, say } from "../page.js";
import { ask, askForJson } from "../server_host.js";
import { boxesOf, fieldForm } from "./field_form.js";
import { TemplateFile } from "./template_file.js";
import { trial } from "./trial.js";

/**
 * @import { Box } from "../../devnet.js"
 * @import { Frame } from "../editor/frames.js"
 * @import { Drag } from "../editor/viewer.js"
 * @import { Field } from "./field_form.js"
 */
const LEVEL = new Point(1, 0);
const SMALLEST_SIDE = 6;

/** @param {string} stem @param {string[]} taken */
function freeName(stem, taken) {
  let number = taken.length + 1;
  while (taken.includes(`${stem}${number}`)) number += 1;
  return `${stem}${number}`;
}

class TemplateEditor {
  page = 1;
  selected = -1; // The field's place.
  part = 0; // Among its options.
  /** @type {HTMLButtonElement | null} The button of what the next drag draws. */
  tool = null;
  preview = shape("g", {});

  /** @param {HTMLElement} root @param {{ version: string; fields: Field[]; pages: { width: number; height: number }[] }} stored */
  constructor(root, stored) {
    const state = make("p", { class: "soft saving" }, label("allSaved"));
    this.sizes = stored.pages;
    this.file = new TemplateFile(stored, (message, isWell) => {
      state.textContent = message;
      state.classList.toggle("misfit", !isWell);
    });
    this.viewer = new Viewer(
      (from, target) => this.#startDrag(from, target),
      ({ dataset }) => dataset.field && this.#select(Number(dataset.field), Number(dataset.part)),
    );
    this.pages = make(
      "select",
      { "data-name": "pictures" },
      ...this.sizes.map((_, place) => new Option(label("pageNumber", place + 1))),
    );
    this.pages.hidden = this.sizes.length < 2;
    this.pages.onchange = () => this.showPage(this.pages.selectedIndex + 1).catch(failure);
    this.drawField = button("drawField", () => this.#useTool(this.drawField));
    this.drawOption = button("drawOption", () => this.#useTool(this.drawOption));
    this.deleteOption = button("deleteOption", () => this.#deleteOption());
    this.settings = make("div");
    this.list = make("div", { class: "found" });
    const undo = () => this.#step(() => this.file.undo());
    const redo = () => this.#step(() => this.file.redo());
    const tools = make(
      "div",
      { class: "row" },
      this.pages,
      this.drawField,
      ...this.viewer.buttons,
      button("undo", undo, "↶"),
      button("redo", redo, "↷"),
    );
    const moves = [button("earlier", () => this.#shift(-1)), button("later", () => this.#shift(1))];
    const actions = make(
      "div",
      { class: "row small" },
      this.drawOption,
      this.deleteOption,
      ...moves,
      button("deleteField", () => this.#deleteField()),
    );
    this.card = make("div", { class: "card" }, this.settings, actions);
    root.classList.add("editor", "template");
    root.append(
      make("section", { class: "sheet" }, tools, this.viewer.element),
      make(
        "section",
        { class: "lines" },
        state,
        make("p", { class: "soft", "data-label": "templateHint" }),
        this.card,
        trial(this.file),
        this.list,
      ),
    );
    const isTyping = () => document.activeElement?.matches("input, textarea");
    listenForKeys(root, {
      "Ctrl+KeyZ": undo,
      "Ctrl+Shift+KeyZ": redo,
      Delete: () => !isTyping() && this.#deleteField(),
      Escape: () => this.#useTool(null),
    });
  }

  get field() {
    return /** @type {Field | undefined} */ (this.file.fields[this.selected]);
  }

  /** @param {number} page */
  async showPage(page) {
    const picture = await canvasOf(await (await ask(`blank?page=${page}`)).blob());
    this.page = page;
    this.pages.selectedIndex = page - 1;
    this.viewer.show(picture, this.sizes[page - 1]);
    this.#refresh();
  }

  /** @param {HTMLButtonElement | null} tool */
  #useTool(tool) {
    this.tool = tool === this.tool ? null : tool;
    for (const own of [this.drawField, this.drawOption]) own.setAttribute("aria-pressed", String(own === this.tool));
    this.viewer.figure.classList.toggle("drawing", this.tool !== null);
  }

  /** @param {number} place @param {number} part */
  async #select(place, part = 0) {
    this.selected = place;
    this.part = part;
    const page = this.field?.page ?? (this.field ? 1 : this.page);
    if (page !== this.page) await this.showPage(page);
    this.#refresh();
    if (this.field) this.viewer.reveal(boxesOf(this.field)[part]);
  }

  /** @param {() => void} act */
  #step(act) {
    const before = this.file.fields;
    act();
    this.#select(this.file.fields.findIndex((field, place) => field !== before[place]));
  }

  /** @param {(field: Field) => Field} change */
  #changeField(change, isTyping = false) {
    const [box] = this.field ? boxesOf(this.field).slice(this.part) : [];
    this.file.change(
      this.file.fields.map((field) => (field === this.field ? change(field) : field)),
      isTyping,
    );
    // Options whose names are numbers sort themselves, so the selected one is known by its box.
    const place = this.field ? boxesOf(this.field).indexOf(box) : -1;
    this.part = place >= 0 ? place : Math.min(this.part, this.field ? boxesOf(this.field).length - 1 : 0);
    this.#refresh(!isTyping);
  }

  #deleteField() {
    if (!this.field) return;
    this.file.change(this.file.fields.filter((field) => field !== this.field));
    this.#select(-1);
  }

  #deleteOption() {
    this.#changeField((field) => {
      const kept = Object.entries(field.options ?? {}).filter((_, place) => place !== this.part);
      return { ...field, options: Object.fromEntries(kept) };
    });
  }

  /** @param {number} step */
  #shift(step) {
    const fields = [...this.file.fields];
    if (!fields[this.selected + step]) return;
    fields.splice(this.selected + step, 0, ...fields.splice(this.selected, 1));
    this.file.change(fields);
    this.#select(this.selected + step);
  }

  /** @param {Frame} frame @returns {Box} */
  #boxOf({ left, top, right, bottom }) {
    const { width, height } = this.sizes[this.page - 1];
    const x = Math.round(clamp(left, 0, width - SMALLEST_SIDE));
    const y = Math.round(clamp(top, 0, height - SMALLEST_SIDE));
    return [
      x,
      y,
      Math.round(clamp(right - x, SMALLEST_SIDE, width - x)),
      Math.round(clamp(bottom - y, SMALLEST_SIDE, height - y)),
    ];
  }

  /** @param {Point} from @param {SVGElement} target @returns {Drag | null} */
  #startDrag(from, { dataset: { side } }) {
    const { field, tool } = this;
    const moved = field && side !== undefined && frameAround(cornersOf(boxesOf(field)[this.part]), LEVEL);
    if (!tool && !moved) return null;
    const frameAt = (/** @type {Point} */ to) =>
      moved && !tool ? draggedFrame(moved, String(side), to.minus(from)) : frameBetween(from, to, LEVEL);
    return {
      move: (to) => this.preview.replaceChildren(frameShape(frameAt(to))),
      end: (to) => {
        this.preview.replaceChildren();
        if (!to) return;
        const box = this.#boxOf(frameAt(to));
        this.#useTool(null);
        if (tool === this.drawField) this.#addField(box);
        else this.#setBox(box, tool === this.drawOption);
      },
    };
  }

  /** @param {Box} box */
  async #addField(box) {
    const { fields } = this.file;
    const name = freeName(
      "field-",
      fields.map((field) => field.name),
    );
    this.file.change([...fields, { name, type: "text", box, page: this.page > 1 ? this.page : undefined }]);
    await this.#select(fields.length);
    this.settings.querySelector("input")?.select();
  }

  /** @param {Box} box @param {boolean} isNew */
  #setBox(box, isNew) {
    const names = Object.keys(this.field?.options ?? {});
    const name = isNew ? freeName("", names) : names[this.part];
    this.#changeField((field) =>
      field.options ? { ...field, options: { ...field.options, [name]: box } } : { ...field, box },
    );
    if (this.field) this.#select(this.selected, boxesOf(this.field).indexOf(box));
  }

  #refresh(withTheSettings = true) {
    const { field } = this;
    const isHere = (/** @type {Field} */ own) => (own.page ?? 1) === this.page;
    const shapes = this.file.fields.flatMap((own, place) =>
      isHere(own) ? shapesOf(own, place, this.viewer.size.width / 70) : [],
    );
    const frame = field && isHere(field) ? [frameShape(frameAround(cornersOf(boxesOf(field)[this.part]), LEVEL))] : [];
    this.viewer.overlay.replaceChildren(...shapes, ...frame, this.preview);
    this.list.replaceChildren(...this.file.fields.map((own, place) => this.#rowOf(own, place)));
    this.card.hidden = !field;
    this.drawOption.hidden = !field?.options;
    this.deleteOption.hidden = !field || boxesOf(field).length < 2;
    if (!field || !withTheSettings) return;
    this.settings.replaceChildren(
      ...fieldForm(field, this.part, (change, isTyping) => this.#changeField(change, isTyping)),
    );
  }

  /** @param {Field} field @param {number} place */
  #rowOf(field, place) {
    const row = make(
      "button",
      { class: place === this.selected ? "current" : "" },
      make("small", {}, field.type),
      make("span", {}, field.name),
    );
    row.onclick = () => this.#select(place);
    return row;
  }
}

/** @param {Field} field @param {number} place @param {number} textSize */
function shapesOf(field, place, textSize) {
  const names = field.options ? Object.keys(field.options) : [field.name];
  return boxesOf(field).flatMap((box, part) => [
    shape("polygon", { points: cornersOf(box).join(" "), "data-field": place, "data-part": part }),
    shape("text", { x: box[0], y: box[1] - textSize / 4, "font-size": textSize }, names[part]),
  ]);
}

offerLanguages(byId("labels"));
document.title = `${(await askForJson("settings.json")).name} – devnet`;
const editor = new TemplateEditor(byId("editor"), await askForJson("template"));
say("");
await editor.showPage(1);
