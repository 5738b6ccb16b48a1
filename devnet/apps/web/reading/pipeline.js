// @ts-check
// The stages in their order. Data flows one way: no stage asks a later one whether it was right.
import { cropAlong, segmentAcross } from "./cropping.js";
import { withThePagesDigits } from "./digit_sets.js";
import { described } from "./found_lines.js";
import { blocksOf } from "./layout.js";
import { last, Point, rounded, sorted } from "./numbers.js";
import { boxAround, boxAroundBoxes, pointsWithin } from "./results.js";
import { UNREADABLE } from "./spelling.js";
import { beside, lengthOf, spanOf, trace } from "./tracing.js";

/**
 * @import { Line, Progress, Word } from "../devnet.js"
 * @import { Crop } from "./cropping.js"
 * @import { Detector } from "./detection.js"
 * @import { FoundLine } from "./found_lines.js"
 * @import { LineReader } from "./line_reader.js"
 * @import { Pyramid } from "./pixels.js"
 * @import { PageSettings } from "./settings.js"
 * @import { Segment } from "./tracing.js"
 * @import { Span } from "./words.js"
 * @typedef {{ span: Span; crop: Crop }} Seen
 */
const MOST_ALTERNATIVES = 5;
const SMALLEST_SIDE = 8;
const MOST_ELONGATED = 500;
const LIKELY = 0.5;

/** @param {Pyramid} picture */
export function sizeFault({ width, height }) {
  const shorter = Math.min(width, height);
  const isUnfit = shorter < SMALLEST_SIDE || Math.max(width, height) > MOST_ELONGATED * shorter;
  return isUnfit ? `${width} by ${height} pixels is too small or thin to read` : null;
}

/** @param {Pyramid} picture @param {Detector} detector */
export async function findSegments(picture, detector) {
  return sizeFault(picture) ? [] : trace(await detector.pointsIn(picture), detector.settings);
}

/**
 * The lines in reading order, and a warning for each mark that may be writing and is in none of them.
 * @param {Segment[]} segments
 * @param {Pyramid} picture
 * @param {PageSettings} settings
 */
export function linesOf(segments, picture, settings) {
  const likely = segments.filter((segment) => segment.certainty >= settings.line_certainty);
  // A line that has been cut out of a page comes with halves of its neighbours.
  const whole = likely.filter((segment) => !isCutThrough(segment, picture));
  let kept = whole.length ? whole : likely;
  const doubtful = segments.filter(
    (segment) => !kept.includes(segment) && lengthOf(segment) > settings.word_gap * segment.textHeight,
  );
  if (kept.length === 1 && isACutOutWord(kept[0], picture, settings)) {
    kept = [segmentAcross(picture, kept[0].certainty, settings)];
  }
  const blocks = blocksOf(kept, settings);
  const lines = blocks.flatMap((inBlock, block) => inBlock.map((line) => ({ segments: line, block })));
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
 * @param {Pyramid} picture
 */
function isCutThrough(segment, { width, height }) {
  const edges = [...beside(segment, -0.5), ...beside(segment, 0.5)];
  const outside = edges.filter(({ x, y }) => x < 0 || x > width || y < 0 || y > height);
  return outside.length > edges.length / 4;
}

/**
 * The line model's own normaliser places a short, upright text better than the detector does.
 * @param {Segment} segment
 * @param {Pyramid} picture
 * @param {PageSettings} settings
 */
function isACutOutWord(segment, { width, height }, settings) {
  const highest = settings.cut_out_height * segment.textHeight;
  const span = spanOf(segment);
  const isUpright = span.x > 2 * Math.abs(span.y);
  return isUpright && height < highest && width < 3 * highest;
}

/**
 * Marks that the detector doubts, and in which no word is likely, give a warning and no text.
 * @param {Pyramid} picture
 * @param {FoundLine[]} found
 * @param {LineReader} reader
 * @param {PageSettings} settings
 * @param {(progress: Progress) => void} [onProgress]
 */
export async function readLines(picture, found, reader, settings, onProgress) {
  /** @type {Line[]} */
  const lines = [];
  const warnings = [];
  const least = found.length > 1 ? LIKELY : 0; // If a picture holds nothing else, an unlikely word is better than none.
  let block = 0;
  onProgress?.({ done: 0, total: found.length });
  for (const [number, line] of found.entries()) {
    if (line.block !== found[number - 1]?.block) {
      block = lines.length ? last(lines).block + 1 : 0;
      reader.startAfter("");
    }
    /** @type {Seen[]} */
    const words = [];
    for (const segment of line.segments) {
      const crop = cropAlong(picture, segment, settings);
      const spans = await reader.read(crop.pixels);
      // The line model finds no text in show-through, so then only a line that was given stays.
      const isSure = segment.certainty >= (spans.length ? settings.sure_certainty : 1);
      if (isSure || spans.some((span) => span.confidence >= least)) {
        for (const span of spans.length ? spans : [unreadable(crop, settings)]) words.push({ span, crop });
      } else {
        warnings.push(warningFor(segment));
      }
    }
    // An inserted word goes where it stands.
    const inOrder = sorted(words, (word) => wayAlong(line.segments[0], word));
    if (words.length) lines.push(lineOf(inOrder, picture, lines.length, block, reader.settings.unsure_below));
    onProgress?.({ done: number + 1, total: found.length, line: words.length ? last(lines) : undefined });
  }
  return { lines: withThePagesDigits(lines, reader.settings), warnings };
}

/** @param {Segment} segment @param {Seen} word */
function wayAlong(segment, { span, crop }) {
  const middle = crop.toPage((span.edges.left + span.edges.right) / 2, span.baseline);
  return middle.over(spanOf(segment)).x;
}

/**
 * Of the writing, in degrees clockwise.
 * @param {Line[]} lines
 */
export function angleOf(lines) {
  let along = new Point(0, 0);
  for (const { baseline } of lines) along = along.plus(new Point(...last(baseline))).minus(new Point(...baseline[0]));
  return rounded((along.angle * 180) / Math.PI, 1);
}

/**
 * What was found stays in the result, even if nothing could be made of it.
 * @param {Crop} crop
 * @param {PageSettings} settings
 * @returns {Span}
 */
function unreadable(crop, settings) {
  const { width, height } = crop.pixels;
  const size = settings.crop_text_height;
  const edges = { left: size, top: height / 2 - size, right: width - size, bottom: height / 2 + size };
  const baseline = (height + size) / 2;
  const span = { text: UNREADABLE, confidence: 0, edges, baseline, syllables: [], alternatives: [] };
  return { ...span, syllables: [span] };
}

/**
 * @param {Seen[]} seen
 * @param {Pyramid} picture
 * @param {number} number
 * @param {number} block
 * @param {number} unsureBelow
 * @returns {Line}
 */
function lineOf(seen, picture, number, block, unsureBelow) {
  const tops = [];
  const bottoms = [];
  const baseline = [];
  for (const { span, crop } of seen) {
    const { left, top, right, bottom } = span.edges;
    const margin = 0.1 * (bottom - top);
    tops.push(crop.toPage(left - margin, top - margin), crop.toPage(right + margin, top - margin));
    bottoms.push(crop.toPage(left - margin, bottom + margin), crop.toPage(right + margin, bottom + margin));
    baseline.push(crop.toPage(left, span.baseline), crop.toPage(right, span.baseline));
  }
  const words = seen.map((word) => wordOf(word, picture, number, unsureBelow));
  return {
    text: words.map((word) => word.text).join(" "),
    box: boxAroundBoxes(words.map((word) => word.box)),
    outline: pointsWithin([...tops, ...bottoms.reverse()], picture),
    baseline: pointsWithin(baseline, picture),
    words,
    block,
  };
}

/** @param {Seen} seen @param {Pyramid} picture @param {number} line @param {number} unsureBelow @returns {Word} */
function wordOf({ span, crop }, picture, line, unsureBelow) {
  /** @param {Span} part */
  function placed({ text, confidence, edges }) {
    const corners = [edges.left, edges.right].flatMap((x) => [crop.toPage(x, edges.top), crop.toPage(x, edges.bottom)]);
    const box = boxAround(pointsWithin(corners, picture));
    return { text, confidence: rounded(confidence, 4), unsure: confidence < unsureBelow, box };
  }

  return {
    ...placed(span),
    characters: span.syllables.map((syllable) => ({ ...placed(syllable), line })),
    alternatives: span.alternatives
      .slice(0, MOST_ALTERNATIVES)
      .map(({ text, confidence }) => ({ text, confidence: rounded(confidence, 4) })),
  };
}
