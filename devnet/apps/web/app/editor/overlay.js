// @ts-check
// Shapes over a picture.
import { Point } from "../../reading/numbers.js";
import { frameOf } from "./frames.js";

/**
 * @import { Frame } from "./frames.js"
 * @import { Line } from "./types.js"
 */

/** @param {string} name @param {Record<string, string | number>} attributes @param {...(Node | string)} children */
export function shape(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.append(...children);
  return made;
}

/**
 * Its outline, and its text at a size that fits into it.
 * @param {Line} line
 * @param {string} key
 */
export function lineShape(line, key) {
  const { forward, left, top, right, bottom } = frameOf(line);
  const size = Math.min(0.62 * (bottom - top), (2.3 * (right - left)) / line.text.length);
  const x = (left + right) / 2;
  const y = (top + bottom) / 2 + 0.3 * size;
  const transform = `rotate(${(forward.angle * 180) / Math.PI})`;
  const outline = shape("polygon", { points: line.outline.join(" "), "data-key": key });
  const text = shape("text", { x, y, transform, "font-size": size }, line.text);
  return shape("g", { class: line.checked ? "checked" : "" }, outline, text);
}

/**
 * A rectangle to drag, with a handle on each side.
 * @param {Frame} frame
 */
export function frameShape({ forward, left, top, right, bottom }) {
  const at = (/** @type {number} */ x, /** @type {number} */ y) => new Point(x, y).times(forward);
  const corners = [at(left, top), at(right, top), at(right, bottom), at(left, bottom)];
  const points = corners.map(({ x, y }) => `${x},${y}`).join(" ");
  // Those of the long sides stand apart, so that a finger can tell them, and the middle, from each other.
  const width = right - left;
  const sides = {
    left: at(left, (top + bottom) / 2),
    right: at(right, (top + bottom) / 2),
    top: at(left + width / 4, top),
    bottom: at(right - width / 4, bottom),
  };
  const handles = Object.entries(sides).map(([side, { x, y }]) =>
    shape("line", { x1: x, y1: y, x2: x + 0.01, y2: y, "data-side": side }),
  );
  return shape("g", { class: "frame" }, shape("polygon", { points, "data-side": "" }), ...handles);
}

/**
 * A box for a warning about marks that were not read. Other warnings have none.
 * @param {string} warning
 */
export function warningShape(warning) {
  const [, x, y, width, height] = /box (\d+), (\d+), (\d+), (\d+)/.exec(warning) ?? [];
  return x ? shape("rect", { x, y, width, height }) : null;
}
