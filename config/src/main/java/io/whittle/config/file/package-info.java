/** Reads settings from YAML and the environment, and writes them out again for people. */
@NullMarked
package io.whittle.config.file;

import org.jspecify.annotations.NullMarked;
