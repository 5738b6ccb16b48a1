// @ts-check
// The stages in their order. Data flows one way: no stage asks a later one whether it was right.
import { cropAlong, segmentAcross } from "./cropping.js";
import { described } from "./found_lines.js";
import { blocksOf } from "./layout.js";
import { last, Point, rounded, weightedSum } from "./numbers.js";
import { boxAround, cornersOf, pointsWithin } from "./results.js";
import { UNREADABLE } from "./spelling.js";
import { spanOf, trace } from "./tracing.js";

/**
 * @typedef {import("./cropping.js").Crop} Crop
 * @typedef {import("./found_lines.js").FoundLine} FoundLine
 * @typedef {import("./pixels.js").Grey} Grey
 * @typedef {import("./pixels.js").Pyramid} Pyramid
 * @typedef {import("./settings.js").PageSettings} PageSettings
 * @typedef {import("./tracing.js").Segment} Segment
 * @typedef {import("./words.js").Span} Span
 * @typedef {import("../devnet.js").Line} Line
 */
const MOST_ALTERNATIVES = 5;

/**
 * The lines in reading order, and a warning for each mark that may be writing and is in none of them.
 * @param {Pyramid} picture
 * @param {import("./detection.js").Detector} detector
 */
export async function findLines(picture, detector) {
  const [{ settings }, [grey]] = [detector, picture.levels];
  const segments = trace(await detector.pointsIn(picture), settings);
  let sure = segments.filter((each) => each.certainty >= settings.line_certainty);
  // A line that has been cut out of a page comes with halves of its neighbours.
  if (!sure.every((each) => isCutThrough(each, grey))) sure = sure.filter((each) => !isCutThrough(each, grey));
  const doubtful = segments.filter(
    (each) => !sure.includes(each) && spanOf(each).length > settings.word_gap * each.textHeight,
  );
  if (sure.length === 1 && isACutOutWord(sure[0], grey, settings))
    sure = [segmentAcross(grey, sure[0].certainty, settings)];
  const lines = blocksOf(sure, settings).flatMap((inBlock, block) =>
    inBlock.map((line) => ({ segments: line, block })),
  );
  return { lines, warnings: doubtful.map(warningFor) };
}

/** @param {Segment} segment */
function warningFor(segment) {
  const box = described({ segments: [segment], block: 0 }).box.join(", ");
  return `the marks in the box ${box} (x, y, width, height) may be writing, and were not read`;
}

/**
 * Whether most of its headline, or of its baseline, lies outside the picture.
 * @param {Segment} segment
 * @param {Grey} grey
 */
function isCutThrough(segment, { width, height }) {
  const edges = segment.middle.flatMap((point) =>
    [-0.5, 0.5].map((side) => point.plus(spanOf(segment).unit.down, side * segment.textHeight)),
  );
  return edges.filter(({ x, y }) => x < 0 || x > width || y < 0 || y > height).length > edges.length / 4;
}

/**
 * The line model's own normaliser places a short, upright text better than the detector does.
 * @param {Segment} segment
 * @param {Grey} grey
 * @param {PageSettings} settings
 */
function isACutOutWord(segment, { width, height }, settings) {
  const [forward, size] = [spanOf(segment), settings.cut_out_height * segment.textHeight];
  return height < size && width < 3 * size && forward.x > 2 * Math.abs(forward.y);
}

/**
 * Marks that the detector doubts, and in which no word is likely, give a warning and no text.
 * @param {Pyramid} picture
 * @param {FoundLine[]} found
 * @param {import("./line_reader.js").LineReader} reader
 * @param {PageSettings} settings
 * @param {(progress: import("../devnet.js").Progress) => void} [onProgress]
 */
export async function readLines(picture, found, reader, settings, onProgress) {
  const [lines, warnings] = [/** @type {Line[]} */ ([]), /** @type {string[]} */ ([])];
  const least = found.length > 1 ? 0.5 : 0; // If a picture holds nothing else, an unlikely word is better than none.
  let block = 0;
  onProgress?.({ done: 0, total: found.length });
  for (const [number, line] of found.entries()) {
    if (line.block !== found[number - 1]?.block) {
      block = lines.length ? last(lines).block + 1 : 0;
      reader.startAfter("");
    }
    const placed = [];
    for (const segment of line.segments) {
      const crop = cropAlong(picture, segment, settings);
      const spans = await reader.read(crop.pixels);
      if (segment.certainty < settings.sure_certainty && !spans.some((span) => span.confidence >= least))
        warnings.push(warningFor(segment));
      else placed.push(...(spans.length ? spans : [unreadable(crop, settings)]).map((span) => ({ span, crop })));
    }
    if (placed.length) lines.push(lineOf(placed, picture.levels[0], lines.length, block, reader.settings.unsure_below));
    onProgress?.({ done: number + 1, total: found.length, line: placed.length ? last(lines) : undefined });
  }
  return { lines, warnings };
}

/**
 * Of the writing, in degrees clockwise.
 * @param {Line[]} lines
 */
export function angleOf(lines) {
  const along = weightedSum(
    lines,
    ({ baseline }) => new Point(...last(baseline)).minus(new Point(...baseline[0])),
    () => 1,
  );
  return rounded((along.angle * 180) / Math.PI, 1);
}

/**
 * What was found stays in the result, even if nothing could be made of it.
 * @param {Crop} crop
 * @param {PageSettings} settings
 * @returns {Span}
 */
function unreadable({ pixels: { width, height } }, { crop_text_height: size }) {
  const edges = [size, height / 2 - size, width - size, height / 2 + size];
  const span = {
    text: UNREADABLE,
    confidence: 0,
    edges,
    baseline: (height + size) / 2,
    syllables: [],
    alternatives: [],
  };
  return { ...span, syllables: [span] };
}

/**
 * @param {{ span: Span; crop: Crop }[]} placed
 * @param {Grey} grey
 * @param {number} number
 * @param {number} block
 * @param {number} unsureBelow
 * @returns {Line}
 */
function lineOf(placed, grey, number, block, unsureBelow) {
  /** @type {Point[][]} */
  const [tops, bottoms, bases] = [[], [], []];
  const words = placed.map(({ span, crop }) => {
    const item = (/** @type {Span} */ { text, confidence, edges: [left, top, right, bottom] }) => {
      const box = boxAround(
        pointsWithin(
          [left, right].flatMap((x) => [crop.toPage(x, top), crop.toPage(x, bottom)]),
          grey,
        ),
      );
      return { text, confidence: rounded(confidence, 4), unsure: confidence < unsureBelow, box };
    };
    const [left, top, right, bottom] = span.edges;
    const margin = 0.1 * (bottom - top);
    tops.push(crop.toPage(left - margin, top - margin), crop.toPage(right + margin, top - margin));
    bottoms.push(crop.toPage(left - margin, bottom + margin), crop.toPage(right + margin, bottom + margin));
    bases.push(crop.toPage(left, span.baseline), crop.toPage(right, span.baseline));
    return {
      ...item(span),
      characters: span.syllables.map((each) => ({ ...item(each), line: number })),
      alternatives: span.alternatives
        .slice(0, MOST_ALTERNATIVES)
        .map((each) => ({ ...each, confidence: rounded(each.confidence, 4) })),
    };
  });
  return {
    text: words.map((word) => word.text).join(" "),
    box: boxAround(words.flatMap((word) => cornersOf(word.box))),
    outline: pointsWithin([...tops, ...bottoms.reverse()], grey),
    baseline: pointsWithin(bases, grey),
    words,
    block,
  };
}
