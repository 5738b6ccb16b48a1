package devnet.reading;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A JSON value from a model's metadata. Plain Java has no parser, and Android's is not on a desktop. */
final class Json {

  final Map<String, Json> fields = new LinkedHashMap<>();
  final List<Json> items = new ArrayList<>();
  /** A string's content, or a number or a constant as it is written. */
  String text = "";

  private Json() {}

  static Json parse(String source) {
    return new Parser(source).value();
  }

  Json get(String name) {
    if (fields.containsKey(name)) return fields.get(name);
    throw new IllegalArgumentException("its metadata has no " + name + ": export it again");
  }

  double number() {
    return Double.parseDouble(text);
  }

  double number(String name) {
    return get(name).number();
  }

  double at(int index) {
    return items.get(index).number();
  }

  double[] numbers() {
    return items.stream().mapToDouble(Json::number).toArray();
  }

  double[][] rows() {
    return items
      .stream()
      .map(Json::numbers)
      .toArray(double[][]::new);
  }

  private static final class Parser {

    private final String source;
    private int place;

    Parser(String source) {
      this.source = source;
    }

    /** The next character that matters. Commas and colons do not, in a file that is known to be JSON. */
    private char peek() {
      while (" \t\r\n,:".indexOf(source.charAt(place)) >= 0) place++;
      return source.charAt(place);
    }

    Json value() {
      Json value = new Json();
      char first = peek();
      int start = place++;
      if (first == '{') {
        while (peek() != '}') value.fields.put(value().text, value());
      } else if (first == '[') {
        while (peek() != ']') value.items.add(value());
      } else if (first == '"') {
        value.text = string();
      } else {
        while (" \t\r\n,]}".indexOf(source.charAt(place)) < 0) place++;
        value.text = source.substring(start, place--);
      }
      place++;
      return value;
    }

    private String string() {
      StringBuilder text = new StringBuilder();
      for (; source.charAt(place) != '"'; place++) {
        if (source.charAt(place) != '\\') {
          text.append(source.charAt(place));
        } else if (source.charAt(++place) == 'u') {
          text.append((char) Integer.parseInt(source.substring(place + 1, place + 5), 16));
          place += 4;
        } else {
          text.append("\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(source.charAt(place))));
        }
      }
      return text.toString();
    }
  }
}
