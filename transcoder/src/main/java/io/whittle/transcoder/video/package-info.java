/**
 * Video, sound and keyframe summaries, inside a worker. Each track is a chain that is pulled from
 * its end (demuxer, decoder, filters, encoder) and reads the file by itself, so that memory stays
 * flat however the source is interleaved. Times are microseconds from the start of the file.
 */
@NullMarked
package io.whittle.transcoder.video;

import org.jspecify.annotations.NullMarked;
