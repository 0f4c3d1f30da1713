package io.whittle.config;

/** What a body is, as far as adaptation cares. Stored records hold these names. */
public enum MediaKind {
  PICTURE,
  /** A container that may hold video. One that turns out to hold only sound is adapted as sound. */
  VIDEO,
  SOUND,
  /** An HLS master playlist, a DASH manifest or an MPEG-21 DIDL document. */
  DESCRIPTION,
  /** Text that the origin sent uncompressed. */
  TEXT,
  OTHER
}
