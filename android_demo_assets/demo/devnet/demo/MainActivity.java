package devnet.demo;

import android.app.Activity;
import android.content.Intent;
import android.database.Cursor;
import android.graphics.Bitmap;
import android.graphics.BitmapFactory;
import android.graphics.Matrix;
import android.net.Uri;
import android.os.Bundle;
import android.provider.MediaStore;
import android.speech.tts.TextToSpeech;
import android.view.View;
import android.widget.Button;
import android.widget.LinearLayout;
import android.widget.TextView;
import devnet.Candidate;
import devnet.DrawingView;
import devnet.LineReader;
import devnet.Recognizer;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;

/** Draw or pick a photo, see the text and the time taken, and hear it. */
public final class MainActivity extends Activity {
  private static final int PICK_PHOTO = 1;
  private static final int LONGEST_SIDE = 2048;

  private Recognizer recognizer; // One of these two is set, as the model in the assets is for characters or lines.
  private LineReader lineReader;
  private TextToSpeech speech;
  private TextView answer;
  private TextView status;

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    answer = new TextView(this);
    answer.setTextSize(44);
    answer.setTextIsSelectable(true);
    status = new TextView(this);
    DrawingView pad = new DrawingView(this, null);
    LinearLayout buttons = new LinearLayout(this);
    addButton(buttons, "Undo", view -> pad.undo());
    addButton(buttons, "Clear", view -> pad.clear());
    addButton(buttons, "Photo", view -> pickPhoto());
    addButton(buttons, "Speak", view -> speak());

    LinearLayout screen = new LinearLayout(this);
    screen.setOrientation(LinearLayout.VERTICAL);
    screen.setFitsSystemWindows(true);
    screen.addView(answer);
    screen.addView(status);
    screen.addView(pad, new LinearLayout.LayoutParams(LinearLayout.LayoutParams.MATCH_PARENT, 0, 1));
    screen.addView(buttons);
    setContentView(screen);

    speech = new TextToSpeech(this, result -> {});
    try (InputStream labels = getAssets().open("labels.txt")) {
      boolean isForLines = labels.read() == '<'; // A line model's first label is <blank>.
      if (isForLines) lineReader = new LineReader(getAssets());
      else recognizer = new Recognizer(getAssets());
      status.setText(isForLines ? "Write a word." : "Draw one character.");
      pad.setOnChange(() -> read(isForLines ? pad.toLineBitmap() : pad.toBitmap()));
    } catch (IOException error) {
      status.setText("The model cannot be loaded: " + error.getMessage());
    }
  }

  private void addButton(LinearLayout row, String name, View.OnClickListener action) {
    Button button = new Button(this);
    button.setText(name);
    button.setOnClickListener(action);
    row.addView(button, new LinearLayout.LayoutParams(0, LinearLayout.LayoutParams.WRAP_CONTENT, 1));
  }

  private void read(Bitmap bitmap) {
    if (recognizer == null && lineReader == null) return;
    long started = System.nanoTime();
    boolean isUnsure = false;
    if (lineReader != null) {
      answer.setText(lineReader.read(bitmap));
    } else {
      List<Candidate> found = recognizer.recognize(bitmap, 1);
      answer.setText(found.isEmpty() ? "" : found.get(0).text);
      isUnsure = !found.isEmpty() && found.get(0).isUnsure();
    }
    double milliseconds = (System.nanoTime() - started) / 1e6;
    status.setText(String.format(Locale.ROOT, "%sRead in %.1f ms.", isUnsure ? "Unsure. " : "", milliseconds));
  }

  private void speak() {
    if (speech.setLanguage(new Locale("hi", "IN")) < TextToSpeech.LANG_AVAILABLE) {
      status.setText("Install a Hindi voice in the phone's text-to-speech settings.");
    } else {
      speech.speak(answer.getText(), TextToSpeech.QUEUE_FLUSH, null, "answer");
    }
  }

  private void pickPhoto() {
    startActivityForResult(new Intent(Intent.ACTION_PICK, MediaStore.Images.Media.EXTERNAL_CONTENT_URI), PICK_PHOTO);
  }

  @Override
  protected void onActivityResult(int request, int result, Intent data) {
    if (request != PICK_PHOTO || result != RESULT_OK || data == null || data.getData() == null) return;
    try {
      read(upright(data.getData()));
    } catch (IOException | RuntimeException error) {
      answer.setText("");
      status.setText("That photo cannot be opened: " + error.getMessage());
    }
  }

  private Bitmap upright(Uri photo) throws IOException {
    BitmapFactory.Options options = new BitmapFactory.Options();
    options.inJustDecodeBounds = true;
    decode(photo, options);
    options.inJustDecodeBounds = false;
    options.inSampleSize = Math.max(options.outWidth, options.outHeight) / LONGEST_SIDE + 1;
    Bitmap bitmap = decode(photo, options);
    if (bitmap == null) throw new IOException("it is not a picture");
    Matrix turn = new Matrix();
    try (Cursor row = getContentResolver().query(photo, null, null, null, null)) {
      int column = row == null ? -1 : row.getColumnIndex(MediaStore.Images.ImageColumns.ORIENTATION);
      if (column >= 0 && row.moveToFirst()) turn.postRotate(row.getInt(column));
    }
    return Bitmap.createBitmap(bitmap, 0, 0, bitmap.getWidth(), bitmap.getHeight(), turn, true);
  }

  private Bitmap decode(Uri photo, BitmapFactory.Options options) throws IOException {
    try (InputStream stream = getContentResolver().openInputStream(photo)) {
      return BitmapFactory.decodeStream(stream, null, options);
    }
  }

  @Override
  protected void onDestroy() {
    if (recognizer != null) recognizer.close();
    if (lineReader != null) lineReader.close();
    speech.shutdown();
    super.onDestroy();
  }
}
