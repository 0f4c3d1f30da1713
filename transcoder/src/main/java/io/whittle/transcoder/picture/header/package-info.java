/**
 * What a picture file says of itself, read in Java before any decoder sees it. A file that is cut
 * off, or that browsers would not all show alike, is refused here.
 */
@NullMarked
package io.whittle.transcoder.picture.header;

import org.jspecify.annotations.NullMarked;
