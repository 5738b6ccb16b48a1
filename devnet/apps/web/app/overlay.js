// @ts-check
// The lines that were read, drawn over their picture.
import { frameOf } from "./line_pictures.js";

/** @param {string} name @param {Record<string, string | number>} attributes */
export function shape(name, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  return made;
}

/**
 * Its outline, and a `<text>` that fits into it.
 * @param {import("../devnet.js").Line} line
 */
export function lineShape(line) {
  const { forward, left, top, width, height } = frameOf(line);
  const size = Math.min(0.62 * height, (2.3 * width) / line.text.length);
  const place = {
    x: left + width / 2,
    y: top + height / 2 + 0.3 * size,
    transform: `rotate(${(forward.angle * 180) / Math.PI})`,
  };
  const group = shape("g", {});
  group.append(shape("polygon", { points: line.outline.join(" ") }), shape("text", { ...place, "font-size": size }));
  return group;
}

/**
 * A box for a warning about marks that were not read. Other warnings have none.
 * @param {string} warning
 */
export function warningShape(warning) {
  const [, x, y, width, height] = /box (\d+), (\d+), (\d+), (\d+)/.exec(warning) ?? [];
  return x ? shape("rect", { x, y, width, height }) : null;
}
