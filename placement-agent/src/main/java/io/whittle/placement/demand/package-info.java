/**
 * What clients ask for: counted cheaply, kept in bounded memory, and projected onto all devices.
 */
@NullMarked
package io.whittle.placement.demand;

import org.jspecify.annotations.NullMarked;
