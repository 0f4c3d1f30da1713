package io.whittle.transcoder.picture.header;

/** What must be done to stored pixels to show them, in the order of EXIF's values 1 to 8. */
public enum Orientation {
  UPRIGHT,
  MIRROR,
  HALF_TURN,
  FLIP,
  TRANSPOSE,
  TURN_RIGHT,
  TRANSVERSE,
  TURN_LEFT;

  /** Browsers ignore a value that is out of range. */
  static Orientation ofExif(double value) {
    return value >= 1 && value <= values().length ? values()[(int) value - 1] : UPRIGHT;
  }

  /** The shown size of a stored one, and the other way round. */
  public Size turn(Size size) {
    return compareTo(TRANSPOSE) >= 0
        ? new Size(/* width= */ size.height(), /* height= */ size.width())
        : size;
  }
}
