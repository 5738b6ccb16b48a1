// @ts-check
// Stage 4: cut a segment out of the page, straight and at the line model's size, with the way back to the page.
import { clamp, levelAt, Point } from "./numbers.js";
import { blank, sampled } from "./pixels.js";
import { lengthOf, spanOf } from "./tracing.js";

/**
 * @import { Pyramid } from "./pixels.js"
 * @import { PageSettings } from "./settings.js"
 * @import { Segment } from "./tracing.js"
 */
const HEIGHT = 64; // Of a line model's input.

export class Crop {
  /**
   * @param {Pyramid} picture
   * @param {Point[]} tops Where the middle of each column's top edge lies on the page.
   * @param {Point} down From one row to the next, on the page.
   */
  constructor(picture, tops, down) {
    this.tops = tops;
    this.down = down;
    this.pixels = blank(tops.length, HEIGHT);
    const level = picture.levelFor(down.length);
    const scale = 2 ** -level;
    for (let row = 0; row < HEIGHT; row += 1) {
      for (let column = 0; column < tops.length; column += 1) {
        const x = (tops[column].x + down.x * (row + 0.5)) * scale;
        const y = (tops[column].y + down.y * (row + 0.5)) * scale;
        this.pixels.data[row * tops.length + column] = sampled(picture.levels[level], x, y, picture.paper);
      }
    }
  }

  /** @param {number} x @param {number} y */
  toPage(x, y) {
    const column = clamp(Math.trunc(x), 0, this.tops.length - 1);
    return this.tops[column].plus(this.down.times(new Point(y, column + 0.5 - x)));
  }
}

/** @param {Pyramid} picture @param {Segment} segment @param {PageSettings} settings */
export function cropAlong(picture, segment, settings) {
  const forward = spanOf(segment).unit;
  const middle = segment.middle.map((point) => point.over(forward));
  const margin = settings.crop_margin * segment.textHeight;
  const spacing = segment.textHeight / settings.crop_text_height;
  const width = Math.trunc((lengthOf(segment) + 2 * margin) / spacing);
  const tops = Array.from({ length: width }, (_, column) => {
    const x = middle[0].x - margin + (column + 0.5) * spacing;
    // Signs reach further above a line than below it, so its middle lies a row lower than the crop's.
    const y = levelAt(middle, x) - (HEIGHT / 2 + 1) * spacing;
    return new Point(x, y).times(forward);
  });
  return new Crop(picture, tops, forward.down.scaled(spacing));
}

/**
 * The segment whose crop is the whole picture.
 * @param {Pyramid} picture
 * @param {number} certainty
 * @param {PageSettings} settings
 * @returns {Segment}
 */
export function segmentAcross({ width, height }, certainty, settings) {
  const textHeight = (height * settings.crop_text_height) / HEIGHT;
  const inset = Math.min(settings.crop_margin * textHeight, 0.4 * width);
  const y = height * (0.5 + 1 / HEIGHT);
  return { middle: [new Point(inset, y), new Point(width - inset, y)], textHeight, certainty };
}

/**
 * For a picture that is known to hold one word or line.
 * @param {Pyramid} picture
 */
export function wholePicture(picture) {
  const spacing = picture.height / HEIGHT;
  const width = Math.max(1, Math.trunc(picture.width / spacing));
  const tops = Array.from({ length: width }, (_, column) => new Point((column + 0.5) * spacing, 0));
  return new Crop(picture, tops, new Point(0, spacing));
}
