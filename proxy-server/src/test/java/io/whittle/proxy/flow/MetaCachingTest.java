package io.whittle.proxy.flow;

import static io.whittle.proxy.testing.RunningProxy.PHONE;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.store.StoredVersion;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** amtrac in the running proxy, with real analyses and measured costs. */
class MetaCachingTest {
  private static final String[] WEBP_PHONE = {
    PHONE[0], PHONE[1], "Accept", "image/webp,image/*", "Whittle-Profile", "minimal"
  };
  private static final Reply PICTURE =
      Reply.ok("image/jpeg", Samples.photo(1, 640, 480)).maxAge(60);

  @AutoClose static final RunningProxy proxy = RunningProxy.start(settings("amtrac", 1 << 26));

  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start().otherwise(seen -> PICTURE);

  private final String url = origin.url("/p");

  /**
   * A worker's first job is mostly the loading of classes, which would hide what analysis costs.
   */
  @BeforeEach
  void warmUp() {
    proxy.get(origin.url("/first"), WEBP_PHONE);
    proxy.whittle().purge(origin.url("/"), true).join();
  }

  @AfterEach
  void emptyTheCache() {
    proxy.whittle().purge(origin.url("/"), true).join();
    proxy.reload(settings("amtrac", 1 << 26));
  }

  @Test
  void metadataComesFirstSurvivesARestartAndGivesTheSamePicture() {
    Received miss = proxy.get(url, WEBP_PHONE);
    assertThat(adapted(url).full()).isFalse();
    assertThat(adapted(url).analysis()).isNotBlank();

    proxy.restart();
    assertThat(proxy.metric("whittle_version_metadata_entries")).isEqualTo(1);
    assertThat(proxy.metric("whittle_version_alpha{version=\"picture-w480"))
        .isStrictlyBetween(0.0, 0.5);
    assertThat(proxy.metric("whittle_version_beta{version=\"picture-w480"))
        .isStrictlyBetween(0.0, 0.9);

    Received second = proxy.get(url, WEBP_PHONE);
    Received third = proxy.get(url, WEBP_PHONE);
    assertThat(List.of(miss, second, third))
        .allSatisfy(one -> assertThat(one.body()).isEqualTo(miss.body()))
        .extracting(one -> one.result("outcome"))
        .containsExactly("miss", "meta-hit", "exact-hit");
    assertThat(proxy.metric("whittle_promotions_total")).isEqualTo(1);
    assertThat(origin.requests("/p")).hasSize(1);
  }

  @Test
  void aVersionIsDemotedWhenSpaceIsShortAndPromotedWhenThereIsSome() {
    byte[] first = proxy.get(url, WEBP_PHONE).body();
    assertThat(outcome(url)).isEqualTo("meta-hit");
    proxy.whittle().store().setPinned(proxy.stored(url).get(0).id(), "original", true).join();

    proxy.reload(settings("amtrac", usedBytes() - 1));
    assertThat(adapted(url).full()).isFalse();
    assertThat(proxy.metric("whittle_demotions_total")).isEqualTo(1);
    assertThat(outcome(url)).isEqualTo("meta-hit");
    assertThat(adapted(url).full()).isFalse();

    proxy.reload(settings("amtrac", 1 << 26));
    assertThat(outcome(url)).isEqualTo("meta-hit");
    assertThat(proxy.get(url, WEBP_PHONE))
        .returns("exact-hit", hit -> hit.result("outcome"))
        .returns(first, Received::body);
  }

  @Test
  void metadataDiesWithAPurgeAndWithAChangedBody() {
    origin.route(
        "/p", PICTURE, PICTURE, Reply.ok("image/jpeg", Samples.photo(2, 640, 480)).maxAge(60));
    proxy.get(url, WEBP_PHONE);
    proxy.whittle().purge(url, false).join();
    assertThat(usedBytes()).isZero();

    assertThat(outcome(url)).isEqualTo("miss");
    assertThat(adapted(url).full()).as("metadata again, not a promotion").isFalse();
    proxy.clock().advance(Duration.ofMinutes(2));
    assertThat(outcome(url)).isEqualTo("miss");
    assertThat(adapted(url).full()).isFalse();
  }

  @Test
  void aChangeOfPolicyKeepsVersionsAndMetadata() {
    String other = origin.url("/other");
    assertThat(Stream.of(url, url, other).map(MetaCachingTest::outcome))
        .containsExactly("miss", "meta-hit", "miss");
    long used = usedBytes();

    for (String policy : List.of("lru", "benefit", "gdsf", "lfuda", "amtrac", "acc")) {
      proxy.reload(settings(policy, 1 << 26));
      assertThat(usedBytes()).as(policy).isEqualTo(used);
      assertThat(outcome(url)).as(policy).isEqualTo("exact-hit");
    }
    assertThat(Stream.of(other, other).map(MetaCachingTest::outcome))
        .containsExactly("meta-hit", "exact-hit");
  }

  private static String settings(String policy, long bytes) {
    return "{cache: {policy: " + policy + ", size: " + bytes + "B}, images: {layout: loose}}";
  }

  private static String outcome(String target) {
    return proxy.get(target, WEBP_PHONE).result("outcome");
  }

  private static long usedBytes() {
    return proxy.whittle().store().totals().join().usedBytes();
  }

  private static StoredVersion adapted(String target) {
    return proxy.stored(target).get(0).versions().values().stream()
        .filter(version -> !version.source().isEmpty())
        .findFirst()
        .orElseThrow();
  }
}
