// @ts-check
// Stage 2: follow the detector's points from one to the next, to get segments with their own size and angle.
import { bisect, last, levelAt, most, Point, sorted, sum, weightedSum } from "./numbers.js";

/**
 * @typedef {import("./detection.js").LinePoint} LinePoint
 * @typedef {import("./settings.js").PageSettings} PageSettings
 * @typedef {{ middle: Point[]; textHeight: number; certainty: number }} Segment A line, or a part of one that stands
 *   apart.
 * @typedef {{ place: Point; heading: Point; textHeight: number; certainty: number; members: LinePoint[] }} Node
 */

/**
 * From its start to its end.
 * @param {Segment} segment
 */
export const spanOf = (segment) => last(segment.middle).minus(segment.middle[0]);

/**
 * The surest point starts a segment, which takes all the points on it. Then the surest that is left, and so on.
 * @param {LinePoint[]} found
 * @param {PageSettings} settings
 */
export function trace(found, settings) {
  const [total, pull] = [
    Math.max(
      sum(found, (each) => each.certainty ** 4),
      1e-9,
    ),
    settings.page_pull,
  ];
  const weight = (/** @type {LinePoint} */ each) => each.certainty ** 4 / total;
  const axis = weightedSum(found, (each) => each.axis, weight);
  const direction = weightedSum(found, (each) => each.direction, weight).plus(new Point(pull, 0));
  // A note may stand at any angle to its page, but is hardly ever upside down on it.
  const points = sorted(found, (each) => each.place.y).map((each) => ({
    ...each,
    axis: each.axis.plus(axis, pull),
    direction: each.direction.plus(direction.unit, 1 - pull),
  }));
  const tracer = new Tracer(points, settings);
  const seeds = sorted(points, (each) => -each.certainty);
  return withoutRivals(
    seeds.flatMap((seed) => (tracer.taken.has(seed) ? [] : [tracer.segmentFrom(seed)])),
    settings,
  );
}

/**
 * Where smaller segments run through a larger, either it is right or they are: whichever has more evidence.
 * @param {Segment[]} traced
 * @param {PageSettings} settings
 */
function withoutRivals(traced, settings) {
  const segments = sorted(traced, (each) => -each.textHeight);
  const dropped = new Set();
  const evidence = (/** @type {Segment} */ each) =>
    (spanOf(each).length * each.certainty ** 8) / each.textHeight ** 0.3;
  segments.forEach((segment, number) => {
    if (dropped.has(segment)) return;
    const rivals = segments
      .slice(number + 1)
      .filter((other) => !dropped.has(other))
      .filter(rivalTest(segment, settings));
    for (const each of evidence(segment) > sum(rivals, evidence) ? rivals : [segment]) dropped.add(each);
  });
  return segments.filter((each) => !dropped.has(each));
}

/**
 * Whether a smaller segment runs through this one, or is short and lies where its signs do.
 * @param {Segment} segment
 * @param {PageSettings} settings
 * @returns {(other: Segment) => boolean}
 */
function rivalTest(segment, { side_reach: side, step_reach: step }) {
  const [span, height] = [spanOf(segment), segment.textHeight];
  const [forward, overhang] = [span.unit, side * (1 - Math.min(span.length / height, 4) / 2)];
  const level = segment.middle.map((point) => point.over(forward));
  return (other) =>
    other.middle.some(
      (point, n) => isRival(other, point) || (n > 0 && isRival(other, point.plus(other.middle[n - 1]).scaled(0.5))),
    );

  /** @param {Segment} other @param {Point} point */
  function isRival(other, point) {
    const place = point.over(forward);
    const beyond = Math.max(level[0].x - place.x, place.x - last(level).x) / height;
    if (beyond >= side) return false;
    const aside = Math.abs(place.y - levelAt(level, place.x)) / height;
    const way = spanOf(other).over(forward);
    // The next part of a long line may overlap its end. One that crosses it may not.
    return aside < side
      ? beyond < overhang || Math.abs(way.y) > Math.abs(way.x)
      : aside < 2.4 * side && way.length < step * height;
  }
}

class Tracer {
  /**
   * @param {LinePoint[]} points From the top.
   * @param {PageSettings} settings
   */
  constructor(points, settings) {
    this.points = points;
    this.settings = settings;
    /** @type {Set<LinePoint>} */
    this.taken = new Set();
  }

  /** @param {LinePoint} seed @returns {Segment} */
  segmentFrom(seed) {
    const first = this.node([seed], seed.axis.halfTurn);
    const start = this.node([seed, ...this.near(first, -0.5, 0.5)], first.heading);
    const nodes = [
      ...this.follow({ ...start, heading: start.heading.scaled(-1) }).reverse(),
      start,
      ...this.follow(start),
    ];
    const members = nodes.flatMap((node) => node.members);
    const textHeight =
      sum(members, (each) => each.textHeight * each.certainty ** 2) / sum(members, (each) => each.certainty ** 2);
    let middle = nodes.map((node) => node.place);
    for (let round = 0; round < 3; round += 1) {
      // A line bends slowly, and the rise and fall of its words does not count.
      middle = middle.map((point, n, all) =>
        n && all[n + 1]
          ? all[n - 1]
              .plus(point)
              .plus(all[n + 1])
              .scaled(1 / 3)
          : point,
      );
    }
    const forward = last(middle)
      .minus(middle[0])
      .plus(start.heading, 2 * textHeight).unit;
    middle = [endOf(nodes[0], forward.scaled(-1)), ...middle.slice(1, -1), endOf(last(nodes), forward)];
    if (
      weightedSum(
        members,
        (each) => each.direction,
        (each) => each.certainty ** 2,
      ).over(forward).x < 0
    )
      middle.reverse();
    return { middle, textHeight, certainty: sum(nodes, (node) => node.certainty) / nodes.length };
  }

  /** @param {Node} node */
  follow(node) {
    const [nodes, lowest] = [/** @type {Node[]} */ ([]), this.settings.line_certainty * node.certainty];
    for (let members; (members = this.near(node, 0, this.settings.step_reach)).length; nodes.push(node)) {
      const following = this.node(members, node.heading);
      if (following.certainty < lowest) break; // A wide space, or a gutter. Layout sees the whole page, and decides.
      const heading = following.heading.scaled(3).plus(following.place.minus(node.place), 1 / node.textHeight).unit;
      node = { ...following, heading };
    }
    return nodes;
  }

  /**
   * The free points from `first` to `end` text heights ahead of the node.
   * @param {Node} node
   * @param {number} first
   * @param {number} end
   */
  near({ place, heading, textHeight }, first, end) {
    const [reach, step, axis] = [(end + 1) * textHeight, heading.scaled(textHeight), heading.times(heading)];
    const [low, high] = [-reach, reach].map((side) => bisect(this.points, (each) => each.place.y < place.y + side));
    return this.points.slice(low, high).filter((each) => {
      if (Math.abs(each.place.x - place.x) >= reach || this.taken.has(each)) return false;
      const offset = each.place.minus(place).over(step),
        size = each.textHeight / textHeight;
      const isAlike = Math.max(size, 1 / size) < this.settings.block_gap && each.axis.over(axis).x > 0;
      return isAlike && offset.x > first && offset.x <= end && Math.abs(offset.y) < this.settings.side_reach;
    });
  }

  /** @param {LinePoint[]} members @param {Point} heading @returns {Node} */
  node(members, heading) {
    for (const each of members) this.taken.add(each);
    const total = sum(members, (each) => each.certainty ** 2);
    const weight = (/** @type {LinePoint} */ each) => each.certainty ** 2 / total;
    const axis = weightedSum(members, (each) => each.axis, weight).halfTurn;
    return {
      place: weightedSum(members, (each) => each.place, weight),
      heading: heading.plus(axis, axis.over(heading).x > 0 ? 1 : -1).unit,
      textHeight: sum(members, (each) => each.textHeight * weight(each)),
      certainty: most(members, (each) => each.certainty),
      members,
    };
  }
}

/** @param {Node} node @param {Point} outwards */
function endOf(node, outwards) {
  const furthest = most(node.members, (each) => each.place.minus(node.place).over(outwards).x);
  return node.place.plus(outwards, furthest + 0.1 * node.textHeight);
}
