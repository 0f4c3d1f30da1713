package io.whittle.proxy.listener;

import io.whittle.config.LimitSettings;
import io.whittle.config.Settings;
import io.whittle.proxy.message.Journal;
import io.whittle.proxy.net.Via;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** What every client connection works with. */
record Services(
    Supplier<Settings> settings,
    Dispatcher dispatcher,
    Journal journal,
    Via via,
    InstantSource clock,
    AtomicBoolean stopping) {

  LimitSettings limits() {
    return settings.get().limits();
  }
}
