package devnet.demo;

import android.content.Context;
import android.text.Annotation;
import android.text.Editable;
import android.text.InputType;
import android.text.Spanned;
import android.text.style.BackgroundColorSpan;
import android.view.Gravity;
import android.widget.EditText;
import devnet.Alternative;
import devnet.Line;
import devnet.Page;
import devnet.Word;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The text, which can be edited. Its marks and alternatives are spans, which Android saves with it. */
final class Transcript extends EditText {

  private static final String READINGS = "readings";
  private static final int UNSURE_COLOUR = 0x99b8860b;

  private final BiConsumer<List<String>, Consumer<String>> offer;

  /** {@code offer} is given the readings of the word at the caret, and what to do with the chosen one. */
  Transcript(Context context, BiConsumer<List<String>, Consumer<String>> offer) {
    super(context);
    this.offer = offer;
    setId(android.R.id.edit); // A view with an id keeps its text when the activity is made again.
    setHint("The text appears here.");
    setTextSize(22);
    setGravity(Gravity.TOP);
    setInputType(
      InputType.TYPE_CLASS_TEXT | InputType.TYPE_TEXT_FLAG_MULTI_LINE | InputType.TYPE_TEXT_FLAG_NO_SUGGESTIONS
    );
  }

  /** After what is there, so that nothing typed is lost. */
  void add(Page page) {
    for (Line line : page.lines) {
      if (length() > 0) append("\n");
      for (Word word : line.words) {
        add(word.text);
        StringBuilder readings = new StringBuilder(word.text);
        for (Alternative each : word.alternatives) readings.append('\n').append(each.text);
        markLastWord(word, new Annotation(READINGS, readings.toString()));
        if (word.unsure) markLastWord(word, new BackgroundColorSpan(UNSURE_COLOUR));
      }
    }
  }

  void add(String word) {
    append(length() == 0 || Character.isWhitespace(getText().charAt(length() - 1)) ? word : " " + word);
  }

  private void markLastWord(Word word, Object span) {
    getText().setSpan(span, length() - word.text.length(), length(), Spanned.SPAN_EXCLUSIVE_EXCLUSIVE);
  }

  @Override
  protected void onSelectionChanged(int start, int end) {
    super.onSelectionChanged(start, end);
    if (offer == null) return; // The constructor of EditText calls this too.
    offer.accept(Collections.emptyList(), chosen -> {});
    for (Annotation word : getText().getSpans(start, end, Annotation.class)) {
      if (word.getKey().equals(READINGS)) offer.accept(Arrays.asList(word.getValue().split("\n")), chosen ->
        replace(word, chosen)
      );
    }
  }

  private void replace(Annotation word, String chosen) {
    Editable text = getText();
    int start = text.getSpanStart(word);
    int end = text.getSpanEnd(word);
    if (start < 0) return;
    for (Object mark : text.getSpans(start, end, BackgroundColorSpan.class)) text.removeSpan(mark);
    text.replace(start, end, chosen);
    text.setSpan(word, start, start + chosen.length(), Spanned.SPAN_EXCLUSIVE_EXCLUSIVE);
  }
}
