package android.graphics;

import java.awt.image.BufferedImage;

/** Stands in for Android's. Like it, a hardware bitmap refuses to give its pixels. */
public final class Bitmap {
  public enum Config { ARGB_8888, HARDWARE }

  private final BufferedImage image;
  private final Config config;

  public Bitmap(BufferedImage image, Config config) {
    this.image = image;
    this.config = config;
  }

  public int getWidth() {
    return image.getWidth();
  }

  public int getHeight() {
    return image.getHeight();
  }

  public Config getConfig() {
    return config;
  }

  public Bitmap copy(Config config, boolean isMutable) {
    return new Bitmap(image, config);
  }

  public void recycle() {}

  public void getPixels(int[] pixels, int offset, int stride, int x, int y, int width, int height) {
    if (config == Config.HARDWARE) throw new IllegalStateException("pixel access is not supported on HARDWARE bitmaps");
    image.getRGB(x, y, width, height, pixels, offset, stride);
  }
}
