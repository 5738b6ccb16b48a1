// @ts-check
// Stage 1: run the detector over every level of the pyramid, in tiles, and collect points on the middles of lines.
import { best, Point } from "./numbers.js";
import { window } from "./pixels.js";

/**
 * A point in the picture's own pixels. `axis` is at twice the line's angle, and `direction` at the angle itself.
 * @typedef {{ place: Point; textHeight: number; axis: Point; direction: Point; certainty: number }} LinePoint
 */
const MAPS = 8;

export class Detector {
  /** @param {import("./models.js").Model} file */
  constructor(file) {
    this.file = file;
    /** @type {import("./settings.js").PageSettings} */
    this.settings = file.details.settings;
  }

  /** @param {import("./pixels.js").Pyramid} picture @returns {Promise<LinePoint[]>} */
  async pointsIn(picture) {
    const { settings } = this;
    /** @type {LinePoint[][]} */
    const parts = [];
    for (let level = picture.levels.length - 1; ; level -= 1) {
      const found = await this.pointsOfTiles(picture.levels[level], 2 ** level, picture.paper);
      const small = settings.small_text * 2 ** level;
      const hasSmallText = found.some((each) => each.textHeight < small && each.certainty > settings.line_certainty);
      // While no text at all has been seen, it may be too small for this level.
      const hasText = [...parts, found].some((part) => part.some((each) => each.certainty > settings.line_certainty));
      if (
        level === 0 ||
        (picture.levels[level - 1].data.length > settings.most_pixels * (hasText ? 1 : 6) && !hasSmallText)
      ) {
        return [...parts, found].flat();
      }
      parts.push(found.filter((each) => each.textHeight >= small));
    }
  }

  /**
   * A tile's margin is only there to be seen: its points come from the next tile.
   * @param {import("./pixels.js").Grey} grey
   * @param {number} scale
   * @param {number} paper
   */
  async pointsOfTiles(grey, scale, paper) {
    /** @type {{ tiles: [number, number][]; tile_margin: number }} */
    const { tiles, tile_margin: margin } = this.file.details;
    const lowest = Math.log(this.settings.point_certainty / (1 - this.settings.point_certainty));
    const count = (/** @type {number} */ side, /** @type {number} */ tile) => Math.ceil(side / (tile - 2 * margin));
    const [height, width] = best(
      tiles,
      ([high, wide]) => -count(grey.height, high) * count(grey.width, wide) * high * wide,
    );
    const points = [];
    for (let top = 0; top < grey.height; top += height - 2 * margin) {
      for (let left = 0; left < grey.width; left += width - 2 * margin) {
        const [maps] = await this.file.run(window(grey, left - margin, top - margin, width, height, paper));
        const stride = Math.sqrt((width * height * MAPS) / maps.length);
        for (let y = 0; y < height - 2 * margin; y += stride) {
          for (let x = 0; x < width - 2 * margin; x += stride) {
            const at = ((((y + margin) / stride) * width + x + margin) / stride) * MAPS;
            if (maps[at] <= lowest) continue;
            points.push({
              place: new Point(left + x + stride / 2 + maps[at + 1], top + y + stride / 2 + maps[at + 2]).scaled(scale),
              textHeight: Math.exp(maps[at + 3]) * scale,
              axis: new Point(maps[at + 4], maps[at + 5]),
              direction: new Point(maps[at + 6], maps[at + 7]),
              certainty: 1 / (1 + Math.exp(-maps[at])),
            });
          }
        }
      }
    }
    return points;
  }
}
