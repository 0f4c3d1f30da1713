/** The scalar types of the config file. Each has a {@code parse}, which reads what it prints. */
@NullMarked
package io.whittle.config.value;

import org.jspecify.annotations.NullMarked;
