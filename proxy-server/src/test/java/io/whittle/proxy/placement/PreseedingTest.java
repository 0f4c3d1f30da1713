package io.whittle.proxy.placement;

import static io.whittle.proxy.testing.RunningProxy.PHONE;
import static io.whittle.proxy.testing.RunningProxy.SAVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The live loop on one node that sees both phones and data savers. */
class PreseedingTest {
  private static final String ON = "placement: {share: 0.5}";
  private static final byte[] PHOTO = Samples.photo(1, 1600, 400);
  private static final Reply PICTURE = Reply.ok("image/jpeg", PHOTO).maxAge(1_000_000);

  @AutoClose static final RunningProxy proxy = RunningProxy.start();
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start().otherwise(seen -> PICTURE);
  private final String popular = origin.url("/popular");

  @AfterEach
  void forgetThisOrigin() {
    proxy.whittle().purge(origin.url("/"), true).join();
    proxy.reload(ON);
    proxy.clock().advance(Duration.ofHours(2));
    plan();
  }

  @Test
  void theFirstSaverFindsItsVersionReady() {
    proxy.reload(ON);
    double usedBefore = proxy.metric("whittle_preseeded_versions_used_total");
    browse();

    plan();
    await().until(() -> held(popular).size() == 3);

    assertThat(proxy.get(popular, SAVER).result("outcome")).isEqualTo("exact-hit");
    proxy.get(popular, SAVER);
    assertThat(proxy.metric("whittle_preseeded_versions_used_total")).isEqualTo(usedBefore + 1);
    assertThat(origin.requests("/popular")).hasSize(1);
  }

  @Test
  void withTheAgentOffTheFirstSaverWaitsForATranscode() {
    proxy.reload("placement: {share: 0}");
    browse();

    proxy.clock().advance(Duration.ofMinutes(1));
    await().during(Duration.ofSeconds(1)).until(() -> proxy.whittle().plan().isEmpty());

    assertThat(proxy.get(popular, SAVER).result("outcome")).isEqualTo("transcode-hit");
  }

  @Test
  void aPlannedVersionOutlastsAFloodUntilItLeavesThePlan() {
    proxy.reload(ON + "\ncache: {size: 4MB, policy: lru}");
    origin.route(
        "/flood", Reply.ok("application/octet-stream", Samples.noise(1, 400_000)).maxAge(600));
    browse();
    plan();
    await().until(() -> held(popular).size() == 3);

    flood(0);
    assertThat(held(popular)).hasSize(2).doesNotContain("original");

    proxy.clock().advance(Duration.ofMinutes(30));
    plan();
    flood(100);
    assertThat(held(popular)).isEmpty();
  }

  @Test
  void fetchesAgainWithinTheCapButNeverWithCredentials() {
    proxy.reload("placement: {share: 0.5, hourly-fetch: " + (PHOTO.length * 3 / 2) + "B}");
    String personal = origin.url("/personal");
    String second = origin.url("/second");
    ask(personal, 9, RunningProxy.phone("Cookie", "session=1"));
    ask(popular, 6, RunningProxy.phone("Referer", "http://secret.test/"));
    ask(second, 3, PHONE);
    List.of(personal, popular, second).forEach(PreseedingTest::evict);

    plan();
    await().until(() -> held(popular).size() == 2);
    plan();
    await().during(Duration.ofMillis(500)).until(() -> origin.requests().size() == 4);

    assertThat(origin.lastRequest().path()).isEqualTo("/popular");
    assertThat(origin.lastRequest().field("Referer")).isNull();
  }

  @Test
  void aFetchThatCannotBeStoredIsNotRepeatedAndAPurgedPictureStaysAway() {
    proxy.reload(ON);
    String purged = origin.url("/purged");
    ask(purged, 6, PHONE);
    ask(popular, 3, PHONE);
    proxy.whittle().purge(purged, false).join();
    await().during(Duration.ofMillis(300)).until(() -> held(purged).isEmpty());
    evict(popular);
    origin.route("/popular", Reply.ok("image/jpeg", PHOTO).field("Cache-Control", "no-store"));

    plan();
    await().until(() -> origin.requests("/popular").size() == 2);
    plan();

    await().during(Duration.ofMillis(500)).until(() -> origin.requests().size() == 3);
  }

  /** Phones ask for the popular picture; savers only for another. */
  private void browse() {
    ask(popular, 5, PHONE);
    ask(origin.url("/other"), 3, SAVER);
  }

  private void flood(int first) {
    for (int page = first; page < first + 15; page++) {
      String url = origin.url("/flood?" + page);
      proxy.get(url);
      await().pollInterval(Duration.ofMillis(5)).until(() -> !proxy.stored(url).isEmpty());
    }
  }

  private static void ask(String url, int times, String[] device) {
    for (int time = 0; time < times; time++) {
      assertThat(proxy.get(url, device).status()).isEqualTo(200);
    }
  }

  private static void plan() {
    proxy.clock().advance(Duration.ofMinutes(1));
    long now = proxy.clock().millis();
    await()
        .until(() -> proxy.whittle().plan().filter(plan -> plan.madeAtMillis() == now).isPresent());
  }

  private static void evict(String url) {
    proxy.stored(url).forEach(resource -> proxy.whittle().store().remove(resource).join());
  }

  private static Set<String> held(String url) {
    return proxy.stored(url).stream()
        .flatMap(resource -> resource.versions().keySet().stream())
        .collect(Collectors.toSet());
  }
}
