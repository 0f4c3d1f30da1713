package io.whittle.proxy.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.config.value.HostPort;
import io.whittle.proxy.testing.Browser;
import io.whittle.proxy.testing.Programs;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Drives the dashboard and the set-up page as a person would, at a phone's width. */
class PagesInChromiumTest {
  private static final String MARKUP = "<img/src=x/onerror=alert(1)><i/id=injected>{{client}}";

  private static ScriptedOrigin origin;
  private static RunningProxy proxy;

  @BeforeAll
  static void start() {
    Reply photo = Reply.ok("image/jpeg", Samples.photo(1, 1200, 400)).maxAge(600);
    origin = ScriptedOrigin.start().otherwise(seen -> photo);
    proxy = RunningProxy.start("admin: {token: sesame}");
  }

  @AfterAll
  static void stop() throws IOException {
    proxy.close();
    origin.close();
  }

  @Test
  void theDashboardShowsTrafficAndVersionsAndPurges() {
    String url = origin.url("/" + MARKUP + ".jpg");
    proxy.get(url + "?key=secret", "User-Agent", "Mobile " + MARKUP);
    try (Browser browser = Browser.direct().screen(360, 740, 1)) {
      browser.open("http://" + HostPort.of(proxy.whittle().adminAddress()) + "/");
      waitFor(browser, "!document.querySelector('#sign-in').hidden");
      assertThat(text(browser, "body")).doesNotContain("onerror");
      browser.run("document.querySelector('#token').value = 'sesame'");
      click(browser, "#sign-in button");

      waitFor(browser, "document.querySelector('#requests').innerText.includes('onerror')");
      assertThat(text(browser, "#requests")).contains(url, "Mobile " + MARKUP, "miss");
      waitFor(browser, "document.querySelector('#saved').innerText.endsWith('KB')");
      assertThat(text(browser, "#shares")).contains("original", "picture-w1080");
      assertThat(browser.run("document.querySelectorAll('#chart i.miss').length").asInt())
          .isPositive();

      browser.run(
          "[...document.querySelectorAll('#requests button')]"
              + ".find(link => link.innerText.includes('onerror')).click()");
      waitFor(
          browser,
          "[...document.querySelectorAll('#versions img')].filter(i => i.naturalWidth).length == 2");
      assertThat(text(browser, "#versions"))
          .contains("original", "w1080-jpeg", "% of the original");
      assertThat(text(browser, "body")).doesNotContain("secret");
      assertFitsAndHasNoInjection(browser);

      click(browser, "#purge");
      waitFor(browser, "document.querySelector('#resource-note').innerText == 'Purged.'");
      assertThat(proxy.stored(url + "?key=secret")).isEmpty();
    }
  }

  @Test
  void theSetUpPageShowsTheDeviceAndChangesItsProfile() {
    String userAgent = Browser.ANDROID_PHONE + " " + MARKUP;
    try (Browser browser =
        Browser.through(proxy.address()).userAgent(userAgent).screen(360, 740, 1)) {
      browser.open("http://whittle.internal/");
      assertThat(text(browser, "#profile")).isEqualTo("phone");
      assertThat(text(browser, "#user-agent")).isEqualTo(userAgent);
      assertFitsAndHasNoInjection(browser);

      choose(browser, "/profile/minimal", "minimal");
      assertThat(proxy.get(origin.url("/chosen.jpg")).result("version")).contains("w480");
      choose(browser, "/profile", "phone");
      assertThat(proxy.get(origin.url("/chosen.jpg")).result("version")).contains("original");
    }
  }

  @Test
  void thePacFileRunsAsAScript() {
    String script = RawClient.fetch(proxy.address(), "/proxy.pac").text();
    String through = "PROXY " + HostPort.of(proxy.address());
    Programs.require("node");
    String decisions =
        Programs.run(
            "node",
            "-p",
            """
            const isPlainHostName = host => !host.includes('.');
            const dnsDomainIs = (host, domain) => host.endsWith(domain);
            %s
            ['whittle.internal', '10.example', '192.168.1.1', 'printer']
              .map(host => FindProxyForURL('', host)).join('|')
            """
                .formatted(script));
    assertThat(decisions.strip()).isEqualTo(through + "|" + through + "; DIRECT|DIRECT|DIRECT");
  }

  private static void choose(Browser browser, String action, String expected) {
    click(browser, "button[formaction=\"" + action + "\"]");
    waitFor(browser, "document.querySelector('#profile')?.innerText == '" + expected + "'");
    waitFor(browser, "document.readyState == 'complete'");
  }

  private static void assertFitsAndHasNoInjection(Browser browser) {
    assertThat(browser.run("document.querySelectorAll('#injected, [src^=x]').length").asInt())
        .isZero();
    assertThat(browser.run("document.documentElement.scrollWidth").asInt()).isEqualTo(360);
  }

  private static void click(Browser browser, String selector) {
    browser.run("document.querySelector('" + selector + "').click()");
  }

  private static String text(Browser browser, String selector) {
    return browser.run("document.querySelector('" + selector + "').innerText").asText();
  }

  /** A script that runs while the page is being replaced fails, and is tried again. */
  private static void waitFor(Browser browser, String condition) {
    await(condition)
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptions()
        .until(() -> browser.run(condition).asBoolean());
  }
}
