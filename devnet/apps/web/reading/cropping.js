// @ts-check
// Stage 4: cut a segment out of the page, straight and at the line model's size, with the way back to the page.
import { clamp, levelAt, Point } from "./numbers.js";
import { blank } from "./pixels.js";
import { spanOf } from "./tracing.js";

/**
 * @typedef {import("./pixels.js").Pyramid} Pyramid
 * @typedef {import("./settings.js").PageSettings} PageSettings
 * @typedef {import("./tracing.js").Segment} Segment
 */
export const HEIGHT = 64; // Of a line model's input.

export class Crop {
  /**
   * @param {Pyramid} picture
   * @param {Point[]} tops Where the middle of each column's top edge lies.
   * @param {Point} down From one row to the next.
   */
  constructor(picture, tops, down) {
    this.tops = tops;
    this.down = down;
    this.pixels = blank(tops.length, HEIGHT);
    const sample = picture.sampler(down.length);
    for (let y = 0.5, at = 0; y < HEIGHT; y += 1) {
      for (const top of tops) this.pixels.data[at++] = sample(top.x + down.x * y, top.y + down.y * y);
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
  const [forward, margin] = [spanOf(segment).unit, settings.crop_margin * segment.textHeight];
  const [level, spacing] = [
    segment.middle.map((point) => point.over(forward)),
    segment.textHeight / settings.crop_text_height,
  ];
  const tops = Array.from({ length: (spanOf(segment).length + 2 * margin) / spacing }, (_, column) => {
    const x = level[0].x - margin + (column + 0.5) * spacing;
    // Signs reach further above a line than below it, so its middle lies a row lower than the crop's.
    return new Point(x, levelAt(level, x) - (HEIGHT / 2 + 1) * spacing).times(forward);
  });
  return new Crop(picture, tops, forward.down.scaled(spacing));
}

/**
 * The segment whose crop is the whole picture.
 * @param {import("./pixels.js").Grey} grey
 * @param {number} certainty
 * @param {PageSettings} settings
 * @returns {Segment}
 */
export function segmentAcross({ width, height }, certainty, settings) {
  const textHeight = (height * settings.crop_text_height) / HEIGHT;
  const [inset, y] = [Math.min(settings.crop_margin * textHeight, 0.4 * width), height * (0.5 + 1 / HEIGHT)];
  return { middle: [new Point(inset, y), new Point(width - inset, y)], textHeight, certainty };
}

/**
 * For a picture that is known to hold one word or line.
 * @param {Pyramid} picture
 */
export function wholePicture(picture) {
  const { width, height } = picture.levels[0];
  const spacing = height / HEIGHT;
  const tops = Array.from(
    { length: Math.max(1, width / spacing) },
    (_, column) => new Point((column + 0.5) * spacing, 0),
  );
  return new Crop(picture, tops, new Point(0, spacing));
}
