package devnet.demo;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.robolectric.Shadows.shadowOf;

import android.app.Activity;
import android.content.ClipboardManager;
import android.content.Intent;
import android.content.res.AssetManager;
import android.graphics.Bitmap;
import android.graphics.BitmapFactory;
import android.graphics.Canvas;
import android.net.Uri;
import android.os.Looper;
import android.text.style.BackgroundColorSpan;
import android.view.MotionEvent;
import android.view.View;
import android.view.ViewGroup;
import android.widget.Button;
import android.widget.EditText;
import android.widget.TextView;
import devnet.DrawingView;
import devnet.LineReader;
import devnet.Page;
import devnet.PageReader;
import devnet.Photos;
import devnet.ReadOptions;
import devnet.reading.FoundLine;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.Robolectric;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.RuntimeEnvironment;
import org.robolectric.android.controller.ActivityController;
import org.robolectric.annotation.Config;
import org.robolectric.annotation.GraphicsMode;
import org.robolectric.shadows.ShadowAlertDialog;

/** The library and the demo on Android 15's framework. The folder in the property "files" has what Python prepared. */
@RunWith(RobolectricTestRunner.class)
@Config(sdk = 35, qualifiers = "w360dp-h720dp-xhdpi")
@GraphicsMode(GraphicsMode.Mode.NATIVE)
public final class OnAndroid {

  private static File file(String name) {
    return new File(System.getProperty("files"), name);
  }

  private static String textIn(String name) throws IOException {
    return Files.readString(file(name).toPath());
  }

  private static AssetManager assetsOf(String archive) throws ReflectiveOperationException {
    AssetManager assets = RuntimeEnvironment.getApplication().getAssets();
    AssetManager.class.getMethod("addAssetPath", String.class).invoke(assets, file(archive).getPath());
    return assets;
  }

  private static Bitmap photo(String name) throws IOException {
    return Photos.open(RuntimeEnvironment.getApplication().getContentResolver(), Uri.fromFile(file(name)));
  }

  private static <T> List<T> viewsIn(View view, Class<T> kind) {
    List<T> found = new ArrayList<>(kind.isInstance(view) ? List.of(kind.cast(view)) : List.of());
    if (view instanceof ViewGroup group) for (int n = 0; n < group.getChildCount(); n++) found.addAll(
      viewsIn(group.getChildAt(n), kind)
    );
    return found;
  }

  private static <T> List<T> views(Activity screen, Class<T> kind) {
    return viewsIn(screen.getWindow().getDecorView(), kind);
  }

  private static boolean shows(Activity screen, String start) {
    return views(screen, TextView.class)
      .stream()
      .anyMatch(each -> each.getText().toString().startsWith(start));
  }

  private static void press(Activity screen, String name) {
    views(screen, Button.class)
      .stream()
      .filter(each -> name.contentEquals(each.getText()))
      .findFirst()
      .orElseThrow()
      .performClick();
  }

  private static void await(Activity screen, BooleanSupplier isDone) throws InterruptedException {
    for (int tries = 0; tries < 2000 && !isDone.getAsBoolean() && !shows(screen, "Failed"); tries++) {
      Thread.sleep(20);
      shadowOf(Looper.getMainLooper()).idle();
    }
    assertTrue(
      views(screen, TextView.class).stream().map(TextView::getText).toList().toString(),
      isDone.getAsBoolean()
    );
  }

  private static void saveScreen(Activity screen, String name) throws IOException {
    shadowOf(Looper.getMainLooper()).idle();
    View all = screen.getWindow().getDecorView();
    Bitmap picture = Bitmap.createBitmap(all.getWidth(), all.getHeight(), Bitmap.Config.ARGB_8888);
    all.draw(new Canvas(picture));
    try (OutputStream stream = new FileOutputStream(file(name))) {
      picture.compress(Bitmap.CompressFormat.PNG, 100, stream);
    }
  }

  private static void write(Activity screen, String strokes) throws IOException {
    DrawingView pad = views(screen, DrawingView.class).get(0);
    for (String stroke : Files.readAllLines(Path.of(file(strokes).getPath()))) {
      String[] numbers = stroke.split(" ");
      for (int n = 0; n < numbers.length; n += 2) {
        int action =
          n == 0 ? MotionEvent.ACTION_DOWN : n + 2 < numbers.length ? MotionEvent.ACTION_MOVE : MotionEvent.ACTION_UP;
        pad.dispatchTouchEvent(
          MotionEvent.obtain(0, n, action, Float.parseFloat(numbers[n]), Float.parseFloat(numbers[n + 1]), 0)
        );
      }
    }
  }

  @Test
  public void aSharedPhotoIsReadThoughThePhoneIsTurnedAndCanBeCorrected() throws Exception {
    assetsOf("lines.apk");
    Intent shared = new Intent(Intent.ACTION_SEND)
      .setType("image/jpeg")
      .putExtra(Intent.EXTRA_STREAM, Uri.fromFile(file("6.jpg")));
    ActivityController<MainActivity> app = Robolectric.buildActivity(MainActivity.class, shared).setup().recreate();
    await(app.get(), () -> shows(app.get(), "Read in"));
    Activity screen = app.recreate().get();
    EditText text = views(screen, EditText.class).get(0);
    assertEquals(textIn("page.txt"), text.getText().toString());

    int start = text.getText().getSpanStart(text.getText().getSpans(0, text.length(), BackgroundColorSpan.class)[0]);
    text.setSelection(start + 1);
    saveScreen(screen, "photo-screen.png");
    Button other = views(screen, Button.class).get(1);
    other.performClick();
    assertTrue(text.getText().toString().startsWith(other.getText().toString(), start));
    assertEquals(0, text.getText().getSpans(start, start + 1, BackgroundColorSpan.class).length);
    press(screen, "Copy");
    assertEquals(
      text.getText().toString(),
      screen.getSystemService(ClipboardManager.class).getPrimaryClip().getItemAt(0).getText()
    );

    press(screen, "Photo");
    shadowOf(screen).receiveResult(
      shadowOf(screen).getNextStartedActivity(),
      Activity.RESULT_OK,
      new Intent().setData(Uri.fromFile(file("page.txt")))
    );
    await(screen, () -> shows(screen, "Failed: page.txt is not a picture"));
  }

  @Test
  public void writtenWordsBuildATextAndTheSelfTestPasses() throws Exception {
    assetsOf("lines.apk");
    Activity screen = Robolectric.buildActivity(MainActivity.class).setup().get();
    write(screen, "word.strokes");
    await(screen, () -> shows(screen, "कमल") && views(screen, Button.class).get(0).getText().length() == 3);
    saveScreen(screen, "write-screen.png");
    press(screen, "कमल");
    assertEquals("कमल", views(screen, EditText.class).get(0).getText().toString());
    press(screen, "Self-test");
    await(screen, () -> shows(screen, "Passed: all 6"));
    assertTrue(shadowOf(ShadowAlertDialog.getLatestAlertDialog()).getMessage().toString().contains("recognition"));
  }

  @Test
  public void theDemoRunsWithACharacterModel() throws Exception {
    assetsOf("characters.apk");
    Activity screen = Robolectric.buildActivity(MainActivity.class).setup().get();
    press(screen, "Self-test");
    await(screen, () -> shows(screen, "Passed: all 5"));
  }

  @Test
  public void everyExifOrientationComesOutUpright() throws IOException {
    Bitmap upright = photo("1.jpg");
    for (int orientation = 2; orientation <= 8; orientation++) {
      Bitmap turned = photo(orientation + ".jpg");
      assertEquals(upright.getWidth(), turned.getWidth());
      assertTrue("the dark corner, in " + orientation, (turned.getPixel(4, 4) & 255) < 60);
    }
  }

  @Test
  public void stagesApartThreadsAndCancellingFromCompressedAssets() throws Exception {
    Bitmap bitmap = photo("1.jpg");
    PageReader reader = new PageReader(assetsOf("compressed.apk"));
    Page page = reader.read(bitmap.copy(Bitmap.Config.HARDWARE, false));
    assertEquals(textIn("page.txt"), page.text);
    assertTrue(
      IntStream.range(0, 4)
        .parallel()
        .allMatch(n -> reader.read(bitmap).text.equals(page.text))
    );

    List<FoundLine> lines = reader.findLines(bitmap);
    Collections.reverse(lines);
    lines.add(FoundLine.inBox(page.lines.get(0).box));
    List<String> seen = new ArrayList<>();
    ReadOptions options = new ReadOptions().onLine(line -> seen.add(line.text));
    reader.read(bitmap, options.lines(lines));
    assertEquals(Collections.nCopies(2, page.lines.get(0).text), seen.subList(seen.size() - 2, seen.size()));
    seen.clear();
    assertThrows(CancellationException.class, () -> reader.read(bitmap, options.cancelWhen(() -> !seen.isEmpty())));
    assertEquals(1, seen.size());
    assertFalse(reader.read(Bitmap.createBitmap(2, 2, Bitmap.Config.ARGB_8888)).warnings.isEmpty());
    reader.close();
    assertThrows(IllegalStateException.class, () -> reader.read(bitmap));
  }

  @Test
  public void aLongLineIsNotSqueezedAndAMissingAssetIsNamed() throws Exception {
    AssetManager assets = assetsOf("earlier.apk");
    try (LineReader reader = new LineReader(assets)) {
      Files.writeString(file("long.txt").toPath(), reader.read(BitmapFactory.decodeFile(file("long.png").getPath())));
      assertEquals("भारत", reader.read(BitmapFactory.decodeStream(assets.open("dark-on-light.png"))));
    }
    assertTrue(
      assertThrows(IOException.class, () -> new PageReader(assets))
        .getMessage()
        .contains("devnet/detector.tflite")
    );
  }
}
