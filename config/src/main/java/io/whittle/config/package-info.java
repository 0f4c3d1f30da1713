/** Typed settings, and the vocabulary that every module shares: profiles, versions, reasons. */
@NullMarked
package io.whittle.config;

import org.jspecify.annotations.NullMarked;
