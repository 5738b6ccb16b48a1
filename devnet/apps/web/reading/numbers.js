// @ts-check
// What Python has built in: points as complex numbers, and a few sums and choices over lists.

export class Point {
  /** @param {number} x @param {number} y */
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }

  get length() {
    return Math.sqrt(this.x * this.x + this.y * this.y);
  }

  get angle() {
    return Math.atan2(this.y, this.x);
  }

  get unit() {
    return this.length ? this.scaled(1 / this.length) : new Point(1, 0);
  }

  /** At half the angle, and of length 1. */
  get halfTurn() {
    return new Point(Math.cos(this.angle / 2), Math.sin(this.angle / 2));
  }

  /** A quarter turn clockwise, on a picture whose y runs down. */
  get down() {
    return new Point(-this.y, this.x);
  }

  /**
   * @param {Point} other
   * @param {number} [factor] For the other.
   */
  plus(other, factor = 1) {
    return new Point(this.x + factor * other.x, this.y + factor * other.y);
  }

  /** @param {Point} other */
  minus(other) {
    return this.plus(other, -1);
  }

  /** @param {number} factor */
  scaled(factor) {
    return new Point(this.x * factor, this.y * factor);
  }

  /**
   * Turned and scaled by the other.
   * @param {Point} other
   */
  times(other) {
    return new Point(this.x * other.x - this.y * other.y, this.x * other.y + this.y * other.x);
  }

  /**
   * As seen along the other, in lengths of it.
   * @param {Point} other
   */
  over(other) {
    return this.times(new Point(other.x, -other.y)).scaled(1 / (other.x ** 2 + other.y ** 2));
  }
}

/** @template T @param {readonly T[]} items */
export const last = (items) => items[items.length - 1];

/** @template T @param {readonly T[]} items @param {(item: T, index: number) => number} value */
export const sum = (items, value) => items.reduce((total, item, index) => total + value(item, index), 0);

/** @template T @param {readonly T[]} items @param {(item: T) => number} value */
export const most = (items, value) => items.reduce((top, item) => Math.max(top, value(item)), -Infinity);

/** @template T @param {readonly T[]} items @param {(item: T) => number} value */
export const least = (items, value) => -most(items, (item) => -value(item));

/**
 * The first of those with the highest value.
 * @template T
 * @param {readonly T[]} items
 * @param {(item: T) => number} value
 */
export const best = (items, value) => items.reduce((top, item) => (value(item) > value(top) ? item : top));

/** @template T @param {readonly T[]} items @param {(item: T) => number} key */
export const sorted = (items, key) => [...items].sort((a, b) => key(a) - key(b));

/** @template T @param {readonly T[]} items @returns {[T, T][]} */
export const pairwise = (items) => items.slice(1).map((item, index) => [items[index], item]);

/** @template T @param {readonly T[]} items @param {(item: T) => Point} point @param {(item: T) => number} weight */
export const weightedSum = (items, point, weight) =>
  items.reduce((total, item) => total.plus(point(item), weight(item)), new Point(0, 0));

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {number} value @param {number} digits */
export const rounded = (value, digits) => Number(value.toFixed(digits));

/**
 * Runs of neighbours that have the same key.
 * @template T
 * @param {readonly T[]} items
 * @param {(item: T) => unknown} key
 */
export function runsOf(items, key) {
  /** @type {T[][]} */
  const runs = [];
  for (const item of items) {
    if (!runs.length || key(last(runs)[0]) !== key(item)) runs.push([]);
    last(runs).push(item);
  }
  return runs;
}

/** @param {readonly number[]} values @param {number} [ofNone] */
export function median(values, ofNone = NaN) {
  if (!values.length) return ofNone;
  const ranked = sorted(values, (value) => value);
  return (ranked[(ranked.length - 1) >> 1] + ranked[ranked.length >> 1]) / 2;
}

/**
 * How many items come before the first for which `isBefore` fails.
 * @template T
 * @param {ArrayLike<T>} items
 * @param {(item: T) => boolean} isBefore
 */
export function bisect(items, isBefore) {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The y of a polyline that runs from left to right. It is level beyond its ends.
 * @param {readonly Point[]} points
 * @param {number} x
 */
export function levelAt(points, x) {
  const after = bisect(points, (point) => point.x <= x);
  const left = points[Math.max(after - 1, 0)];
  const right = points[Math.min(after, points.length - 1)];
  return left === right ? left.y : left.y + ((right.y - left.y) * (x - left.x)) / (right.x - left.x);
}

/**
 * The place from `first` to `end` at which `value` is first lowest.
 * @param {number} first
 * @param {number} end
 * @param {(place: number) => number} value
 */
export function lowestAt(first, end, value) {
  let found = first;
  let lowest = Infinity;
  for (let place = first; place < end; place += 1) {
    const here = value(place);
    if (here < lowest) {
      found = place;
      lowest = here;
    }
  }
  return found;
}
