package io.whittle.proxy.flow;

import io.whittle.cache.store.Resource;
import io.whittle.cache.store.Store;
import io.whittle.config.MediaKind;
import io.whittle.config.Outcome;
import io.whittle.config.Settings;
import io.whittle.config.Version;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Upstream;
import io.whittle.transcoder.Result;
import io.whittle.transcoder.Transcoder;
import java.time.InstantSource;
import java.util.function.Function;
import java.util.function.Supplier;

/** What the flow works with. Settings are asked for at each use, so that a reload applies. */
public record Parts(
    Supplier<Settings> settings,
    InstantSource clock,
    Function<Request, Device> identify,
    Store store,
    Upstream upstream,
    Transcoder transcoder,
    Observer observer) {

  /** The longest body that is stored. */
  long largestStoredBytes() {
    Settings now = settings.get();
    return (long) (now.cache().size().bytes() * now.limits().objectShare());
  }

  /** Hears what the flow does, on any thread, and must not block. */
  public interface Observer {
    /** A client wanted this version of a stored resource, and the cache answered as it did. */
    void requested(Resource resource, Version wanted, Device device, Outcome outcome);

    /** A transcode ended, this long after it was asked for. */
    void transcoded(MediaKind kind, Result result, long wallNanos);
  }
}
