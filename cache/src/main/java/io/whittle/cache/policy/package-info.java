/**
 * Admission and eviction. It sees keys and numbers, names victims and does no I/O, so the store and
 * the simulator drive the same {@link io.whittle.cache.policy.Ledger}.
 */
@NullMarked
package io.whittle.cache.policy;

import org.jspecify.annotations.NullMarked;
