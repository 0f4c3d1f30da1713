/** The {@code whittle} command, with one class for each subcommand. */
@NullMarked
package io.whittle.proxy.cli;

import org.jspecify.annotations.NullMarked;
