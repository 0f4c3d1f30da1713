/** Playlists, manifests and MPEG-21 documents. Whatever is not dropped keeps its exact bytes. */
@NullMarked
package io.whittle.transcoder.description;

import org.jspecify.annotations.NullMarked;
