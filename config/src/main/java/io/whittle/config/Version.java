package io.whittle.config;

import java.util.Optional;

/**
 * What a client wants of a resource. It follows from the request alone, so a hit needs no look at
 * the media; what the transcoder really made of it is described separately.
 */
public sealed interface Version
    permits Version.Original,
        PictureVersion,
        VideoVersion,
        SoundVersion,
        DescriptionVersion,
        TextVersion {
  Version ORIGINAL = new Original();

  /**
   * Names this version in stored records, in plans and toward a parent. Equal versions have equal
   * keys, made of lower-case letters, digits, dots and hyphens. A stored key must always parse.
   */
  String key();

  /** The inverse of {@link #key}. */
  static Optional<Version> parse(String key) {
    if (key.equals(ORIGINAL.key())) {
      return Optional.of(ORIGINAL);
    }
    return Optional.<Version>empty()
        .or(() -> PictureVersion.parse(key))
        .or(() -> VideoVersion.parse(key))
        .or(() -> SoundVersion.parse(key))
        .or(() -> DescriptionVersion.parse(key))
        .or(() -> TextVersion.parse(key));
  }

  /** The origin's bytes, untouched. */
  record Original() implements Version {
    @Override
    public String key() {
      return "original";
    }
  }
}
