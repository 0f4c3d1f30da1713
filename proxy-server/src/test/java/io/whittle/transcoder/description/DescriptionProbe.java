package io.whittle.transcoder.description;

import io.whittle.config.DescriptionVersion;

/** Opens the description adapter to the fuzz targets, without its files. */
public final class DescriptionProbe {
  private DescriptionProbe() {}

  public static byte[] adapt(byte[] original, DescriptionVersion target, int maxDepth) {
    return DescriptionAdapter.adapt(original, target, maxDepth);
  }
}
