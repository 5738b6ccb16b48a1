// @ts-check
// The settings of one field of a template.
import { make } from "../page.js";

/**
 * @import { Box } from "../../devnet.js"
 * @import { Label } from "../labels.js"
 * @typedef {object} Field As the template has it.
 * @property {string} name
 * @property {string} type
 * @property {number} [page]
 * @property {Box} [box]
 * @property {Record<string, Box>} [options]
 * @property {boolean} [many]
 * @property {string | string[]} [choices] The path of a list, or the list.
 * @property {number} [length]
 * @property {string} [order]
 * @property {string} [calendar]
 * @property {string} [label]
 */
const TYPES = ["text", "choice", "digits", "date", "amount", "tick", "option"];

/** @param {Field} field @returns {Box[]} */
export const boxesOf = (field) => (field.options ? Object.values(field.options) : [/** @type {Box} */ (field.box)]);

/**
 * Without the settings that only its old type takes.
 * @param {Field} field
 * @param {string} type
 * @returns {Field}
 */
function asType(field, type) {
  const { name, page, label } = field;
  const [box] = boxesOf(field);
  return { name, type, page, label, ...(type === "option" ? { options: { 1: box } } : { box }) };
}

/** @param {Label} key @param {HTMLElement} control */
const titled = (key, control) => make("label", { class: "setting" }, make("span", { "data-label": key }), control);

/** @template {HTMLElement & { value: string }} T @param {T} control @param {unknown} value @param {(value: string) => void} onInput */
function holding(control, value, onInput) {
  control.value = String(value ?? "");
  control.oninput = () => onInput(control.value);
  return control;
}

/** @param {string[]} values */
const menuOf = (values) => make("select", {}, ...values.map((value) => new Option(value, value)));

/**
 * @param {Field} field
 * @param {number} part The place of the selected box among its options.
 * @param {(change: (field: Field) => Field, isTyping: boolean) => void} onChange
 */
export function fieldForm(field, part, onChange) {
  const set = (/** @type {Partial<Field>} */ settings) => onChange((now) => ({ ...now, ...settings }), true);
  const rows = [
    titled(
      "fieldName",
      holding(make("input"), field.name, (name) => set({ name })),
    ),
    titled(
      "fieldType",
      holding(menuOf(TYPES), field.type, (type) => onChange((now) => asType(now, type), false)),
    ),
  ];
  if (field.type === "digits") {
    const length = make("input", { type: "number", min: "1" });
    rows.push(
      titled(
        "length",
        holding(length, field.length, (value) => set({ length: Number(value) || undefined })),
      ),
    );
  }
  if (field.type === "date") {
    const calendars = menuOf(["", "gregorian", "bikram-sambat"]);
    rows.push(
      titled(
        "order",
        holding(menuOf(["dmy", "ymd", "mdy"]), field.order ?? "dmy", (order) => set({ order })),
      ),
    );
    rows.push(
      titled(
        "calendar",
        holding(calendars, field.calendar, (value) => set({ calendar: value || undefined })),
      ),
    );
  }
  if (field.type === "choice") {
    const isAFile = typeof field.choices === "string";
    const box = make("textarea", { rows: "6", lang: "hi", placeholder: isAFile ? String(field.choices) : "" });
    const listed = Array.isArray(field.choices) ? field.choices.join("\n") : "";
    rows.push(
      titled(
        "choices",
        holding(box, listed, (text) => set({ choices: linesOf(text) })),
      ),
    );
  }
  if (field.options) {
    const many = make("input", { type: "checkbox" });
    many.checked = Boolean(field.many);
    many.onchange = () => set({ many: many.checked || undefined });
    const rename = (/** @type {string} */ name) => onChange((now) => withOptionRenamed(now, part, name), false);
    const name = holding(make("input", { lang: "hi" }), Object.keys(field.options)[part], () => {});
    name.onchange = () => rename(name.value);
    rows.push(titled("optionName", name), titled("many", many));
  }
  return rows;
}

/** @param {string} text */
const linesOf = (text) =>
  text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);

/**
 * A name that is empty or taken changes nothing, as one of the boxes would be lost.
 * @param {Field} field
 * @param {number} part
 * @param {string} name
 */
function withOptionRenamed(field, part, name) {
  const entries = Object.entries(field.options ?? {});
  if (!name.trim() || entries.some(([other]) => other === name)) return field;
  entries[part][0] = name;
  return { ...field, options: Object.fromEntries(entries) };
}
