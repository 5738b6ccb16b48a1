package devnet.demo;

import android.app.Activity;
import android.content.ActivityNotFoundException;
import android.content.ContentResolver;
import android.content.Intent;
import android.graphics.Bitmap;
import android.net.Uri;
import android.os.Bundle;
import android.view.View;
import android.view.ViewGroup;
import android.widget.Button;
import android.widget.HorizontalScrollView;
import android.widget.ImageView;
import android.widget.LinearLayout;
import android.widget.TextView;
import devnet.DrawingView;
import devnet.Page;
import devnet.Photos;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Take, pick or receive a photo, or write words. Correct the text, and take it away. */
public final class MainActivity extends Activity {

  private static final int PICK_PHOTO = 1;
  private static final int TAKE_PHOTO = 2;
  private static final float PREVIEW_SIDE = 1200;

  private Work work;
  private Sharing sharing;
  private Transcript text;
  private TextView status;
  private LinearLayout choices;
  private ImageView preview;
  private DrawingView pad;

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    sharing = new Sharing(this, this::say);
    setContentView(screen());
    work = (Work) getLastNonConfigurationInstance();
    if (work == null) work = new Work(getApplicationContext().getAssets());
    showPreview(work.preview);
    say(work.status);
    work.attach(this);
    if (state == null && Intent.ACTION_SEND.equals(getIntent().getAction())) read(
      getIntent().getParcelableExtra(Intent.EXTRA_STREAM)
    );
  }

  private View screen() {
    status = new TextView(this);
    status.setPadding(12, 8, 12, 0);
    text = new Transcript(this, this::offer);
    choices = new LinearLayout(this);
    preview = new ImageView(this);
    preview.setContentDescription("The photo");
    pad = new DrawingView(this, null);
    pad.setOnChange(this::suggest);
    LinearLayout sources = new LinearLayout(this);
    addButton(sources, "Camera", () -> open(CameraFile.captureIntent(this), TAKE_PHOTO));
    addButton(sources, "Photo", () -> open(new Intent(Intent.ACTION_GET_CONTENT).setType("image/*"), PICK_PHOTO));
    addButton(sources, "Write", () -> showPreview(null));
    addButton(sources, "Undo", pad::undo);
    addButton(sources, "Clear", pad::clear);
    LinearLayout actions = new LinearLayout(this);
    addButton(actions, "Copy", () -> sharing.copy(text.getText().toString()));
    addButton(actions, "Share", () -> sharing.share(text.getText().toString()));
    addButton(actions, "Speak", () -> sharing.speak(text.getText().toString()));
    addButton(actions, "Translate", () -> sharing.translate(text.getText().toString()));
    addButton(actions, "Self-test", this::testThisPhone);

    LinearLayout screen = new LinearLayout(this);
    screen.setOrientation(LinearLayout.VERTICAL);
    screen.setFitsSystemWindows(true); // From Android 15 on, an app is drawn behind the system's bars.
    screen.addView(status);
    screen.addView(text, filling());
    screen.addView(
      scrolling(choices),
      ViewGroup.LayoutParams.MATCH_PARENT,
      (int) (52 * getResources().getDisplayMetrics().density)
    );
    screen.addView(preview, filling());
    screen.addView(pad, filling());
    screen.addView(scrolling(sources));
    screen.addView(scrolling(actions));
    return screen;
  }

  private static LinearLayout.LayoutParams filling() {
    return new LinearLayout.LayoutParams(ViewGroup.LayoutParams.MATCH_PARENT, 0, 1);
  }

  private View scrolling(LinearLayout row) {
    HorizontalScrollView frame = new HorizontalScrollView(this);
    frame.setFillViewport(true);
    frame.addView(row);
    return frame;
  }

  private void addButton(LinearLayout row, String name, Runnable action) {
    Button button = new Button(this);
    button.setText(name);
    button.setAllCaps(false);
    button.setMinWidth(0);
    button.setMinimumWidth(0);
    button.setOnClickListener(view -> action.run());
    row.addView(
      button,
      new LinearLayout.LayoutParams(ViewGroup.LayoutParams.WRAP_CONTENT, ViewGroup.LayoutParams.WRAP_CONTENT, 1)
    );
  }

  void say(String message) {
    work.status = message;
    status.setText(message);
  }

  private void offer(List<String> words, Consumer<String> take) {
    choices.removeAllViews();
    for (String word : words) addButton(choices, word, () -> take.accept(word));
  }

  /** With no picture, the pad is shown. */
  private void showPreview(Bitmap picture) {
    work.preview = picture;
    preview.setImageBitmap(picture);
    preview.setVisibility(picture == null ? View.GONE : View.VISIBLE);
    pad.setVisibility(picture == null ? View.VISIBLE : View.GONE);
  }

  private void open(Intent intent, int request) {
    try {
      startActivityForResult(intent, request);
    } catch (ActivityNotFoundException error) {
      say("This phone has no app for that.");
    }
  }

  @Override
  protected void onActivityResult(int request, int result, Intent data) {
    if (result == RESULT_OK) read(request == TAKE_PHOTO ? CameraFile.uri(this) : data == null ? null : data.getData());
  }

  // These tasks outlive this activity when the phone is turned, so they are given the activity that is there at their end.

  private void read(Uri photo) {
    if (photo == null) return;
    say("Reading…");
    ContentResolver resolver = getApplicationContext().getContentResolver();
    work.start(engine -> {
      Bitmap bitmap = Photos.open(resolver, photo);
      float scale = Math.min(1, PREVIEW_SIDE / Math.max(bitmap.getWidth(), bitmap.getHeight()));
      Bitmap small = Bitmap.createScaledBitmap(
        bitmap,
        (int) Math.ceil(bitmap.getWidth() * scale),
        (int) Math.ceil(bitmap.getHeight() * scale),
        true
      );
      Page page = engine.read(bitmap);
      List<String> characters = page == null ? engine.suggest(bitmap, "") : null;
      return screen -> {
        screen.showPreview(small);
        if (page == null) screen.offerToAdd(characters);
        else screen.show(page);
      };
    });
  }

  private void show(Page page) {
    text.add(page);
    double milliseconds = page.milliseconds
      .values()
      .stream()
      .mapToDouble(each -> each)
      .sum();
    String found = page.lines.isEmpty()
      ? "No writing was found."
      : "Marked words are unsure: tap one for other readings.";
    String unread = page.warnings.isEmpty() ? "" : " Some marks may be writing, and were not read.";
    say(String.format(Locale.ROOT, "Read in %.0f ms. %s%s", milliseconds, found, unread));
  }

  private void suggest() {
    Bitmap word = pad.toLineBitmap();
    Bitmap character = pad.toBitmap();
    String before = text
      .getText()
      .subSequence(Math.max(0, text.length() - 80), text.length())
      .toString();
    work.startLatest(engine -> {
      List<String> found = engine.suggest(engine.readsPages() ? word : character, before);
      return screen -> screen.offerToAdd(found);
    });
  }

  private void offerToAdd(List<String> words) {
    say(words.isEmpty() ? Work.INVITATION : "Choose one, or write on.");
    offer(words, word -> {
      text.add(word);
      choices.removeAllViews();
      pad.clear();
    });
  }

  private void testThisPhone() {
    say("Reading the samples…");
    work.start(engine -> {
      String report = SelfTest.run(engine);
      return screen -> {
        screen.say(report.split("\n")[0]);
        screen.sharing.showReport(report);
      };
    });
  }

  @Override
  public Object onRetainNonConfigurationInstance() {
    return work;
  }

  @Override
  protected void onDestroy() {
    work.attach(null);
    if (!isChangingConfigurations()) work.close();
    sharing.close();
    super.onDestroy();
  }
}
