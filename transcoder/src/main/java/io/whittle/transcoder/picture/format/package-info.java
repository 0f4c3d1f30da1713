/** The formats that pictures are written in: their encoders, and the files around the pixels. */
@NullMarked
package io.whittle.transcoder.picture.format;

import org.jspecify.annotations.NullMarked;
