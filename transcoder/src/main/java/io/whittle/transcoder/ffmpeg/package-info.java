/**
 * Small owners of FFmpeg's handles, for use inside a worker only. Whoever makes or is returned one
 * closes it. A failed call throws a {@link io.whittle.transcoder.task.Refusal}.
 */
@NullMarked
package io.whittle.transcoder.ffmpeg;

import org.jspecify.annotations.NullMarked;
