package io.whittle.proxy.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a test class that leaked a Netty buffer. JUnit applies it to every class. */
public final class LeakCheck implements AfterAllCallback {
  private static final Queue<String> LEAKS = new ConcurrentLinkedQueue<>();

  static {
    ByteBufUtil.setLeakListener((type, records) -> LEAKS.add(type + records));
  }

  @Override
  public void afterAll(ExtensionContext context) throws InterruptedException {
    assertThat(collect()).as("leaked buffers").isEmpty();
  }

  /** Netty notices a leak at the first allocation after the buffer was collected. */
  static List<String> collect() throws InterruptedException {
    // References are queued batch by batch, so the second marker follows all of the first batch.
    collectGarbage();
    collectGarbage();
    ByteBufAllocator.DEFAULT.directBuffer(1).release();
    List<String> found = List.copyOf(LEAKS);
    LEAKS.clear();
    return found;
  }

  private static void collectGarbage() throws InterruptedException {
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    Reference<Object> marker = new PhantomReference<>(new Object(), queue);
    try {
      System.gc();
      queue.remove(5000);
    } finally {
      Reference.reachabilityFence(marker);
    }
  }
}
