package devnet.demo;

import android.app.Activity;
import android.app.AlertDialog;
import android.content.ActivityNotFoundException;
import android.content.ClipData;
import android.content.ClipboardManager;
import android.content.Intent;
import android.speech.tts.TextToSpeech;
import java.util.Locale;
import java.util.function.Consumer;

/** Ways to take a text away. */
final class Sharing implements AutoCloseable {

  private static final String TRANSLATE = "android.intent.action.TRANSLATE"; // Intent has this constant from Android 10 on.

  private final Activity activity;
  private final Consumer<String> say;
  private final TextToSpeech speech;

  Sharing(Activity activity, Consumer<String> say) {
    this.activity = activity;
    this.say = say;
    speech = new TextToSpeech(activity.getApplicationContext(), result -> {});
  }

  void copy(String text) {
    activity.getSystemService(ClipboardManager.class).setPrimaryClip(ClipData.newPlainText("devnet", text));
    say.accept("Copied.");
  }

  void share(String text) {
    Intent sending = new Intent(Intent.ACTION_SEND).setType("text/plain").putExtra(Intent.EXTRA_TEXT, text);
    activity.startActivity(Intent.createChooser(sending, null));
  }

  void translate(String text) {
    try {
      activity.startActivity(new Intent(TRANSLATE).putExtra(Intent.EXTRA_TEXT, text));
    } catch (ActivityNotFoundException noTranslator) {
      share(text);
    }
  }

  void speak(String text) {
    if (speech.setLanguage(Locale.forLanguageTag("hi-IN")) < TextToSpeech.LANG_AVAILABLE) {
      say.accept("Install a Hindi voice in the phone's text-to-speech settings.");
      return;
    }
    speech.stop();
    for (String line : text.split("\n")) speech.speak(line, TextToSpeech.QUEUE_ADD, null, "line"); // A page is too long for one call.
  }

  void showReport(String report) {
    new AlertDialog.Builder(activity)
      .setMessage(report)
      .setPositiveButton("Share", (dialog, which) -> share(report))
      .setNegativeButton("Close", null)
      .show();
  }

  @Override
  public void close() {
    speech.shutdown();
  }
}
