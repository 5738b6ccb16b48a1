package devnet;

import android.content.res.AssetFileDescriptor;
import android.content.res.AssetManager;
import android.graphics.Bitmap;
import devnet.reading.FoundLine;
import devnet.reading.Model;
import devnet.reading.Reader;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads words, lines and pages of handwriting and print, with the models in the app's assets. Call it off the main
 * thread. Calls from several threads take turns. A cancelled call throws a {@code CancellationException}.
 */
public final class PageReader implements AutoCloseable {

  private final List<LiteNetwork> networks = new ArrayList<>();
  private final Reader reader;

  public PageReader(AssetManager assets) throws IOException {
    this(assets, "model.tflite");
  }

  /** For an app that has a character model too, and so keeps this one under another name. */
  public PageReader(AssetManager assets, String model) throws IOException {
    ByteBuffer lines = mapped(assets, model);
    ByteBuffer detector = mapped(assets, "devnet/detector.tflite");
    ByteBuffer normaliser = mapped(assets, "devnet/normaliser.tflite");
    try {
      reader = new Reader(
        new Model(detector, network(detector)),
        new Model(lines, network(lines)),
        network(normaliser),
        mapped(assets, "devnet/language.bin")
      );
    } catch (IllegalArgumentException | IndexOutOfBoundsException error) {
      throw new IOException(model + " and the assets in devnet/ cannot be used: " + error.getMessage(), error);
    }
  }

  private LiteNetwork network(ByteBuffer model) {
    LiteNetwork network = new LiteNetwork(model);
    networks.add(network);
    return network;
  }

  /** A file that the app's build has compressed cannot be mapped, so it is read into memory. */
  private static ByteBuffer mapped(AssetManager assets, String name) throws IOException {
    try (
      AssetFileDescriptor file = assets.openFd(name);
      FileInputStream stream = new FileInputStream(file.getFileDescriptor())
    ) {
      return stream.getChannel().map(FileChannel.MapMode.READ_ONLY, file.getStartOffset(), file.getLength());
    } catch (FileNotFoundException compressedOrMissing) {
      try {
        return Assets.direct(Assets.read(assets, name));
      } catch (FileNotFoundException missing) {
        throw new IOException(
          "the assets lack " + name + ": `devnet export text-base --android DIR` writes it",
          missing
        );
      }
    }
  }

  /** The writing may lie at any angle. {@link Photos#open} gives a bitmap for a photo. */
  public Page read(Bitmap bitmap) {
    return read(bitmap, new ReadOptions());
  }

  public Page read(Bitmap bitmap, ReadOptions options) {
    return reader.read(Photos.greyOf(bitmap), options);
  }

  /** In reading order, with no text yet. {@link ReadOptions#lines} takes them. */
  public List<FoundLine> findLines(Bitmap bitmap) {
    return findLines(bitmap, new ReadOptions());
  }

  public List<FoundLine> findLines(Bitmap bitmap, ReadOptions options) {
    return reader.findLines(Photos.greyOf(bitmap), options);
  }

  /** Candidates for the one word in the bitmap, best first. */
  public List<Alternative> suggest(Bitmap bitmap, int top) {
    return suggest(bitmap, top, new ReadOptions());
  }

  public List<Alternative> suggest(Bitmap bitmap, int top, ReadOptions options) {
    return reader.suggest(Photos.greyOf(bitmap), top, options);
  }

  /** A call that is still running ends with an {@code IllegalStateException}. */
  @Override
  public void close() {
    networks.forEach(LiteNetwork::close);
  }
}
