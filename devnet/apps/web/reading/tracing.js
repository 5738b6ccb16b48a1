// @ts-check
// Stage 2: follow the detector's points from one to the next, to get segments with their own size and angle.
import { bisect, last, levelAt, most, pairwise, Point, sorted, sum, weightedSum } from "./numbers.js";

/**
 * @import { LinePoint } from "./detection.js"
 * @import { PageSettings } from "./settings.js"
 * @typedef {{ middle: Point[]; textHeight: number; certainty: number }} Segment A line, or a part that stands apart.
 * @typedef {{ place: Point; heading: Point; textHeight: number; certainty: number; members: LinePoint[] }} Node
 */
const SMOOTHING_ROUNDS = 3;

/** @param {Segment} segment */
export const spanOf = (segment) => last(segment.middle).minus(segment.middle[0]);

/** @param {Segment} segment */
export const lengthOf = (segment) => spanOf(segment).length;

/**
 * Its middle, moved down by so many text heights.
 * @param {Segment} segment
 * @param {number} depth
 */
export function beside(segment, depth) {
  const { down } = spanOf(segment).unit;
  return segment.middle.map((point) => point.plus(down, depth * segment.textHeight));
}

/**
 * The surest point starts a segment, which takes all the points on it. Then the surest that is left, and so on.
 * @param {LinePoint[]} found
 * @param {PageSettings} settings
 */
export function trace(found, settings) {
  const fromTheTop = sorted(found, (point) => point.place.y);
  const points = swayedByThePage(fromTheTop, settings);
  const tracer = new Tracer(points, settings);
  const segments = [];
  for (const seed of sorted(points, (point) => -point.certainty)) {
    if (!tracer.taken.has(seed)) segments.push(tracer.segmentFrom(seed));
  }
  const kept = withoutRivals(segments, settings);
  return kept.map((segment) => turnedToItsLine(segment, kept, settings));
}

/** @param {Segment} segment @param {Point} forward */
function crosses(segment, forward) {
  const way = spanOf(segment).over(forward);
  return Math.abs(way.y) > Math.abs(way.x);
}

/**
 * A word that is as high as it is long shows no direction. Where a line points at it, it has that line's.
 * @param {Segment} word
 * @param {Segment[]} segments
 * @param {PageSettings} settings
 * @returns {Segment}
 */
function turnedToItsLine(word, segments, settings) {
  const centre = word.middle[0].plus(last(word.middle)).scaled(0.5);
  for (const line of segments) {
    const height = line.textHeight;
    const longestWord = settings.word_gap * height;
    if (lengthOf(word) >= longestWord || lengthOf(line) <= longestWord) continue;
    const forward = spanOf(line).unit;
    const fromTheStart = centre.minus(line.middle[0]);
    const fromTheEnd = centre.minus(last(line.middle));
    const offset = (fromTheStart.length < fromTheEnd.length ? fromTheStart : fromTheEnd).over(forward);
    const isAhead = Math.abs(offset.x) < longestWord && Math.abs(offset.y) < settings.row_tolerance * height;
    if (isAhead && crosses(word, forward)) {
      const middle = [centre.plus(forward, -height / 2), centre.plus(forward, height / 2)];
      return { middle, textHeight: height, certainty: word.certainty };
    }
  }
  return word;
}

/**
 * A note may stand at any angle to its page, but is hardly ever upside down on it.
 * @param {LinePoint[]} points
 * @param {PageSettings} settings
 */
function swayedByThePage(points, settings) {
  const pull = settings.page_pull;
  const votes = sum(points, (point) => point.certainty ** 4);
  const total = Math.max(votes, 1e-9);
  const weight = (/** @type {LinePoint} */ point) => point.certainty ** 4 / total;
  const upright = Math.min(pull, settings.upright_votes / total);
  const pageAxis = weightedSum(points, (point) => point.axis, weight);
  const pageDirection = weightedSum(points, (point) => point.direction, weight).plus(new Point(upright, 0)).unit;
  return points.map((point) => ({
    ...point,
    axis: point.axis.plus(pageAxis, pull),
    direction: point.direction.plus(pageDirection, 1 - pull),
  }));
}

/** @param {Segment} segment */
const evidenceOf = (segment) => (lengthOf(segment) * segment.certainty ** 8) / segment.textHeight ** 0.3;

/**
 * Where smaller segments run through a larger, either it is right or they are: whichever has more evidence.
 * @param {Segment[]} traced
 * @param {PageSettings} settings
 */
function withoutRivals(traced, settings) {
  const segments = sorted(traced, (segment) => -segment.textHeight);
  const probes = new Map(segments.map((segment) => [segment, probesOf(segment)]));
  const dropped = new Set();
  for (const [number, segment] of segments.entries()) {
    if (dropped.has(segment)) continue;
    const liesIn = testOfLyingIn(segment, settings);
    const smaller = segments.slice(number + 1).filter((other) => !dropped.has(other));
    const rivals = smaller.filter((other) => probes.get(other)?.some((probe) => liesIn(probe, other)));
    const losers = evidenceOf(segment) > sum(rivals, evidenceOf) ? rivals : [segment];
    for (const loser of losers) dropped.add(loser);
  }
  return segments.filter((segment) => !dropped.has(segment));
}

/** @param {Segment} segment */
function probesOf({ middle }) {
  const halfway = pairwise(middle).map(([start, end]) => start.plus(end).scaled(0.5));
  return [...middle, ...halfway];
}

/**
 * Whether, at this point, a smaller segment runs through this one, or is short and lies where its signs do.
 * @param {Segment} segment
 * @param {PageSettings} settings
 * @returns {(probe: Point, owner: Segment) => boolean}
 */
function testOfLyingIn(segment, settings) {
  const side = settings.side_reach;
  const height = segment.textHeight;
  const forward = spanOf(segment).unit;
  const middle = segment.middle.map((point) => point.over(forward));
  const overhang = side * (1 - Math.min(lengthOf(segment) / height, 4) / 2);
  return (probe, owner) => {
    const place = probe.over(forward);
    const beyond = Math.max(middle[0].x - place.x, place.x - last(middle).x) / height;
    if (beyond >= side) return false;
    const aside = Math.abs(place.y - levelAt(middle, place.x)) / height;
    // The next part of a long line may overlap its end. One that crosses it may not.
    if (aside < side) return beyond < overhang || crosses(owner, forward);
    const length = lengthOf(owner) / height;
    const isAlongside = crosses(owner, forward) || beyond + length / 2 < side;
    return aside < 2.4 * side && length < settings.step_reach && isAlongside;
  };
}

/** @param {LinePoint} point */
const weightOf = (point) => point.certainty ** 2;

/** @param {LinePoint[]} points */
const meanTextHeight = (points) => sum(points, (point) => point.textHeight * weightOf(point)) / sum(points, weightOf);

class Tracer {
  /** @type {Set<LinePoint>} */
  taken = new Set();

  /**
   * @param {LinePoint[]} points From the top.
   * @param {PageSettings} settings
   */
  constructor(points, settings) {
    this.points = points;
    this.settings = settings;
  }

  /** @param {LinePoint} seed @returns {Segment} */
  segmentFrom(seed) {
    const alone = this.#node([seed], seed.axis.halfTurn);
    const start = this.#node([seed, ...this.#near(alone, -0.5, 0.5)], alone.heading);
    const behind = this.#follow({ ...start, heading: start.heading.scaled(-1) });
    const nodes = [...behind.reverse(), start, ...this.#follow(start)];
    const members = nodes.flatMap((node) => node.members);
    const textHeight = meanTextHeight(members);
    const places = smoothed(nodes.map((node) => node.place));
    const travelled = last(places).minus(places[0]);
    const forward = travelled.plus(start.heading, 2 * textHeight).unit;
    const middle = [endOf(nodes[0], forward.scaled(-1)), ...places.slice(1, -1), endOf(last(nodes), forward)];
    const direction = weightedSum(members, (point) => point.direction, weightOf);
    if (direction.over(forward).x < 0) middle.reverse();
    return { middle, textHeight, certainty: sum(nodes, (node) => node.certainty) / nodes.length };
  }

  /** @param {Node} start */
  #follow(start) {
    /** @type {Node[]} */
    const nodes = [];
    const leastCertainty = this.settings.line_certainty * start.certainty;
    for (let node = start; ; node = last(nodes)) {
      const members = this.#near(node, 0, this.settings.step_reach);
      if (!members.length) return nodes;
      const following = this.#node(members, node.heading);
      // A wide space, or a gutter. Layout sees the whole page, and decides.
      if (following.certainty < leastCertainty) return nodes;
      // The way that it has come counts too, by its length.
      const heading = following.heading.scaled(3).plus(following.place.minus(node.place), 1 / node.textHeight).unit;
      nodes.push({ ...following, heading });
    }
  }

  /**
   * The free points from `first` to `end` text heights ahead of the node.
   * @param {Node} node
   * @param {number} first
   * @param {number} end
   */
  #near({ place, heading, textHeight }, first, end) {
    const reach = (end + 1) * textHeight;
    const step = heading.scaled(textHeight);
    const axis = heading.times(heading);
    const low = bisect(this.points, (point) => point.place.y < place.y - reach);
    const high = bisect(this.points, (point) => point.place.y < place.y + reach);
    return this.points.slice(low, high).filter((point) => {
      if (Math.abs(point.place.x - place.x) >= reach || this.taken.has(point)) return false;
      const offset = point.place.minus(place).over(step);
      const isAhead = offset.x > first && offset.x <= end && Math.abs(offset.y) < this.settings.side_reach;
      const size = point.textHeight / textHeight;
      const isOfItsSize = Math.max(size, 1 / size) < this.settings.block_gap;
      return isAhead && isOfItsSize && point.axis.over(axis).x > 0;
    });
  }

  /**
   * It takes the points.
   * @param {LinePoint[]} members
   * @param {Point} heading
   * @returns {Node}
   */
  #node(members, heading) {
    for (const point of members) this.taken.add(point);
    const axis = weightedSum(members, (point) => point.axis, weightOf).halfTurn;
    return {
      place: weightedSum(members, (point) => point.place, weightOf).scaled(1 / sum(members, weightOf)),
      heading: heading.plus(axis, axis.over(heading).x > 0 ? 1 : -1).unit,
      textHeight: meanTextHeight(members),
      certainty: most(members, (point) => point.certainty),
      members,
    };
  }
}

/** @param {Node} node @param {Point} outwards */
function endOf(node, outwards) {
  const furthest = most(node.members, (point) => point.place.minus(node.place).over(outwards).x);
  return node.place.plus(outwards, furthest + 0.1 * node.textHeight);
}

/**
 * A line bends slowly, and the rise and fall of its words does not count.
 * @param {Point[]} places
 */
function smoothed(places) {
  for (let round = 0; round < SMOOTHING_ROUNDS; round += 1) {
    const before = [...places];
    for (let index = 1; index < places.length - 1; index += 1) {
      const total = before[index - 1].plus(before[index]).plus(before[index + 1]);
      places[index] = total.scaled(1 / 3);
    }
  }
  return places;
}
