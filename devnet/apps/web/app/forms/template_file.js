// @ts-check
// A template's fields, with undo. Each change is saved at once, if the template is then a valid one.
import { label } from "../labels.js";
import { askForJson } from "../server_host.js";

/** @import { Field } from "./field_form.js" */
const SAVE_AFTER = 200; // Milliseconds.
const RETRY_AFTER = 2000;
const TYPING_PAUSE = 1500;

export class TemplateFile {
  /** @type {Field[][]} */
  done = [];
  /** @type {Field[][]} */
  undone = [];
  #timer = 0;
  #typedAt = 0;
  #saving = Promise.resolve();

  /** @param {{ version: string; fields: Field[] }} stored @param {(message: string, isSaved: boolean) => void} onState */
  constructor({ version, fields }, onState) {
    this.version = version;
    this.fields = fields;
    this.saved = fields;
    this.onState = onState;
    addEventListener("beforeunload", (event) => this.isSaved || event.preventDefault());
  }

  get isSaved() {
    return this.fields === this.saved;
  }

  /** @param {Field[]} fields */
  change(fields, isTyping = false) {
    if (!isTyping || Date.now() - this.#typedAt > TYPING_PAUSE) this.done.push(this.fields);
    this.#typedAt = isTyping ? Date.now() : 0;
    this.undone = [];
    this.#set(fields);
  }

  undo() {
    this.#swap(this.done, this.undone);
  }

  redo() {
    this.#swap(this.undone, this.done);
  }

  /** @param {Field[][]} from @param {Field[][]} to */
  #swap(from, to) {
    const fields = from.pop();
    if (!fields) return;
    to.push(this.fields);
    this.#typedAt = 0;
    this.#set(fields);
  }

  /** @param {Field[]} fields */
  #set(fields) {
    this.fields = fields;
    this.onState(label("saving"), true);
    this.#timer ||= setTimeout(() => this.save(), SAVE_AFTER);
  }

  save() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    this.#saving = this.#saving.then(() => this.#post());
    return this.#saving;
  }

  async #post() {
    const { fields, version } = this;
    try {
      if (!this.isSaved) this.version = (await askForJson("template", { version, fields })).version;
      this.saved = fields;
      if (this.isSaved) this.onState(label("allSaved"), true);
    } catch (error) {
      this.onState(label("notSaved", /** @type {Error} */ (error).message), false);
      this.#timer ||= setTimeout(() => this.save(), RETRY_AFTER);
    }
  }
}
