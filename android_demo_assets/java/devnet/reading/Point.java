package devnet.reading;

/** A place or a direction in a picture, whose y runs down. It multiplies and divides as a complex number does. */
public final class Point {

  static final Point ZERO = new Point(0, 0);
  static final Point RIGHT = new Point(1, 0);

  public final double x;
  public final double y;

  public Point(double x, double y) {
    this.x = x;
    this.y = y;
  }

  double length() {
    return Math.sqrt(x * x + y * y);
  }

  double angle() {
    return Math.atan2(y, x);
  }

  Point unit() {
    return length() > 0 ? scaled(1 / length()) : RIGHT;
  }

  /** At half the angle, and of length 1. */
  Point halfTurn() {
    return new Point(Math.cos(angle() / 2), Math.sin(angle() / 2));
  }

  /** A quarter turn clockwise. */
  Point down() {
    return new Point(-y, x);
  }

  Point plus(Point other, double factor) {
    return new Point(x + factor * other.x, y + factor * other.y);
  }

  Point minus(Point other) {
    return plus(other, -1);
  }

  Point scaled(double factor) {
    return new Point(x * factor, y * factor);
  }

  /** Turned and scaled by the other. */
  Point times(Point other) {
    return new Point(x * other.x - y * other.y, x * other.y + y * other.x);
  }

  /** As seen along the other, in lengths of it. */
  Point over(Point other) {
    double square = other.x * other.x + other.y * other.y;
    return new Point((x * other.x + y * other.y) / square, (y * other.x - x * other.y) / square);
  }
}
