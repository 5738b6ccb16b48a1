package devnet;

import android.content.ContentResolver;
import android.graphics.Bitmap;
import android.graphics.BitmapFactory;
import android.graphics.Matrix;
import android.media.ExifInterface;
import android.net.Uri;
import devnet.reading.Grey;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;

/** From a photo to a bitmap, and from a bitmap to the reader's grey pixels. */
public final class Photos {

  private static final long MOST_PIXELS = 26_000_000;
  /** For each EXIF orientation, from 0 for none: degrees clockwise, and 1 if it is then mirrored. */
  private static final int[][] TURNS = {
    { 0, 0 },
    { 0, 0 },
    { 0, 1 },
    { 180, 0 },
    { 180, 1 },
    { 90, 1 },
    { 90, 0 },
    { 270, 1 },
    { 270, 0 },
  };

  private Photos() {}

  /** Upright, as its EXIF tag says. One of over 26 megapixels is halved until it has fewer. */
  public static Bitmap open(ContentResolver resolver, Uri photo) throws IOException {
    BitmapFactory.Options options = new BitmapFactory.Options();
    options.inJustDecodeBounds = true;
    decode(resolver, photo, options);
    options.inJustDecodeBounds = false;
    options.inSampleSize = 1;
    for (
      long pixels = (long) options.outWidth * options.outHeight;
      pixels > MOST_PIXELS;
      pixels /= 4
    ) options.inSampleSize *= 2;
    Bitmap bitmap = decode(resolver, photo, options);
    if (bitmap == null) throw new IOException(
      photo.getLastPathSegment() + " is not a picture that this phone can open"
    );
    int[] turn = TURNS[orientationOf(resolver, photo)];
    if (turn[0] == 0 && turn[1] == 0) return bitmap;
    Matrix matrix = new Matrix();
    matrix.postRotate(turn[0]);
    matrix.postScale(1 - 2 * turn[1], 1);
    Bitmap upright = Bitmap.createBitmap(bitmap, 0, 0, bitmap.getWidth(), bitmap.getHeight(), matrix, false);
    bitmap.recycle();
    return upright;
  }

  private static InputStream streamOf(ContentResolver resolver, Uri photo) throws IOException {
    InputStream stream = resolver.openInputStream(photo);
    if (stream == null) throw new FileNotFoundException(
      "the app that holds " + photo.getLastPathSegment() + " has stopped"
    );
    return stream;
  }

  private static Bitmap decode(ContentResolver resolver, Uri photo, BitmapFactory.Options options) throws IOException {
    try (InputStream stream = streamOf(resolver, photo)) {
      return BitmapFactory.decodeStream(stream, null, options);
    }
  }

  private static int orientationOf(ContentResolver resolver, Uri photo) {
    try (InputStream stream = streamOf(resolver, photo)) {
      int orientation = new ExifInterface(stream).getAttributeInt(ExifInterface.TAG_ORIENTATION, 0);
      return orientation > 0 && orientation < TURNS.length ? orientation : 0;
    } catch (IOException noTags) {
      return 0; // The reader finds which way is up by itself.
    }
  }

  /** Row by row, so that a photo's colours are never held twice. */
  static Grey greyOf(Bitmap bitmap) {
    // A hardware bitmap's pixels cannot be read, and a copy's can. Older Android has no constant for that kind.
    if ("HARDWARE".equals(String.valueOf(bitmap.getConfig()))) {
      Bitmap copy = bitmap.copy(Bitmap.Config.ARGB_8888, false);
      Grey grey = greyOf(copy);
      copy.recycle();
      return grey;
    }
    int width = bitmap.getWidth();
    byte[] greys = new byte[width * bitmap.getHeight()];
    int[] row = new int[width];
    for (int y = 0; y < bitmap.getHeight(); y++) {
      bitmap.getPixels(row, 0, width, 0, y, width, 1);
      for (int x = 0; x < width; x++) {
        // What goes behind a transparent pixel depends on all the others.
        if (row[x] >>> 24 < 255) return new Grey(width, bitmap.getHeight(), Pixels.flatten(Assets.pixels(bitmap)));
        greys[y * width + x] = (byte) Pixels.grey(row[x]);
      }
    }
    return new Grey(width, bitmap.getHeight(), greys);
  }
}
