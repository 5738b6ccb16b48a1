// @ts-check
// Stage 1: run the detector over the pyramid, from coarse to fine, and collect points on the middles of lines.
import { Point } from "./numbers.js";
import { window } from "./pixels.js";
import { cellsFor, inkedCells, markSquare, tilesOver } from "./tiling.js";

/**
 * @import { Model } from "./models.js"
 * @import { Grey, Pyramid } from "./pixels.js"
 * @import { PageSettings } from "./settings.js"
 * @import { Tile } from "./tiling.js"
 *
 * @typedef {object} LinePoint In the picture's own pixels.
 * @property {Point} place
 * @property {number} textHeight
 * @property {Point} axis At twice the line's angle.
 * @property {Point} direction At the line's angle.
 * @property {number} certainty
 */
const MAPS = 8;
const PATIENCE = 6; // While no text at all has been seen, a level may be this many times larger than otherwise.

export class Detector {
  /** @param {Model} file */
  constructor(file) {
    this.file = file;
    /** @type {PageSettings} */
    this.settings = file.details.settings;
  }

  /** @param {Pyramid} picture */
  async pointsIn(picture) {
    /** @type {LinePoint[]} */
    const kept = [];
    /** @type {LinePoint[]} Of the last level. The next one shows them better. */
    let small = [];
    for (let level = picture.levels.length - 1; level >= 0; level -= 1) {
      if (!this.#isWorthSearching(picture.levels[level], kept, small)) break;
      const tiles = tilesOver(this.#wantedCells(picture, level, kept, small), this.settings);
      small = [];
      for (const tile of tiles) {
        for (const point of await this.#pointsOfTile(picture, level, tile)) {
          const isSmall = point.textHeight < this.settings.small_text * 2 ** level;
          (isSmall ? small : kept).push(point);
        }
      }
    }
    return kept.concat(small);
  }

  /** @param {LinePoint} point */
  #isLikely = (point) => point.certainty > this.settings.line_certainty;

  /** @param {Grey} grey @param {LinePoint[]} kept @param {LinePoint[]} small */
  #isWorthSearching(grey, kept, small) {
    if (small.some(this.#isLikely)) return true;
    return grey.data.length <= this.settings.most_pixels * (kept.some(this.#isLikely) ? 1 : PATIENCE);
  }

  /** @param {Pyramid} picture @param {number} level @param {LinePoint[]} kept @param {LinePoint[]} small */
  #wantedCells(picture, level, kept, small) {
    const { settings } = this;
    const grey = picture.levels[level];
    if (level === picture.levels.length - 1) return cellsFor(grey, true);
    const scale = 2 ** level;
    const wanted = inkedCells(grey, picture.levels[level + 1], settings);
    for (const { place, textHeight, certainty } of kept) {
      if (certainty > settings.sure_certainty && textHeight < settings.tallest_explaining * scale) {
        markSquare(wanted, place.scaled(1 / scale), (settings.explained_reach * textHeight) / scale, false);
      }
    }
    for (const { place, textHeight } of small.filter(this.#isLikely)) {
      markSquare(wanted, place.scaled(1 / scale), textHeight / scale, true);
    }
    return wanted;
  }

  /**
   * Its margin is only there to be seen: the points in it come from the next tile.
   * @param {Pyramid} picture
   * @param {number} level
   * @param {Tile} tile
   */
  async #pointsOfTile(picture, level, tile) {
    const margin = this.settings.tile_margin;
    const [maps] = await this.file.run(window(picture.levels[level], tile.left, tile.top, tile, picture.paper));
    const stride = Math.sqrt((tile.width * tile.height * MAPS) / maps.length);
    const leastLogit = Math.log(this.settings.point_certainty / (1 - this.settings.point_certainty));
    const points = [];
    for (let y = margin; y < tile.height - margin; y += stride) {
      for (let x = margin; x < tile.width - margin; x += stride) {
        const first = (((y / stride) * tile.width + x) / stride) * MAPS;
        if (maps[first] <= leastLogit) continue;
        const centre = new Point(tile.left + x + stride / 2, tile.top + y + stride / 2);
        points.push(pointOf(maps.subarray(first, first + MAPS), centre, 2 ** level));
      }
    }
    return points;
  }
}

/** @param {Float32Array} cell @param {Point} centre @param {number} scale @returns {LinePoint} */
function pointOf([logit, x, y, logHeight, axisX, axisY, directionX, directionY], centre, scale) {
  return {
    place: centre.plus(new Point(x, y)).scaled(scale),
    textHeight: Math.exp(logHeight) * scale,
    axis: new Point(axisX, axisY),
    direction: new Point(directionX, directionY),
    certainty: 1 / (1 + Math.exp(-logit)),
  };
}
