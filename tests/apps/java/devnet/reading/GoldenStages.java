package devnet.reading;

import static devnet.reading.Numbers.flatMap;
import static devnet.reading.Numbers.map;

import devnet.OnDesktop;
import devnet.ReadOptions;
import devnet.reading.Detection.LinePoint;
import devnet.reading.Recognition.Recognised;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Runs each stage on the stored output of the one before. Each line of the input is one golden file. */
public final class GoldenStages {

  private GoldenStages() {}

  public static void main(String[] arguments) throws IOException {
    Reader reader = OnDesktop.open(arguments[0]);
    Model lines = new Model(ByteBuffer.wrap(Files.readAllBytes(Path.of(arguments[0], "assets/model.tflite"))), null);
    for (String given : new String(System.in.readAllBytes(), StandardCharsets.UTF_8).split("\n")) {
      System.out.println(OnDesktop.json(outputs(reader, lines, Json.parse(given))));
    }
  }

  private static Map<String, Object> outputs(Reader reader, Model model, Json given) {
    Settings.OfPages settings = reader.detection.settings;
    Pixels.Pyramid picture = new Pixels.Pyramid(greyOf(given.get("picture")));
    List<Json> calls = given.get("calls").items;
    List<LinePoint> points = map(given.get("points").items, each ->
      new LinePoint(pointOf(each, 0), each.at(2), pointOf(each, 3), pointOf(each, 5), each.at(7))
    );
    List<FoundLine> lines = map(given.get("lines").items, line ->
      new FoundLine(map(line.get("segments").items, GoldenStages::segmentOf), (int) line.number("block"))
    );
    Iterator<Json> waiting = calls.iterator();
    List<List<Integer>> crops = new ArrayList<>();
    Recognition replay = new Recognition(model, null, null) {
      @Override
      List<Recognised> recognise(Grey crop) {
        Json call = waiting.next();
        crops.add(levelsOf(crop));
        return map(call.get("pieces").items, piece -> pieceOf(piece, labels.size(), size));
      }
    };
    LineReader lineReader = new LineReader(replay, reader.language, new ReadOptions(), false);
    return Map.of(
      "detection",
      map(reader.detection.pointsIn(picture), each ->
        List.of(
          each.place.x,
          each.place.y,
          each.textHeight,
          each.axis.x,
          each.axis.y,
          each.direction.x,
          each.direction.y,
          each.certainty
        )
      ),
      "tracing",
      Tracing.trace(points, settings),
      "layout",
      new Pipeline(picture, settings).findLines(points),
      "cropping",
      crops,
      "recognition",
      flatMap(calls, call -> map(reader.recognition.recognise(greyOf(call.get("pixels"))), GoldenStages::asStored)),
      "words",
      new Pipeline(picture, settings).readLines(lines, lineReader, line -> {}),
      "whole",
      reader.read(picture.levels.get(0), new ReadOptions()).text
    );
  }

  private static Grey greyOf(Json plain) {
    Grey grey = new Grey((int) plain.number("width"), (int) plain.number("height"));
    for (int n = 0; n < grey.data.length; n++) grey.data[n] = (byte) plain.get("data").at(n);
    return grey;
  }

  private static List<Integer> levelsOf(Grey grey) {
    return IntStream.range(0, grey.data.length)
      .mapToObj(n -> grey.data[n] & 255)
      .toList();
  }

  private static Point pointOf(Json numbers, int first) {
    return new Point(numbers.at(first), numbers.at(first + 1));
  }

  private static Segment segmentOf(Json stored) {
    return new Segment(
      map(stored.get("middle").items, each -> pointOf(each, 0)),
      stored.number("text_height"),
      stored.number("certainty")
    );
  }

  private static float[] floatsOf(Json numbers) {
    float[] values = new float[numbers.items.size()];
    for (int n = 0; n < values.length; n++) values[n] = (float) numbers.at(n);
    return values;
  }

  private static Recognised pieceOf(Json stored, int labelCount, Settings.StripSize size) {
    Recognised seen = new Recognised();
    seen.probabilities = new double[(int) stored.number("steps")][labelCount];
    for (Json each : stored.get("probabilities").items)
      seen.probabilities[(int) each.at(0)][(int) each.at(1)] = each.at(2);
    seen.strip = floatsOf(stored.get("ink").get("data"));
    seen.size = size;
    seen.right = (int) stored.number("right");
    seen.left = (int) stored.number("left");
    seen.middles = floatsOf(stored.get("middles"));
    seen.textHeight = stored.number("text_height");
    seen.spacing = stored.number("spacing");
    return seen;
  }

  private static Map<String, Object> asStored(Recognised seen) {
    List<Object> likely = new ArrayList<>();
    for (int step = 0; step < seen.probabilities.length; step++) {
      for (int label = 0; label < seen.probabilities[step].length; label++) {
        if (seen.probabilities[step][label] > 5e-5) likely.add(List.of(step, label, seen.probabilities[step][label]));
      }
    }
    return Map.of(
      "steps",
      seen.probabilities.length,
      "probabilities",
      likely,
      "left",
      seen.left,
      "spacing",
      seen.spacing
    );
  }
}
