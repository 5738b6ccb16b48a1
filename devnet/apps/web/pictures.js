// From strokes and photos to what a model takes.

export function blankCanvas(width, height, colour) {
  const context = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  context.fillStyle = colour;
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = "high";
  return context;
}

// The canvas shows the box [left, top, width, height] of the strokes' own space.
export function drawStrokes(context, strokes, [left, top, width], pen) {
  const scale = context.canvas.width / width;
  Object.assign(context, { lineWidth: pen * scale, lineCap: "round", lineJoin: "round", strokeStyle: "#1d2433" });
  for (const stroke of strokes) {
    context.beginPath();
    for (const [x, y] of stroke) context.lineTo((x - left) * scale, (y - top) * scale);
    const [x, y] = stroke.at(-1);
    context.lineTo((x - left) * scale + 0.01, (y - top) * scale); // A tap is a dot.
    context.stroke();
  }
}

export function boundsOf(strokes) {
  const [xs, ys] = [0, 1].map((axis) => strokes.flat().map((point) => point[axis]));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return [left, top, Math.max(...xs) - left, Math.max(...ys) - top];
}

// The strokes are known, so a small drawing is drawn again large rather than scaled.
export function redrawn(strokes, isLine) {
  const [left, top, width, height] = boundsOf(strokes);
  const high = 1.4 * Math.max(height, isLine ? width / 18 : width, 0.04);
  const wide = isLine ? width + high : high;
  const context = blankCanvas(Math.round(192 * wide / high), 192, "#fff");
  drawStrokes(context, strokes, [left + (width - wide) / 2, top + (height - high) / 2, wide], 0.035 * high);
  return context.canvas;
}

export function cropped(photo, box) {
  const [left, top, width, height] = box.map(Math.round);
  const context = blankCanvas(Math.max(1, width), Math.max(1, height), "#fff");
  context.drawImage(photo, -left, -top);
  return context.canvas;
}

// In halves, because some browsers skip pixels in one large step and lose thin strokes.
export function scaled(source, width, height) {
  while (source.width > 2 * width || source.height > 2 * height) {
    const half = blankCanvas(Math.max(width, source.width >> 1), Math.max(height, source.height >> 1), "#fff");
    half.drawImage(source, 0, 0, half.canvas.width, half.canvas.height);
    source = half.canvas;
  }
  const context = blankCanvas(width, height, "#fff");
  context.drawImage(source, 0, 0, width, height);
  return context.canvas;
}

function greys(canvas) {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return Uint8Array.from({ length: canvas.width * canvas.height }, (_, index) => luma(data, 4 * index));
}

export const widthAt = (picture, height, widest) => Math.max(1, Math.min(widest, Math.round(picture.width * height / picture.height)));

export const characterInput = (picture, model) => greys(scaled(picture, model.width, model.height));

// Scaled to the model's height, and padded on the right with the paper's grey.
export function lineInput(picture, model) {
  const width = widthAt(picture, model.height, model.width);
  const line = greys(scaled(picture, width, model.height));
  const input = new Uint8Array(model.width * model.height).fill(line.slice().sort()[line.length >> 1]);
  for (let y = 0; y < model.height; y += 1) input.set(line.subarray(y * width, (y + 1) * width), y * model.width);
  return input;
}

const luma = (data, at) => Math.round(0.299 * data[at] + 0.587 * data[at + 1] + 0.114 * data[at + 2]);

// Puts a transparent picture on white, or on black if what it shows is light.
export function flattened(image) {
  const scale = Math.min(1, 1536 / Math.max(image.naturalWidth, image.naturalHeight));
  const [width, height] = [image.naturalWidth, image.naturalHeight].map((side) => Math.max(1, Math.round(side * scale)));
  const context = blankCanvas(width, height, "transparent");
  context.drawImage(image, 0, 0, width, height);
  const { data } = context.getImageData(0, 0, width, height);
  let [lightness, cover] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    lightness += luma(data, at) * data[at + 3];
    cover += data[at + 3];
  }
  const isLightInk = lightness > 128 * cover && cover < 0.4 * 255 * width * height;
  Object.assign(context, { globalCompositeOperation: "destination-over", fillStyle: isLightInk ? "#000" : "#fff" });
  context.fillRect(0, 0, width, height);
  return context.canvas;
}
