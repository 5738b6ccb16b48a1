package devnet.reading;

/** A grey picture, row by row, from 0 for black to 255 for white. */
public final class Grey {

  public final int width;
  public final int height;
  public final byte[] data;

  public Grey(int width, int height, byte[] data) {
    if (width < 0 || height < 0 || data.length != (long) width * height) {
      throw new IllegalArgumentException(data.length + " pixels are not " + width + " by " + height);
    }
    this.width = width;
    this.height = height;
    this.data = data;
  }

  Grey(int width, int height) {
    this(width, height, new byte[width * height]);
  }

  int at(int x, int y) {
    return data[y * width + x] & 255;
  }

  void set(int x, int y, int value) {
    data[y * width + x] = (byte) value;
  }
}
