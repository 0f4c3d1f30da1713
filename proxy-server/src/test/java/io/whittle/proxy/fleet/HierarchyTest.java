package io.whittle.proxy.fleet;

import static io.whittle.proxy.testing.RunningProxy.PHONE;
import static io.whittle.proxy.testing.RunningProxy.SAVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.http.Fields;
import io.whittle.proxy.device.Downstream;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A child under a Whittle parent, and under a cache that lies between the two. */
class HierarchyTest {
  private static final byte[] PHOTO = Samples.photo(1, 1600, 400);
  private static final Reply PICTURE =
      Reply.ok("image/jpeg", PHOTO).maxAge(60).field("ETag", "\"1\"").conditionals();

  @AutoClose static final RunningProxy parent = RunningProxy.start();
  @AutoClose static final RunningProxy child = under(parent.address().getPort());

  /** Plays an ordinary cache in front of the parent, which may answer with whatever it has. */
  @AutoClose static final ScriptedOrigin between = ScriptedOrigin.start();

  @AutoClose static final RunningProxy farChild = under(between.port());

  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();
  private final String url = origin.url("/" + UUID.randomUUID());

  private static RunningProxy under(int port) {
    return RunningProxy.start("parent: http://127.0.0.1:" + port);
  }

  @Test
  void onlyTheWantedVersionCrossesTheLink() {
    origin.otherwise(
        seen -> PICTURE.field("Content-Digest", "sha-256=:x:").field("Vary", "Origin"));
    double fetchedBefore = child.metric("whittle_fetched_bytes_total");

    Received miss = child.get(url, PHONE);
    Received repeat = child.get(url, PHONE);

    assertThat(miss.result("outcome")).isEqualTo("miss");
    assertThat(repeat.result("outcome")).isEqualTo("exact-hit");
    assertThat(child.metric("whittle_fetched_bytes_total") - fetchedBefore)
        .isEqualTo(miss.body().length);
    Received direct = parent.get(url, PHONE);
    assertThat(repeat.body())
        .isEqualTo(miss.body())
        .isEqualTo(direct.body())
        .hasSizeLessThan(PHOTO.length);
    for (String name :
        List.of("ETag", "Vary", "Content-Type", "Content-Digest", "Whittle-Version")) {
      assertThat(repeat.field(name)).as(name).isEqualTo(direct.field(name));
    }
    assertThat(child.stored(url).get(0).versions()).hasSize(1).doesNotContainKey("original");
    assertThat(origin.requests()).hasSize(1);
    assertThat(origin.lastRequest().fields().toString()).doesNotContain("Whittle-");
  }

  @Test
  void aHandedVersionIsASourceButNeverTheOriginal() {
    origin.otherwise(seen -> PICTURE);
    child.get(url, PHONE);

    Received saver = child.get(url, SAVER);
    Received untouched = child.get(url, RunningProxy.phone("Whittle-Profile", "original"));

    assertThat(saver.field("Whittle-Result"))
        .startsWith("outcome=transcode-hit")
        .contains("source=\"w1080-");
    assertThat(untouched.body()).isEqualTo(PHOTO);
    assertThat(untouched.field("ETag")).isEqualTo("\"1\"");
    assertThat(child.stored(url)).singleElement().matches(one -> one.versions().size() == 3);
    assertThat(origin.requests()).hasSize(1);
  }

  @Test
  void theOriginsTagRevalidatesAHandedVersionAndANewBodyDropsIt() {
    origin.otherwise(seen -> PICTURE);
    byte[] first = child.get(url, PHONE).body();

    expire();
    assertThat(child.get(url, PHONE).body()).isEqualTo(first);
    assertThat(origin.lastRequest().field("If-None-Match")).isEqualTo("\"1\"");

    origin.otherwise(seen -> Reply.ok("image/jpeg", Samples.photo(2, 1600, 400)).maxAge(60));
    expire();
    assertThat(child.get(url, PHONE).body()).isNotEqualTo(first);
  }

  @Test
  void whatMayNotBeStoredIsAdaptedAboveAndKeptNowhere() {
    origin.otherwise(
        seen ->
            Reply.ok("image/jpeg", PHOTO)
                .field("Cache-Control", "private")
                .field("Set-Cookie", "a=b"));

    Received answer = child.get(url, PHONE);

    assertThat(answer.result("outcome")).isEqualTo("pass");
    assertThat(answer.body()).hasSizeLessThan(PHOTO.length);
    assertThat(answer.field("Set-Cookie")).isEqualTo("a=b");
    assertThat(child.stored(url)).isEmpty();
  }

  @Test
  void aHerdOfMixedDevicesCausesOneFetchAndEachGetsItsOwnVersion() {
    origin.otherwise(seen -> PICTURE);
    List<String[]> devices = List.of(PHONE, SAVER, new String[0]);
    List<RawClient> clients =
        IntStream.range(0, 12)
            .mapToObj(n -> child.connect().begin("GET", url, devices.get(n % 3)))
            .toList();

    for (int index = 0; index < clients.size(); index++) {
      try (RawClient client = clients.get(index)) {
        assertThat(client.read().result("version"))
            .contains(List.of("w1080", "w720", "original").get(index % 3));
      }
    }
    assertThat(origin.requests()).hasSize(1);
  }

  @Test
  void aClientCannotMintVersionsByPosingAsAChild() {
    origin.otherwise(seen -> PICTURE);

    Received odd =
        parent.get(url, "Whittle-Profile", Downstream.asking("picture-w777-s960-j-keep"));

    assertThat(odd.body()).isEqualTo(PHOTO);
  }

  @Test
  void anAdaptedBodyFromACacheInBetweenIsAskedForAgain() {
    origin.otherwise(seen -> PICTURE);
    Reply forAPhone = replay(parent.get(url, PHONE));
    between.otherwise(
        seen ->
            seen.fields().lists("Cache-Control", "no-cache")
                ? replay(parent.get(url, "Whittle-Profile", seen.field("Whittle-Profile")))
                : forAPhone);

    assertThat(farChild.get(url).body()).isEqualTo(PHOTO);
  }

  @Test
  void anAdaptedBodyThatKeepsComingIsAnErrorAndIsNotStored() {
    origin.otherwise(seen -> PICTURE);
    Reply forAPhone = replay(parent.get(url, PHONE));
    between.otherwise(seen -> forAPhone);

    Received answer = farChild.get(url, PHONE);

    assertThat(answer.status()).isEqualTo(502);
    assertThat(answer.text()).contains("adapted body");
    assertThat(farChild.stored(url)).isEmpty();
  }

  @Test
  void aVersionThatIsCutOffIsReplacedByTheOriginal() {
    origin.otherwise(seen -> PICTURE);
    between.otherwise(
        seen -> {
          Received answer = parent.get(url, "Whittle-Profile", seen.field("Whittle-Profile"));
          return answer.field("Whittle-Version") == null
              ? replay(answer)
              : replay(answer).cutAt(500);
        });

    Received answer = farChild.get(url, PHONE);

    assertThat(answer.complete()).isTrue();
    assertThat(answer.field("Whittle-Result")).contains("version=\"w1080-", "source=\"original\"");
  }

  private static Reply replay(Received answer) {
    Fields fields = answer.fields().endToEnd().without("Content-Length");
    Reply reply = Reply.status(answer.status()).body(answer.body());
    for (int line = 0; line < fields.size(); line++) {
      reply = reply.field(fields.name(line), fields.value(line));
    }
    return reply;
  }

  private static void expire() {
    List.of(parent, child).forEach(proxy -> proxy.clock().advance(Duration.ofSeconds(61)));
  }
}
