/** The child process that runs jobs, and the messages that it exchanges with its parent. */
@NullMarked
package io.whittle.transcoder.worker;

import org.jspecify.annotations.NullMarked;
