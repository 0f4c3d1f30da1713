/** Makes a version of a media file. Knows files and versions, and nothing of HTTP. */
@NullMarked
package io.whittle.transcoder;

import org.jspecify.annotations.NullMarked;
