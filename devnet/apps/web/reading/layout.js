// @ts-check
// Stage 3: join segments into lines, and lines into blocks, in reading order. It goes by their geometry alone.
import { best, last, least, median, most, pairwise, sorted, sum, weightedSum } from "./numbers.js";
import { spanOf } from "./tracing.js";

/**
 * @typedef {import("./settings.js").PageSettings} PageSettings
 * @typedef {import("./tracing.js").Segment} Segment
 * @typedef {import("./numbers.js").Point} Point
 * @typedef {{ start: Point; end: Point; segment: Segment }} Level A segment on a page that has been turned level.
 * @typedef {Level[]} Row
 */

/**
 * Blocks of lines of segments. Writing that runs another way comes afterwards.
 * @param {Segment[]} segments
 * @param {PageSettings} settings
 */
export function blocksOf(segments, settings) {
  const blocks = [];
  while (segments.length) {
    const longest = best(segments.map(spanOf), (span) => span.length);
    const turnOf = (/** @type {Segment} */ each) =>
      (Math.round(spanOf(each).over(longest).angle / (Math.PI / 2)) + 4) % 4;
    const ways = [0, 1, 2, 3].map((way) => weightedSum(segments, spanOf, (each) => Number(turnOf(each) === way)));
    const main = ways.indexOf(best(ways, (way) => way.length));
    const level = segments
      .filter((each) => turnOf(each) === main)
      .map((segment) => ({
        start: segment.middle[0].over(ways[main].unit),
        end: last(segment.middle).over(ways[main].unit),
        segment,
      }));
    segments = segments.filter((each) => turnOf(each) !== main);
    for (const column of columnsOf(rowsOf(level, settings), settings)) {
      blocks.push(...paragraphsOf(column, settings).map((block) => block.map((row) => joined(row, settings))));
    }
  }
  return blocks;
}

/** @param {Row} row */
const heightOf = (row) => most(row, (each) => each.segment.textHeight);

/** @param {Row} row */
const yOf = (row) => sum(row, (each) => each.start.y + each.end.y) / (2 * row.length);

/**
 * From the top. Each segment continues the row that ends nearest to its level, if any is near enough.
 * @param {Level[]} segments
 * @param {PageSettings} settings
 */
function rowsOf(segments, settings) {
  /** @type {Row[]} */
  const rows = [];
  for (const each of sorted(segments, ({ start }) => start.x)) {
    const drops = rows.map((row) => dropBetween(last(row), each, settings));
    const nearest = least(drops, (drop) => drop);
    if (nearest < settings.row_tolerance) rows[drops.indexOf(nearest)].push(each);
    else rows.push([each]);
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
 * Columns of prose come one after another. All else goes row by row.
 * @param {Row[]} rows
 * @param {PageSettings} settings
 * @returns {Row[][]}
 */
function columnsOf(rows, settings) {
  /** @type {Row[][]} */
  const columns = [[]];
  while (rows.length) {
    const { count, sides } = firstColumns(rows, settings);
    if (sides.length) columns.push(...sides.flatMap((side) => columnsOf(rowsOf(side, settings), settings)), []);
    else last(columns).push(rows[0]);
    rows = rows.slice(count);
  }
  return columns.filter((column) => column.length);
}

/**
 * If columns of prose start at the first row: how many rows they take, and what is left and right of a gutter.
 * @param {Row[]} rows
 * @param {PageSettings} settings
 */
function firstColumns(rows, settings) {
  const first = rows.filter((row) => yOf(row) - yOf(rows[0]) < settings.word_gap * heightOf(row)).flat();
  for (const [left, right] of pairwise(stacksOf(first))) {
    let [low, high, count] = [most(left, (each) => each.end.x), least(right, (each) => each.start.x), 0];
    for (const row of rows) {
      // The gutter narrows from row to row, until one crosses it.
      const end = Math.max(
        low,
        most(row, (each) => (each.start.x < low ? each.end.x : low)),
      );
      const start = Math.min(
        high,
        least(row, (each) => (each.start.x >= low ? each.start.x : high)),
      );
      if (end >= start) break;
      [low, high, count] = [end, start, count + 1];
    }
    // Spaces between words line up by chance, but not for many rows. So the narrower, the longer it must be.
    if (count * (high - low) < 2 * settings.word_gap * heightOf(left)) continue;
    const sides = [false, true].map((isRight) =>
      rows
        .slice(0, count)
        .flat()
        .filter((each) => each.start.x >= high === isRight),
    );
    if (sides.some((side) => !side.length)) continue;
    if (isProse(last(stacksOf(sides[0])), settings) && isProse(stacksOf(sides[1])[0], settings))
      return { count, sides };
  }
  return { count: 1, sides: [] };
}

/**
 * From the left, parted wherever an upright gap runs between them all.
 * @param {Level[]} segments
 */
function stacksOf(segments) {
  /** @type {Level[][]} */
  const stacks = [];
  let right = -Infinity;
  for (const each of sorted(segments, ({ start }) => start.x)) {
    if (each.start.x > right) stacks.push([]);
    last(stacks).push(each);
    right = Math.max(right, each.end.x);
  }
  return stacks;
}

/**
 * Long lines that fill their column, and stand closer together than the rows of a form.
 * @param {Level[]} segments
 * @param {PageSettings} settings
 */
function isProse(segments, settings) {
  const rows = rowsOf(segments, settings);
  const [length, height] = [
    median(rows.map((row) => sum(row, (each) => spanOf(each.segment).length))),
    median(rows.map(heightOf)),
  ];
  const width = most(segments, (each) => each.end.x) - least(segments, (each) => each.start.x);
  const spacing = rows.length > 1 ? median(pairwise(rows).map(([upper, lower]) => yOf(lower) - yOf(upper))) : Infinity;
  return (
    length > Math.max(settings.prose_length * height, settings.prose_fill * width) &&
    spacing < settings.prose_spacing * height
  );
}

/** @param {Row[]} rows @param {PageSettings} settings */
function paragraphsOf(rows, settings) {
  const spacings = pairwise(rows).map(([upper, lower]) => (yOf(lower) - yOf(upper)) / heightOf([...upper, ...lower]));
  const [blocks, widest] = [
    [rows.slice(0, 1)],
    settings.block_gap * Math.min(median(spacings), settings.prose_spacing),
  ];
  pairwise(rows).forEach(([upper, lower], n) => {
    const growth = heightOf(lower) / heightOf(upper);
    if (spacings[n] > widest || Math.max(growth, 1 / growth) > settings.block_gap) blocks.push([]);
    last(blocks).push(lower);
  });
  return blocks;
}

/** @param {Row} row @param {PageSettings} settings */
function joined(row, settings) {
  const segments = [row[0].segment];
  for (const [before, each] of pairwise(row)) {
    const [earlier, added] = [last(segments), each.segment];
    if (each.start.x - before.end.x > settings.word_gap * Math.min(earlier.textHeight, added.textHeight)) {
      segments.push(added);
      continue;
    }
    const share = spanOf(added).length / (spanOf(earlier).length + spanOf(added).length);
    const beyond = added.middle.filter((point) => point.minus(last(earlier.middle)).over(spanOf(earlier)).x > 0);
    segments[segments.length - 1] = {
      middle: [...earlier.middle, ...beyond],
      textHeight: earlier.textHeight + share * (added.textHeight - earlier.textHeight),
      certainty: Math.max(earlier.certainty, added.certainty),
    };
  }
  return segments;
}
