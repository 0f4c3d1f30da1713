package io.whittle.proxy.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufAllocator;
import org.junit.jupiter.api.Test;

class LeakCheckTest {
  @Test
  void noticesABufferThatWasNeverReleased() throws InterruptedException {
    ByteBufAllocator.DEFAULT.directBuffer(1).touch("leaked on purpose");

    assertThat(LeakCheck.collect()).singleElement().asString().contains("leaked on purpose");
  }
}
