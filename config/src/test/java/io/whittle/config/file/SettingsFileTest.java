package io.whittle.config.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.whittle.config.CacheSettings;
import io.whittle.config.Profile;
import io.whittle.config.Settings;
import io.whittle.config.value.HostPort;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsFileTest {
  private static final String CLEAN = "# Café\ncache:\n  size: 2GB\n  policy: lru\n";

  @TempDir Path folder;

  @Test
  void needsNoFile() {
    Settings settings = SettingsFile.load(null, Map.of());
    assertThat(settings.proxy().listen()).isEqualTo(new HostPort("127.0.0.1", 3128));
    assertThat(settings.cache().size().bytes()).isEqualTo(10L << 30);
    assertThat(settings.profiles().keySet())
        .containsExactly("original", "tablet", "phone", "saver", "minimal");
    assertThat(settings.profile("saver"))
        .isEqualTo(new Profile("saver", 720, 0.94, 360, 48, Profile.FirstView.STREAM, false));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsEveryUnicodeEncoding(String name) throws IOException {
    Settings clean = SettingsFile.parse(CLEAN);
    assertThat(load(CLEAN.getBytes(Charset.forName(name)))).isEqualTo(clean);
    assertThat(load(("\ufeff" + CLEAN).getBytes(Charset.forName(name)))).isEqualTo(clean);
  }

  @Test
  void takesALegacyCodePageInACommentButNotInAValue() throws IOException {
    assertThat(load(CLEAN.getBytes(ISO_8859_1))).isEqualTo(SettingsFile.parse(CLEAN));
    assertThatThrownBy(() -> load("cache:\n  dir: café".getBytes(ISO_8859_1)))
        .hasMessageContaining("whittle.yaml:2: cache.dir: the text is not UTF-8");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cache:\r\n  size: 2GB\r\n  policy: lru\r\n",
        "cache:\r  size: 2GB\r  policy: lru",
        "Cache:\n  SIZE: 2 gb\n  Policy: LRU  \n",
        "---\ncache: {size: \"2048 MiB\", policy: 'lru'}\n...\n",
        "cache:\n\u00a0\u00a0size:\u00a02g\n  policy: lru\nimages:\nrules:\n"
      })
  void readsWhatPeopleType(String yaml) {
    assertThat(SettingsFile.parse(yaml)).isEqualTo(SettingsFile.parse(CLEAN));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n\n", "# nothing\n", "---\n", "\ufeff", "{}"})
  void anEmptyFileMeansTheDefaults(String yaml) throws IOException {
    assertThat(load(yaml.getBytes(UTF_8))).isEqualTo(SettingsFile.parse(""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          cache:|  szie: 1GB => :2: cache.szie: unknown key; did you mean cache.size?
          cahce:|  size: 1GB => :1: cahce: unknown key; did you mean cache?
          cache:|policy: lru => :2: policy: unknown key; did you mean cache.policy?
          cache:|  size: 1GB|  Size: 2GB => :3: cache.size: this key is repeated; it is first set at
          cache:|  size: 10 => :2: cache.size: "10" has no unit
          cache:|  size: 1,5GB => with no comma
          cache:|  size: 10 parsecs => unknown unit
          cache:|  size: 99999999999TB => too large
          cache:|  size:1GB => :1: cache: expected keys here
          cache:|  size: [1GB] => cache.size: expected one value
          cache:|  policy: lur => did you mean lru?
          cache:|\tsize: 1GB => :2: a tab is used here
          cache: {acc: {weight: 2}} => cache.acc.weight: must be at most 1
          placement: {interval: 60} => placement.interval: "60" has no unit
          tls:|  intercept:|    - *.example.com => :3: a value that starts with * needs quotes
          proxy: {listen: 3128} => is not a host and a port
          proxy: {listen: “127.0.0.1:1”} => curly quotes
          access:|  clients:|    - ::1|    - 10.0.0.0/33 => :4: access.clients[1]:
          access: {clients: [localhost]} => is not an address
          sites:|  - listen: 127.0.0.1:80 => :2: sites[0].origin: this key is required
          rules:|  - hosts: a.example|    profile: tiny => :3: rules[0].profile: no profile is named
          rules: [{hosts: a.example}] => rules[0]: a rule needs either an action or a profile
          parent: host:3128 => parent: expected a URL
          proxy: {listen: '0.0.0.0:1'}|access:|  clients: 0.0.0.0/0 => :3: access.clients: anyone
          a: &a [*a] => an alias contains itself
          cache: {}|---|cache: {} => a second YAML document
          """)
  void namesThePlaceAndTheCause(String yaml, String message) {
    assertThatThrownBy(() -> load(yaml.replace('|', '\n').getBytes(UTF_8)))
        .isInstanceOf(SettingsException.class)
        .hasMessageStartingWith(folder.resolve("whittle.yaml").toString())
        .hasMessageContaining(message);
  }

  @Test
  void theEnvironmentOverridesTheFile() {
    Settings settings =
        SettingsFile.parse(
            CLEAN,
            Map.of(
                "WHITTLE_CACHE_SIZE", "3 gb",
                "WHITTLE_CACHE_POLICY", "",
                "WHITTLE_CACHE_ACC_AGING", "off",
                "WHITTLE_PROXY_LISTEN", "[::1]:1",
                "WHITTLE_PARENT", "http://parent.example:3128",
                "WHITTLE_ACCESS_CONNECT_PORTS", "443, 8443",
                "WHITTLE_PROFILES_PHONE_PICTURE_WIDTH", "900",
                "WHITTLE_MEDIA", "no key of that name"));
    assertThat(settings.cache().size()).hasToString("3GB");
    assertThat(settings.cache().policy()).isEqualTo(CacheSettings.PolicyName.LRU);
    assertThat(settings.cache().acc().aging()).isFalse();
    assertThat(settings.proxy().listen()).isEqualTo(new HostPort("::1", 1));
    assertThat(settings.parent()).hasPort(3128);
    assertThat(settings.access().connectPorts()).containsExactly(443, 8443);
    assertThat(settings.profile("phone").pictureWidth()).isEqualTo(900);
  }

  @Test
  void aBadOverrideNamesItsVariable() {
    assertThatThrownBy(() -> SettingsFile.parse("", Map.of("WHITTLE_CACHE_SIZE", "2")))
        .hasMessageStartingWith("WHITTLE_CACHE_SIZE: cache.size: \"2\" has no unit");
  }

  @Test
  void profilesAreMergedOverTheBuiltInOnes() {
    Settings settings =
        SettingsFile.parse("profiles: {saver: {picture_width: 600}, Radio: {keyframes: yes}}");
    assertThat(settings.profile("saver").pictureWidth()).isEqualTo(600);
    assertThat(settings.profile("saver").ssim()).isEqualTo(0.94);
    assertThat(settings.profile("radio").keyframes()).isTrue();
    assertThat(settings.profiles()).hasSize(6);
  }

  @Test
  void pathsStartBesideTheFile() throws IOException {
    assertThat(load("cache: {dir: store}".getBytes(UTF_8)).cache().dir())
        .isEqualTo(folder.resolve("store"));
  }

  @Test
  void theDefaultCacheIsSomewhereThatTheUserCanWrite() {
    Function<Map<String, String>, Path> dir = env -> SettingsFile.parse("", env).cache().dir();
    assertThat(dir.apply(Map.of("HOME", folder.toString())))
        .isEqualTo(folder.resolve(".cache/whittle"));
    assertThat(dir.apply(Map.of("XDG_CACHE_HOME", "/x"))).isEqualTo(Path.of("/x/whittle"));
    assertThat(dir.apply(Map.of("HOME", folder.resolve("none").toString())))
        .hasParentRaw(Path.of(System.getProperty("java.io.tmpdir")));
  }

  @Test
  void secretsAreNotPrinted() {
    String yaml = "{admin: {token: sesame}, fleet: {node: a, redis: 'redis://:sesame@host'}}";
    assertThat(SettingsText.of(SettingsFile.parse(yaml)))
        .doesNotContain("sesame")
        .contains("redis://(hidden)@host");
  }

  @Test
  void aReloadKeepsWhatNeedsARestart() {
    Settings running = SettingsFile.parse("");
    SettingsChange change =
        SettingsChange.between(running, SettingsFile.parse("cache: {size: 1GB, dir: /elsewhere}"));
    assertThat(change.inForce()).isEqualTo(SettingsFile.parse("cache: {size: 1GB}"));
    assertThat(change.summary())
        .isEqualTo("Applied cache.size. A restart is needed for cache.dir.");
  }

  @Test
  void aReloadCannotOpenAListenerThatOnlyARestartWouldClose() {
    Settings running = SettingsFile.parse("proxy: {listen: '0.0.0.0:1'}");
    Settings wanted = SettingsFile.parse("access: {clients: 0.0.0.0/0}");
    assertThatThrownBy(() -> SettingsChange.between(running, wanted))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("access.open-proxy");
  }

  private Settings load(byte[] bytes) throws IOException {
    return SettingsFile.load(Files.write(folder.resolve("whittle.yaml"), bytes), Map.of());
  }
}
