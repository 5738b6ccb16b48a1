// Runs each stage on the stored output of the one before, in a page that is served beside an export.
import * as downloads from "./engine/downloads.js";
import { load } from "./engine/loading.js";
import { LineReader } from "./reading/line_reader.js";
import { Point } from "./reading/numbers.js";
import { linesOf, readLines } from "./reading/pipeline.js";
import { Pyramid } from "./reading/pixels.js";
import { read } from "./reading/reader.js";
import { trace } from "./reading/tracing.js";

const { models } = await load(
  downloads,
  () => {},
  async () => {},
);
const { detector, recogniser, languageModel } = models;
const { settings } = detector;

const greyOf = (plain) => ({ ...plain, data: Uint8Array.from(plain.data) });

function pointOf([x, y, textHeight, axisX, axisY, directionX, directionY, certainty]) {
  const direction = new Point(directionX, directionY);
  return { place: new Point(x, y), textHeight, axis: new Point(axisX, axisY), direction, certainty };
}

function pointAsJson({ place, textHeight, axis, direction, certainty }) {
  return [place.x, place.y, textHeight, axis.x, axis.y, direction.x, direction.y, certainty];
}

function segmentOf({ middle, text_height: textHeight, certainty }) {
  return { middle: middle.map(([x, y]) => new Point(x, y)), textHeight, certainty };
}

function segmentAsJson({ middle, textHeight, certainty }) {
  return { middle: middle.map(({ x, y }) => [x, y]), text_height: textHeight, certainty };
}

function pieceOf(piece) {
  const probabilities = Array.from({ length: piece.steps }, () => new Float64Array(recogniser.labels.length));
  for (const [step, label, share] of piece.probabilities) probabilities[step][label] = share;
  return { ...piece, probabilities, strip: piece.ink, size: recogniser.size, textHeight: piece.text_height };
}

function pieceAsJson({ probabilities, left, spacing }) {
  const likely = probabilities.flatMap((row, step) =>
    [...row].flatMap((share, label) => (share > 5e-5 ? [[step, label, share]] : [])),
  );
  return { steps: probabilities.length, probabilities: likely, left, spacing };
}

export async function outputs(given) {
  const picture = new Pyramid(greyOf(given.picture));
  const segments = trace(given.points.map(pointOf), settings);
  const lines = given.lines.map((line) => ({ ...line, segments: line.segments.map(segmentOf) }));
  const pieces = [];
  for (const call of given.calls) pieces.push(...(await recogniser.recognise(greyOf(call.pixels))));
  const crops = [];
  async function recognise(crop) {
    crops.push([...crop.data]);
    return given.calls[crops.length - 1].pieces.map(pieceOf);
  }
  const reader = new LineReader({ ...recogniser, recognise }, languageModel, { language: "all", words: null });
  return {
    detection: (await detector.pointsIn(picture)).map(pointAsJson),
    tracing: segments.map(segmentAsJson),
    layout: linesOf(segments, picture, settings).lines.map((line) => ({
      block: line.block,
      segments: line.segments.map(segmentAsJson),
    })),
    cropping: crops,
    recognition: pieces.map(pieceAsJson),
    words: (await readLines(picture, lines, reader, settings)).lines,
    whole: (await read(models, { grey: picture, byColour: async () => null }, {})).text,
  };
}
