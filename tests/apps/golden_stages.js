// Runs each stage on the stored output of the one before, in a page that is served beside an export.
import { load } from "./engine/loading.js";
import { Spelling } from "./reading/constraints.js";
import { cropAlong } from "./reading/cropping.js";
import { LineReader } from "./reading/line_reader.js";
import { Point } from "./reading/numbers.js";
import { findLines, readLines } from "./reading/pipeline.js";
import { Pyramid } from "./reading/pixels.js";
import { read } from "./reading/reader.js";
import { STRIP_SIZES } from "./reading/recognition.js";
import { trace } from "./reading/tracing.js";

const { models } = await load(
  () => {},
  async () => {},
);
const { detector, recogniser, languageModel } = models;
const { settings } = detector;

const greyOf = (plain) => ({ ...plain, data: Uint8Array.from(plain.data) });
const pointOf = ([x, y, textHeight, a, b, c, d, certainty]) => ({
  place: new Point(x, y),
  textHeight,
  axis: new Point(a, b),
  direction: new Point(c, d),
  certainty,
});
const segmentOf = (each) => ({
  middle: each.middle.map(([x, y]) => new Point(x, y)),
  textHeight: each.text_height,
  certainty: each.certainty,
});
const segmentAsJson = (each) => ({
  middle: each.middle.map(({ x, y }) => [x, y]),
  text_height: each.textHeight,
  certainty: each.certainty,
});

function pieceOf(piece) {
  const probabilities = Array.from({ length: piece.steps }, () => new Float64Array(recogniser.labels.length));
  for (const [step, label, share] of piece.probabilities) probabilities[step][label] = share;
  return { ...piece, probabilities, strip: piece.ink.data, size: STRIP_SIZES["line-2"], textHeight: piece.text_height };
}

function pieceAsJson({ probabilities, left, spacing }) {
  const likely = probabilities.flatMap((row, step) =>
    [...row].flatMap((share, label) => (share > 5e-5 ? [[step, label, share]] : [])),
  );
  return { steps: probabilities.length, probabilities: likely, left, spacing };
}

export async function outputs(given) {
  const [picture, crops, pieces] = [new Pyramid(greyOf(given.picture)), given.crops.flat(), []];
  const found = await findLines(picture, { settings, pointsIn: async () => given.points.map(pointOf) });
  const lines = given.lines.map(({ block, segments }) => ({ block, segments: segments.map(segmentOf) }));
  for (const crop of crops) pieces.push(...(await recogniser.recognise(greyOf(crop.pixels))));
  const replay = { ...recogniser, recognise: async () => crops.shift().pieces.map(pieceOf) };
  const reader = new LineReader(replay, languageModel, { language: "all", words: null }, new Spelling());
  return {
    detection: (await detector.pointsIn(picture)).map(({ place, textHeight, axis, direction, certainty }) => [
      place.x,
      place.y,
      textHeight,
      axis.x,
      axis.y,
      direction.x,
      direction.y,
      certainty,
    ]),
    tracing: trace(given.points.map(pointOf), settings).map(segmentAsJson),
    layout: found.lines.map(({ block, segments }) => ({ block, segments: segments.map(segmentAsJson) })),
    cropping: lines.flatMap((line) => line.segments.map((each) => [...cropAlong(picture, each, settings).pixels.data])),
    recognition: pieces.map(pieceAsJson),
    words: (await readLines(picture, lines, reader, settings)).lines,
    whole: (await read(models, picture.levels[0], {})).text,
  };
}
