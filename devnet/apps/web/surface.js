// The canvas that people draw on, or drag a box over a photo on. Points are in widths of the canvas.
import { boundsOf, cropped, drawStrokes, redrawn } from "./pictures.js";

const EMPTY = { strokes: [], photo: null, box: null };
const SMALLEST_BOX = 0.02;

export class Surface {
  // Each change makes a new state, so undo can take back a clear as well.
  constructor(canvas, onChange) {
    Object.assign(this, { canvas, onChange, state: EMPTY, earlier: [], pointer: null, isLine: false });
    canvas.onpointerdown = (event) => this.start(event);
    canvas.onpointermove = (event) => this.move(event);
    canvas.onpointerup = canvas.onpointercancel = (event) => {
      if (event.pointerId === this.pointer) this.show(this.state);
    };
    // Otherwise a quick stroke counts as a fling, and Chromium swallows the next tap on a button.
    canvas.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
    canvas.oncontextmenu = (event) => event.preventDefault();
  }

  get isEmpty() {
    return this.state === EMPTY;
  }

  reset(isLine) {
    Object.assign(this, { isLine, earlier: [] });
    this.show(EMPTY);
  }

  undo() {
    this.show(this.earlier.pop());
  }

  clear() {
    this.earlier.push(this.state);
    this.show(EMPTY);
  }

  usePhoto(photo) {
    this.earlier.push(this.state);
    this.show({ ...EMPTY, photo });
  }

  // What the model is to read, as a canvas.
  picture() {
    const { strokes, photo, box } = this.state;
    if (!photo) return redrawn(strokes, this.isLine);
    const [left, top, width, height] = box ? boundsOf([box]) : [0, 0, 0, 0];
    if (Math.min(width, height) < SMALLEST_BOX) return photo;
    const [x, y, shown] = this.photoPlace();
    return cropped(photo, [left - x, top - y, width, height].map((length) => length * photo.width / shown));
  }

  photoPlace() {
    const { photo } = this.state;
    const room = this.canvas.height / this.canvas.width;
    const scale = Math.min(1 / photo.width, room / photo.height);
    return [(1 - photo.width * scale) / 2, (room - photo.height * scale) / 2, photo.width * scale, photo.height * scale];
  }

  position(event) {
    const box = this.placeAtStart;
    const point = [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.width];
    if (!this.state.photo) return point;
    const place = this.photoPlace();
    return point.map((value, axis) => Math.max(place[axis], Math.min(value, place[axis] + place[axis + 2])));
  }

  start(event) {
    if (this.pointer !== null || event.button !== 0) return;
    this.pointer = event.pointerId;
    this.canvas.setPointerCapture(this.pointer);
    // A notice may push the canvas down in the middle of a stroke. That must not bend the stroke.
    this.placeAtStart = this.canvas.getBoundingClientRect();
    this.earlier.push(this.state);
    const point = this.position(event);
    const { strokes, photo } = this.state;
    this.state = photo ? { ...this.state, box: [point, point] } : { ...EMPTY, strokes: [...strokes, [point]] };
    this.paint();
  }

  move(event) {
    if (event.pointerId !== this.pointer) return;
    const { strokes, box } = this.state;
    if (box) box[1] = this.position(event);
    else strokes[strokes.length - 1].push(this.position(event));
    this.paint();
  }

  show(state) {
    Object.assign(this, { state, pointer: null });
    const [width, height] = this.isLine ? [1440, state.photo ? 1080 : 600] : [720, 720];
    Object.assign(this.canvas, { width, height });
    this.paint();
    this.onChange();
  }

  paint() {
    const { canvas, state } = this;
    const context = canvas.getContext("2d");
    const inPixels = (lengths) => lengths.map((length) => length * canvas.width);
    context.clearRect(0, 0, canvas.width, canvas.height);
    if (state.photo) context.drawImage(state.photo, ...inPixels(this.photoPlace()));
    drawStrokes(context, state.strokes, [0, 0, 1], this.isLine ? 0.008 : 0.028);
    if (state.box) {
      Object.assign(context, { lineWidth: canvas.width / 200, strokeStyle: "#e8591f" });
      context.strokeRect(...inPixels(boundsOf([state.box])));
    }
  }
}
