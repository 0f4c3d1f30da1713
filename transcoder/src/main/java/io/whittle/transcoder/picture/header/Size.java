package io.whittle.transcoder.picture.header;

/** Pixels across and down. */
public record Size(int width, int height) {
  public long pixels() {
    return (long) width * height;
  }

  public int shortSide() {
    return Math.min(width, height);
  }

  public int longSide() {
    return Math.max(width, height);
  }

  @Override
  public String toString() {
    return width + "x" + height;
  }
}
