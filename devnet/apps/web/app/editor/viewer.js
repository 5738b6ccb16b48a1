// @ts-check
// A picture that can be zoomed and panned, by mouse and by two fingers, with shapes over it that can be dragged.
import { clamp, Point } from "../../reading/numbers.js";
import { button, make } from "../page.js";
import { release } from "./line_pictures.js";
import { shape } from "./overlay.js";

/**
 * @import { Box } from "../../devnet.js"
 * @typedef {{ move: (to: Point) => void; end: (to: Point | null) => void }} Drag It ends with null if it is given up.
 */
const MOST_ZOOM = 12;
const ZOOM_STEP = 1.5;
const LEAST_DRAG = 4; // Pixels of the screen. A shorter one is a tap.

export class Viewer {
  zoom = 1;
  size = { width: 1, height: 1 };
  /** @type {HTMLCanvasElement | null} */
  picture = null;
  /** @type {(() => void) | null} Gives up the drag that is going on. */
  #giveUp = null;
  /** @type {{ middle: Point; spread: number } | null} */
  #fingers = null;

  /**
   * @param {(from: Point, target: SVGElement) => Drag | null} startDrag Null lets the picture be panned.
   * @param {(target: SVGElement) => void} onTap
   */
  constructor(startDrag, onTap) {
    this.startDrag = startDrag;
    this.onTap = onTap;
    this.overlay = /** @type {SVGSVGElement} */ (shape("svg", {}));
    this.figure = make("figure", {}, this.overlay);
    this.element = make("div", { class: "viewer" }, this.figure);
    this.buttons = [
      button("zoomOut", () => this.zoomBy(1 / ZOOM_STEP), "−"),
      button("zoomIn", () => this.zoomBy(ZOOM_STEP), "+"),
    ];
    this.overlay.onpointerdown = (event) => this.#press(event);
    this.element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    for (const name of /** @type {const} */ (["touchstart", "touchmove", "touchend", "touchcancel"])) {
      this.element.addEventListener(name, (event) => this.#touch(event), { passive: false });
    }
  }

  /** @param {HTMLCanvasElement | null} picture @param {{ width: number; height: number }} size */
  show(picture, { width, height }) {
    if (this.picture) release([this.picture]);
    this.picture = picture;
    this.size = { width, height };
    this.figure.replaceChildren(picture ?? "", this.overlay);
    this.figure.style.setProperty("--shape", String(width / height));
    this.overlay.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.overlay.replaceChildren();
    this.zoomBy(1 / this.zoom);
  }

  /** @param {number} factor @param {Point} [fixed] The point of the screen that stays where it is. */
  zoomBy(factor, fixed = middleOf(this.element)) {
    const held = this.#onThePage(fixed);
    this.zoom = clamp(this.zoom * factor, 1, MOST_ZOOM);
    this.figure.style.setProperty("--zoom", String(this.zoom));
    this.#bring(held, fixed);
  }

  /** @param {Box} box */
  reveal([x, y, width, height]) {
    this.#bring(new Point(x + width / 2, y + height / 2), middleOf(this.element));
  }

  /** @param {Point} point Of the page. @param {Point} target On the screen. */
  #bring(point, target) {
    const { left, top, width } = this.figure.getBoundingClientRect();
    const now = new Point(left, top).plus(point, width / this.size.width);
    this.element.scrollBy(now.x - target.x, now.y - target.y);
  }

  /** @param {Point} point On the screen. */
  #onThePage(point) {
    const { left, top, width } = this.figure.getBoundingClientRect();
    return point.minus(new Point(left, top)).scaled(this.size.width / (width || 1));
  }

  /** @param {PointerEvent} down */
  #press(down) {
    if (down.button || !down.isPrimary) return;
    const target = /** @type {SVGElement} */ (down.target);
    const start = pointOf(down);
    const from = this.#onThePage(start);
    const drag = this.startDrag(from, target);
    let hasMoved = false;
    const finish = (/** @type {Point | null} */ to) => {
      this.overlay.onpointermove = this.overlay.onpointerup = this.overlay.onpointercancel = null;
      this.#giveUp = null;
      drag?.end(to);
    };
    if (drag) this.#giveUp = () => finish(null);
    this.overlay.setPointerCapture(down.pointerId);
    this.overlay.onmousedown = (event) => event.preventDefault(); // The caret stays in its line.
    this.overlay.onpointermove = (event) => {
      if (!event.isPrimary) return;
      hasMoved ||= pointOf(event).minus(start).length > LEAST_DRAG;
      if (hasMoved && drag) drag.move(this.#onThePage(pointOf(event)));
      else if (hasMoved && event.pointerType === "mouse") this.#bring(from, pointOf(event));
    };
    this.overlay.onpointercancel = () => finish(null);
    this.overlay.onpointerup = (event) => {
      finish(hasMoved ? this.#onThePage(pointOf(event)) : null);
      if (!hasMoved && !this.#fingers) this.onTap(target);
    };
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoomBy(ZOOM_STEP ** clamp(-event.deltaY / 60, -1, 1), pointOf(event));
  }

  /**
   * One finger scrolls, as anywhere, unless it drags a shape.
   * @param {TouchEvent} event
   */
  #touch(event) {
    if (event.touches.length < 2) {
      if (!event.touches.length) this.#fingers = null;
      if (this.#giveUp && event.type === "touchmove") event.preventDefault();
      return;
    }
    if (event.cancelable) event.preventDefault();
    this.#giveUp?.();
    const first = pointOf(event.touches[0]);
    const second = pointOf(event.touches[1]);
    const before = event.type === "touchmove" && this.#fingers;
    const now = { middle: first.plus(second).scaled(0.5), spread: Math.max(first.minus(second).length, 1) };
    this.#fingers = now;
    if (!before) return;
    const held = this.#onThePage(before.middle);
    this.zoomBy(now.spread / before.spread);
    this.#bring(held, now.middle);
  }
}

/** @param {{ clientX: number; clientY: number }} event */
const pointOf = (event) => new Point(event.clientX, event.clientY);

/** @param {Element} element */
function middleOf(element) {
  const { left, top, width, height } = element.getBoundingClientRect();
  return new Point(left + width / 2, top + height / 2);
}
