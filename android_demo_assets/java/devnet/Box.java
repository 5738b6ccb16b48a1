package devnet;

/** A rectangle, in the picture's pixels. */
public final class Box {

  public final int x;
  public final int y;
  public final int width;
  public final int height;

  public Box(int x, int y, int width, int height) {
    this.x = x;
    this.y = y;
    this.width = width;
    this.height = height;
  }

  @Override
  public String toString() {
    return x + ", " + y + ", " + width + ", " + height;
  }
}
