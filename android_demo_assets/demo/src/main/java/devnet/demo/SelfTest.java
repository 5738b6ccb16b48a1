package devnet.demo;

import android.graphics.Bitmap;
import android.graphics.BitmapFactory;
import android.os.Build;
import devnet.Page;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.Locale;
import java.util.Scanner;
import org.json.JSONException;
import org.json.JSONObject;

/** Reads the bundled samples, and says whether this phone gives the text that Python gave. */
final class SelfTest {

  private SelfTest() {}

  /** The report's first line is its verdict. */
  static String run(Engine engine) throws IOException {
    StringBuilder details = new StringBuilder();
    int wrong = 0;
    try (
      Scanner file = new Scanner(engine.assets.open(engine.readsPages() ? "pages.json" : "expected.json"), "UTF-8")
    ) {
      JSONObject samples = new JSONObject(file.useDelimiter("\\A").next());
      for (Iterator<String> names = samples.keys(); names.hasNext(); ) {
        String name = names.next();
        JSONObject sample = samples.getJSONObject(name);
        String expected = sample.isNull("text") ? "" : sample.getString("text");
        String found = timed(engine, name, details);
        if (found.equals(expected)) continue;
        wrong++;
        details.append("\n  expected: ").append(expected).append("\n  got: ").append(found);
      }
      String verdict = wrong == 0 ? "Passed: all" : "FAILED: " + (samples.length() - wrong) + " of";
      return String.format(
        Locale.ROOT,
        "%s %d samples give the expected text.\n%s %s, Android %s, %s\n%s",
        verdict,
        samples.length(),
        Build.MANUFACTURER,
        Build.MODEL,
        Build.VERSION.RELEASE,
        Build.SUPPORTED_ABIS[0],
        details
      );
    } catch (JSONException error) {
      throw new IOException("the list of samples is damaged", error);
    }
  }

  /** The first reading loads the models, so the second is timed. */
  private static String timed(Engine engine, String name, StringBuilder details) throws IOException {
    Bitmap bitmap;
    try (InputStream stream = engine.assets.open(name)) {
      bitmap = BitmapFactory.decodeStream(stream);
    }
    if (engine.read(bitmap) == null) engine.suggest(bitmap, "");
    long started = System.nanoTime();
    Page page = engine.read(bitmap);
    String text = page == null ? engine.suggest(bitmap, "").stream().findFirst().orElse("") : page.text;
    details.append(String.format(Locale.ROOT, "\n%s: %.1f ms", name, (System.nanoTime() - started) / 1e6));
    if (page != null) page.milliseconds.forEach((stage, time) ->
      details.append(String.format(Locale.ROOT, ", %s %.1f", stage, time))
    );
    return text;
  }
}
