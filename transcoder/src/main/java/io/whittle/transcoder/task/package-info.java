/** What a worker hands to the code for one kind of media, and what it expects back. */
@NullMarked
package io.whittle.transcoder.task;

import org.jspecify.annotations.NullMarked;
