// @ts-check
// Stage 3: join segments into lines, and lines into blocks, in reading order. It goes by their geometry alone.
import { best, last, least, median, most, pairwise, sorted, sum, weightedSum } from "./numbers.js";
import { lengthOf, spanOf } from "./tracing.js";

/**
 * @import { Point } from "./numbers.js"
 * @import { PageSettings } from "./settings.js"
 * @import { Segment } from "./tracing.js"
 * @typedef {{ start: Point; end: Point; segment: Segment }} Level A segment on a page that has been turned level.
 * @typedef {Level[]} Row
 * @typedef {{ left: number; right: number; rows: number }} Gutter
 */

/**
 * Blocks of lines of segments. Writing that runs another way, such as a note in the margin, comes afterwards.
 * @param {Segment[]} segments
 * @param {PageSettings} settings
 */
export function blocksOf(segments, settings) {
  const blocks = [];
  while (segments.length) {
    const { level, others } = levelledMainWay(segments);
    for (const column of columnsOf(rowsOf(level, settings), settings)) {
      const { rows, inserted } = withoutInsertions(column, settings);
      const lines = rows.map((row, number) => [...joined(row, settings), ...inserted[number]]);
      for (const length of paragraphLengths(rows, settings)) blocks.push(lines.splice(0, length));
    }
    segments = others;
  }
  return blocks;
}

/**
 * Those that run the way that most writing does, of four ways, and the rest.
 * @param {Segment[]} segments
 */
function levelledMainWay(segments) {
  const longest = spanOf(best(segments, lengthOf));
  const quarterOf = (/** @type {Segment} */ segment) =>
    (Math.round(spanOf(segment).over(longest).angle / (Math.PI / 2)) + 4) % 4;
  const quarters = [0, 1, 2, 3];
  const ways = quarters.map((way) => weightedSum(segments, spanOf, (segment) => Number(quarterOf(segment) === way)));
  const main = best(quarters, (quarter) => ways[quarter].length);
  const turn = ways[main].unit;
  const level = segments
    .filter((segment) => quarterOf(segment) === main)
    .map((segment) => ({ start: segment.middle[0].over(turn), end: last(segment.middle).over(turn), segment }));
  return { level, others: segments.filter((segment) => quarterOf(segment) !== main) };
}

/** @param {Row} row */
const heightOf = (row) => most(row, (part) => part.segment.textHeight);

/** @param {Row} row */
const yOf = (row) => sum(row, (part) => part.start.y + part.end.y) / (2 * row.length);

/** @param {Level[]} parts */
const leftOf = (parts) => least(parts, (part) => part.start.x);

/** @param {Level[]} parts */
const rightOf = (parts) => most(parts, (part) => part.end.x);

/** @param {Row[]} rows */
const spacingsOf = (rows) => pairwise(rows).map(([upper, lower]) => yOf(lower) - yOf(upper));

/**
 * From the top. Each part continues the row that ends nearest to its level, if any is near enough.
 * @param {Level[]} parts
 * @param {PageSettings} settings
 */
function rowsOf(parts, settings) {
  /** @type {Row[]} */
  const rows = [];
  for (const part of sorted(parts, ({ start }) => start.x)) {
    const drops = rows.map((row) => dropBetween(last(row), part, settings));
    const nearest = Math.min(...drops);
    if (nearest < settings.row_tolerance) rows[drops.indexOf(nearest)].push(part);
    else rows.push([part]);
  }
  return sorted(rows, yOf);
}

/**
 * The difference in level. It counts for less across a wide gap, over which a hand drifts.
 * @param {Level} before
 * @param {Level} after
 * @param {PageSettings} settings
 */
function dropBetween(before, after, settings) {
  const step = after.start.minus(before.end).scaled(1 / heightOf([before, after]));
  return step.x > -1 ? Math.abs(step.y) / Math.sqrt(1 + step.x / settings.prose_length) : Infinity;
}

/**
 * Columns of prose come one after another. All else, such as a heading, a table or a form, goes row by row.
 * @param {Row[]} rows
 * @param {PageSettings} settings
 * @returns {Row[][]}
 */
function columnsOf(rows, settings) {
  /** @type {Row[][]} */
  const columns = [[]];
  while (rows.length) {
    const gutter = firstGutter(rows, settings);
    if (gutter) {
      for (const side of sidesOf(gutter, rows)) columns.push(...columnsOf(rowsOf(side, settings), settings));
      columns.push([]);
    } else {
      last(columns).push(rows[0]);
    }
    rows = rows.slice(gutter?.rows ?? 1);
  }
  return columns.filter((column) => column.length);
}

/**
 * Between two columns of prose that start at the first row.
 * @param {Row[]} rows
 * @param {PageSettings} settings
 */
function firstGutter(rows, settings) {
  const atTheTop = rows.filter((row) => yOf(row) - yOf(rows[0]) < settings.word_gap * heightOf(row)).flat();
  for (const [leftStack, rightStack] of pairwise(stacksOf(atTheTop))) {
    const gutter = followedDown({ left: rightOf(leftStack), right: leftOf(rightStack), rows: 0 }, rows);
    // Spaces between words line up by chance, but not for many rows. So the narrower, the longer it must be.
    if (gutter.rows * (gutter.right - gutter.left) < 2 * settings.word_gap * heightOf(leftStack)) continue;
    const [left, right] = sidesOf(gutter, rows);
    if (!left.length || !right.length) continue;
    if (isProse(last(stacksOf(left)), settings) && isProse(stacksOf(right)[0], settings)) return gutter;
  }
  return null;
}

/**
 * It narrows from row to row, until one crosses it.
 * @param {Gutter} gutter
 * @param {Row[]} rows
 */
function followedDown(gutter, rows) {
  for (const row of rows) {
    const left = Math.max(gutter.left, rightOf(row.filter((part) => part.start.x < gutter.left)));
    const right = Math.min(gutter.right, leftOf(row.filter((part) => part.start.x >= gutter.left)));
    if (left >= right) break;
    gutter = { left, right, rows: gutter.rows + 1 };
  }
  return gutter;
}

/** @param {Gutter} gutter @param {Row[]} rows */
function sidesOf(gutter, rows) {
  const parts = rows.slice(0, gutter.rows).flat();
  return [parts.filter((part) => part.start.x < gutter.right), parts.filter((part) => part.start.x >= gutter.right)];
}

/**
 * From the left, parted wherever an upright gap runs between them all.
 * @param {Level[]} parts
 */
function stacksOf(parts) {
  /** @type {Level[][]} */
  const stacks = [];
  let right = -Infinity;
  for (const part of sorted(parts, ({ start }) => start.x)) {
    if (part.start.x > right) stacks.push([]);
    last(stacks).push(part);
    right = Math.max(right, part.end.x);
  }
  return stacks;
}

/**
 * Long lines that fill their column, and stand closer together than the rows of a form.
 * @param {Level[]} parts
 * @param {PageSettings} settings
 */
function isProse(parts, settings) {
  const rows = rowsOf(parts, settings);
  const length = median(rows.map((row) => sum(row, (part) => lengthOf(part.segment))));
  const height = median(rows.map(heightOf));
  const width = rightOf(parts) - leftOf(parts);
  const isLong = length > Math.max(settings.prose_length * height, settings.prose_fill * width);
  return isLong && median(spacingsOf(rows), Infinity) < settings.prose_spacing * height;
}

/**
 * The rows that are lines, and for each of them the words that are written in above it.
 * @param {Row[]} column
 * @param {PageSettings} settings
 */
function withoutInsertions(column, settings) {
  const rows = [];
  /** @type {Segment[][]} */
  const inserted = [[]];
  for (const [number, row] of column.entries()) {
    const below = column[number + 1];
    const others = column.filter((other) => other !== row);
    if (below && isInserted(row, below, others, settings)) {
      last(inserted).push(...joined(row, settings));
    } else {
      rows.push(row);
      inserted.push([]);
    }
  }
  return { rows, inserted };
}

/**
 * Short, within the ends of the line below, and nearer to it than lines are to each other.
 * @param {Row} row
 * @param {Row} below
 * @param {Row[]} others
 * @param {PageSettings} settings
 */
function isInserted(row, below, others, settings) {
  const height = heightOf(below);
  const longest = Math.min(settings.prose_length * height, (rightOf(below) - leftOf(below)) / 2);
  const isWithin = leftOf(row) > leftOf(below) + height && rightOf(row) < rightOf(below) + height;
  if (rightOf(row) - leftOf(row) >= longest || !isWithin) return false;
  const usualSpacing = median(spacingsOf(others), settings.word_gap * height);
  return yOf(below) - yOf(row) < Math.min(usualSpacing / settings.block_gap, settings.word_gap * height);
}

/** @param {Row[]} rows @param {PageSettings} settings */
function paragraphLengths(rows, settings) {
  const spacings = pairwise(rows).map(([upper, lower]) => (yOf(lower) - yOf(upper)) / heightOf([...upper, ...lower]));
  const widest = settings.block_gap * Math.min(median(spacings, 0), settings.prose_spacing);
  const lengths = [1];
  for (const [number, [upper, lower]] of pairwise(rows).entries()) {
    const growth = heightOf(lower) / heightOf(upper);
    if (spacings[number] > widest || Math.max(growth, 1 / growth) > settings.block_gap) lengths.push(0);
    lengths[lengths.length - 1] += 1;
  }
  return lengths;
}

/** @param {Row} row @param {PageSettings} settings */
function joined(row, settings) {
  const segments = [row[0].segment];
  for (const [before, part] of pairwise(row)) {
    const widestGap = settings.word_gap * Math.min(last(segments).textHeight, part.segment.textHeight);
    if (part.start.x - before.end.x > widestGap) segments.push(part.segment);
    else segments[segments.length - 1] = continued(last(segments), part.segment);
  }
  return segments;
}

/** @param {Segment} first @param {Segment} added @returns {Segment} */
function continued(first, added) {
  const beyond = added.middle.filter((point) => point.minus(last(first.middle)).over(spanOf(first)).x > 0);
  const addedShare = lengthOf(added) / (lengthOf(first) + lengthOf(added));
  return {
    middle: [...first.middle, ...beyond],
    textHeight: first.textHeight + addedShare * (added.textHeight - first.textHeight),
    certainty: Math.max(first.certainty, added.certainty),
  };
}
