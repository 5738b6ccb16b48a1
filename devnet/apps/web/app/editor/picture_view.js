// @ts-check
// The page's picture, on which a person draws a missed line, and drags a line or a table's border.
import { button, checkbox, make } from "../page.js";
import { bordersOf, draggedBorder, withBorderMoved } from "./borders.js";
import { forwardOn, frameOf } from "./frames.js";
import { byKey } from "./lines.js";
import { draggedFrame, frameBetween, withDrawnLine, withLineMoved } from "./mending.js";
import { frameShape, lineShape, shape, warningShape } from "./overlay.js";
import { Viewer } from "./viewer.js";

/**
 * @import { Point } from "../../reading/numbers.js"
 * @import { Border } from "./borders.js"
 * @import { Line, Page } from "./types.js"
 * @import { Drag } from "./viewer.js"
 */

export class PictureView {
  /** @type {Page | undefined} */
  page;
  /** @type {Line | undefined} */
  selected;
  /** @type {WeakMap<Line, SVGElement>} */
  #shapes = new WeakMap();
  #preview = shape("g", {});

  /** @param {(key: string) => void} onSelect @param {(mend: (page: Page) => Page | null) => void} onMend */
  constructor(onSelect, onMend) {
    this.onMend = onMend;
    this.viewer = new Viewer(
      (from, target) => this.#startDrag(from, target),
      (target) => target.dataset.key && onSelect(target.dataset.key),
    );
    this.drawButton = button("draw", () => this.setDrawing(!this.isDrawing));
    const withText = checkbox("showText");
    withText.input.onchange = () => this.viewer.figure.classList.toggle("bare", !withText.input.checked);
    this.viewer.figure.classList.add("bare");
    const tools = make("div", { class: "row" }, this.drawButton, ...this.viewer.buttons, withText.row);
    this.element = make("div", {}, this.viewer.element, tools);
    this.setDrawing(false);
  }

  get isDrawing() {
    return this.drawButton.getAttribute("aria-pressed") === "true";
  }

  /** @param {boolean} isDrawing */
  setDrawing(isDrawing) {
    this.drawButton.setAttribute("aria-pressed", String(isDrawing));
    this.viewer.figure.classList.toggle("drawing", isDrawing);
  }

  /** @param {Page} page @param {Line | undefined} selected */
  show(page, selected) {
    this.page = page;
    this.selected = selected && page.lines.includes(selected) ? selected : undefined;
    const lines = [...byKey(page.lines)].map(([key, line]) => {
      const own = this.#shapes.get(line) ?? lineShape(line, key);
      this.#shapes.set(line, own);
      return own;
    });
    const marks = page.warnings.flatMap((warning) => warningShape(warning) ?? []);
    const frame = this.selected ? [frameShape(frameOf(this.selected))] : [];
    this.viewer.overlay.replaceChildren(...marks, ...lines, ...frame, ...borderShapes(page), this.#preview);
  }

  /** @param {Point} from @param {SVGElement} target @returns {Drag | null} */
  #startDrag(from, { dataset }) {
    const { page, selected } = this;
    if (!page) return null;
    if (this.isDrawing) {
      const drawn = (/** @type {Point} */ to) => frameBetween(from, to, forwardOn(page));
      return this.#drag(
        (to) => frameShape(drawn(to)),
        (now, to) => withDrawnLine(now, drawn(to)),
      );
    }
    if (dataset.border) {
      /** @type {Border} */
      const border = JSON.parse(dataset.border);
      const moved = (/** @type {Point} */ to) => draggedBorder(page.tables[border.table], border, to.minus(from));
      const preview = (/** @type {Point} */ to) => shape("polyline", { points: moved(to).join(" "), class: "moving" });
      return this.#drag(preview, (now, to) => withBorderMoved(now, border, to.minus(from)));
    }
    if (dataset.side === undefined || !selected) return null;
    const dragged = (/** @type {Point} */ to) => draggedFrame(frameOf(selected), String(dataset.side), to.minus(from));
    return this.#drag(
      (to) => frameShape(dragged(to)),
      (now, to) => (this.selected ? withLineMoved(now, this.selected, dragged(to)) : null),
    );
  }

  /** @param {(to: Point) => SVGElement} preview @param {(page: Page, to: Point) => Page | null} mended @returns {Drag} */
  #drag(preview, mended) {
    return {
      move: (to) => this.#preview.replaceChildren(preview(to)),
      end: (to) => {
        this.#preview.replaceChildren();
        if (!to) return;
        this.setDrawing(false);
        this.onMend((page) => mended(page, to));
      },
    };
  }
}

/** @param {Page} page */
function borderShapes(page) {
  const shapes = [];
  for (const [table, own] of page.tables.entries()) {
    for (const axis of own.corners?.length ? /** @type {const} */ (["row", "column"]) : []) {
      for (const [place, points] of bordersOf(own, axis).entries()) {
        const border = JSON.stringify({ table, axis, place });
        shapes.push(shape("polyline", { points: points.join(" ") }));
        shapes.push(shape("polyline", { points: points.join(" "), class: "grip", "data-border": border }));
      }
    }
  }
  return shapes;
}
