// @ts-check
// Stage 7: read a doubtful stretch again, stretched and slanted. The network's errors change with the view.
import { last, sum } from "./numbers.js";
import { blank, paperGrey, paste, sampled } from "./pixels.js";
import { stepOf } from "./recognition.js";
import { BLANK, merged, openingOf, textOf } from "./search.js";

/**
 * @import { Grey } from "./pixels.js"
 * @import { LineRecogniser, Recognised } from "./recognition.js"
 * @import { Reading, Row, Search, Stretch } from "./search.js"
 */
const GAP = 24; // Columns of paper between two views.
const OWN_CANDIDATES = 6;
const CANDIDATES_A_VIEW = 3;
const LEAST_PROBABILITY = 1e-5; // Of a label at a step, so that no single view can rule a text out.

/**
 * The probabilities of each of the settings' views. They stand side by side, so that the network runs once.
 * @param {Grey} pixels
 * @param {LineRecogniser} recogniser
 */
export async function viewsOf(pixels, recogniser) {
  const paper = paperGrey(pixels);
  const views = recogniser.settings.views.map(([stretch, slant]) => warped(pixels, stretch, slant, paper));
  const sideBySide = blank(sum(views, (view) => view.width + GAP) - GAP, pixels.height);
  sideBySide.data.fill(paper);
  /** @type {number[]} */
  const ends = [];
  let left = 0;
  for (const view of views) {
    paste(view, sideBySide, left, 0);
    left += view.width + GAP;
    ends.push(left - GAP / 2);
  }
  /** @type {Row[][]} */
  const probabilities = views.map(() => []);
  for (const piece of await recogniser.recognise(sideBySide)) {
    for (const [step, row] of piece.probabilities.entries()) {
      const column = columnOfStep(piece, step);
      probabilities[ends.findIndex((end) => column < end)].push(row);
    }
  }
  return probabilities;
}

/** @param {Grey} pixels @param {number} stretch @param {number} slant @param {number} paper */
function warped(pixels, stretch, slant, paper) {
  const view = blank(Math.max(1, Math.trunc(pixels.width * stretch)), pixels.height);
  for (let row = 0; row < view.height; row += 1) {
    const y = row + 0.5;
    for (let column = 0; column < view.width; column += 1) {
      const x = (column + 0.5) / stretch + slant * (y - view.height / 2);
      view.data[row * view.width + column] = sampled(pixels, x, y, paper);
    }
  }
  return view;
}

/**
 * In the crop. A step that sees only the paper after the piece is at its last column.
 * @param {Recognised} piece
 * @param {number} step
 */
function columnOfStep(piece, step) {
  return Math.min(piece.left + (step + 0.5) * stepOf(piece) * piece.spacing, piece.right - 1);
}

/**
 * Every view proposes readings. Each is judged by all the views, and by the language with the text that follows.
 * @param {Stretch} stretch
 * @param {Row[]} probabilities
 * @param {Row[][]} seenViews
 * @param {string} following
 * @param {Search} search
 * @returns {Stretch}
 */
export function reconsidered(stretch, probabilities, seenViews, following, search) {
  const views = seenViews.map((view) => search.withinTheConstraint(view));
  const own = stretch.readings.slice(0, OWN_CANDIDATES);
  const candidates = new Map(own.map((reading) => [textOf(reading.symbols), reading]));
  for (const view of views) {
    for (const reading of search.readings(view, 0, view.length, stretch.before).slice(0, CANDIDATES_A_VIEW)) {
      const text = textOf(reading.symbols);
      if (text && !candidates.has(text)) candidates.set(text, movedInto(stretch, reading));
    }
  }
  const allViews = [probabilities.slice(stretch.first, stretch.end), ...views];
  const weighed = [];
  for (const [text, reading] of candidates) {
    const likelihood = meanLikelihood(text, allViews, search.labels);
    if (!text || !likelihood) continue;
    const { score } = search.scoreOf(stretch.before.context, `${text} ${openingOf(following)}`);
    weighed.push({ ...reading, share: likelihood * search.factor(score) });
  }
  return weighed.length ? { ...stretch, readings: merged(weighed) } : stretch;
}

/**
 * Another view's steps are not the stretch's, so its symbols are spread over those of the best reading.
 * @param {Stretch} stretch
 * @param {Reading} reading
 */
function movedInto(stretch, reading) {
  const own = stretch.readings[0].symbols;
  const first = reading.symbols[0].step;
  const scale = (last(own).step - own[0].step) / Math.max(last(reading.symbols).step - first, 1);
  const symbols = reading.symbols.map((symbol) => ({
    ...symbol,
    step: own[0].step + Math.trunc((symbol.step - first) * scale),
  }));
  return { ...reading, symbols };
}

/**
 * The geometric mean over the views. Their steps do not line up, so they cannot be averaged.
 * @param {string} text
 * @param {Row[][]} views
 * @param {string[]} labels
 */
function meanLikelihood(text, views, labels) {
  // A path goes through a blank, the first label, a blank, the second label, and so on.
  const states = [BLANK, ...[...` ${text} `].flatMap((symbol) => [labels.indexOf(symbol), BLANK])];
  return views.reduce((product, view) => product * likelihoodOf(states, view) ** (1 / views.length), 1);
}

/**
 * CTC's forward sum. The text has a space at both ends, which the steps may hold or not.
 * @param {number[]} states
 * @param {Row[]} probabilities
 */
function likelihoodOf(states, probabilities) {
  const sums = states.map(() => 0);
  sums[0] = 1;
  sums[2] = 1; // After the first space.
  for (const row of probabilities) {
    for (let state = states.length - 1; state >= 0; state -= 1) {
      const label = states[state];
      if (state >= 1) sums[state] += sums[state - 1];
      if (state >= 2 && label !== BLANK && label !== states[state - 2]) sums[state] += sums[state - 2];
      sums[state] *= Math.max(row[label], LEAST_PROBABILITY);
    }
  }
  return sum(sums.slice(-4), Number);
}
