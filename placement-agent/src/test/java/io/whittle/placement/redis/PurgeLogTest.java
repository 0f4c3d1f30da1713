package io.whittle.placement.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PurgeLogTest {
  private static final Purge ONE = new Purge("http://example.test/a.jpg", false);
  private static final Purge MANY = new Purge("http://example.test/b/", true);

  @AutoClose private RedisServer server;
  @AutoClose private Redis redis;
  private final List<Purge> atEdge = new ArrayList<>();
  private final List<Purge> atParent = new ArrayList<>();
  private PurgeLog parent;

  @BeforeEach
  void start() throws IOException {
    server = new RedisServer();
    redis = new Redis(server.uri());
    parent = new PurgeLog(redis, "parent", atParent::add, 3);
  }

  @Test
  void aNodeThatRestartsGetsWhatItMissedAndNothingTwice() throws IOException {
    publish(ONE);
    edge().exchange(null);
    publish(MANY);

    edge().exchange(null);

    assertThat(atEdge).containsExactly(ONE, MANY);
    assertThat(atParent).isEmpty();
  }

  @Test
  void aPurgeWaitsForRedisToComeBack() throws IOException {
    PurgeLog edge = edge();
    publish(ONE);
    edge.exchange(null);
    server.kill();

    assertThatThrownBy(() -> publish(MANY)).isInstanceOf(RedisDown.class);
    assertThat(redis.isUp()).isFalse();
    server.start();
    parent.exchange(null);
    edge.exchange(null);

    assertThat(atEdge).containsExactly(ONE, MANY);
  }

  @Test
  void aChildPurgesAgainOnceItsParentHas() throws IOException {
    PurgeLog sibling = new PurgeLog(redis, "sibling", purge -> {});
    PurgeLog edge = edge();
    sibling.announce(ONE);
    sibling.exchange("parent");

    edge.exchange("parent");
    edge.exchange("parent");
    assertThat(atEdge).containsExactly(ONE);

    parent.exchange(null);
    edge.exchange("parent");
    edge.exchange("parent");
    assertThat(atParent).containsExactly(ONE);
    assertThat(atEdge).containsExactly(ONE, ONE);
  }

  @Test
  void aNodeThatMissedMoreThanTheLogKeepsDropsEverything() throws IOException {
    PurgeLog edge = edge();
    publish(ONE);
    edge.exchange(null);
    for (int count = 0; count < 4; count++) {
      publish(MANY);
    }

    edge.exchange(null);

    assertThat(atEdge).containsOnlyOnce(Purge.EVERYTHING);
    assertThat(atParent).isEmpty();
  }

  private PurgeLog edge() {
    return new PurgeLog(redis, "edge", atEdge::add, 3);
  }

  private void publish(Purge purge) throws RedisDown {
    parent.announce(purge);
    parent.exchange(null);
  }
}
