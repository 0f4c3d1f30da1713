package io.whittle.proxy.placement;

/** One version of one resource in this node's store. */
record Copy(long storeId, String key) {}
