package io.whittle.transcoder.picture.format;

import io.whittle.transcoder.picture.header.Size;
import org.jspecify.annotations.Nullable;

/**
 * All the metadata that is written. Nothing else of the source, such as its location, is kept.
 *
 * @param natural the size at which a browser is to lay the picture out
 * @param profile an ICC profile, or null for sRGB
 */
public record Tags(Size size, Size natural, byte @Nullable [] profile) {}
