package devnet.demo;

import android.content.res.AssetManager;
import android.graphics.Bitmap;
import devnet.Page;
import devnet.PageReader;
import devnet.ReadOptions;
import devnet.Recognizer;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Collectors;

/** The reader that suits the model in the assets, which is for pages or for single characters. */
final class Engine implements AutoCloseable {

  private static final int CANDIDATES = 5;

  final AssetManager assets;
  private final PageReader pages;
  private final Recognizer characters;

  Engine(AssetManager assets) throws IOException {
    this.assets = assets;
    try (InputStream labels = assets.open("labels.txt")) {
      boolean isForLines = labels.read() == '<'; // A line model's first label is <blank>.
      pages = isForLines ? new PageReader(assets) : null;
      characters = isForLines ? null : new Recognizer(assets);
    }
  }

  boolean readsPages() {
    return pages != null;
  }

  /** Null with a character model. */
  Page read(Bitmap bitmap) {
    return readsPages() ? pages.read(bitmap) : null;
  }

  List<String> suggest(Bitmap bitmap, String before) {
    return (
      readsPages()
        ? pages
            .suggest(bitmap, CANDIDATES, new ReadOptions().before(before))
            .stream()
            .map(each -> each.text)
        : characters
            .recognize(bitmap, CANDIDATES)
            .stream()
            .map(each -> each.text)
    ).collect(Collectors.toList());
  }

  @Override
  public void close() {
    if (readsPages()) pages.close();
    else characters.close();
  }
}
