package io.whittle.proxy.flow;

import static io.whittle.proxy.testing.RunningProxy.phone;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import io.whittle.proxy.testing.TestAuthority;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HintsTest {
  @Test
  void interceptedPagesAskForHintsThatOriginsSeeOnlyIfTheyAskedToo(@TempDir Path folder)
      throws IOException {
    TestAuthority whittle = TestAuthority.create(folder.resolve("whittle"));
    TestAuthority web = TestAuthority.create(folder.resolve("web"));
    try (ScriptedOrigin origin = ScriptedOrigin.startTls(web.serverContext("origin.test"));
        RunningProxy proxy =
            RunningProxy.start(
                """
                access: {connect-ports: [%d]}
                tls: {intercept: [origin.test], accept-ch: true, ca-dir: "%s", trust: ["%s"]}
                """
                    .formatted(origin.port(), whittle.folder(), web.pem()));
        RawClient client = proxy.connect()) {
      origin.route("/", Reply.ok("text/html", new byte[1]).field("Accept-CH", "ECT"));
      origin.route("/photo", Reply.ok("image/jpeg", Samples.photo(1, 1200, 800)));
      String host = "origin.test:" + origin.port();
      client.tunnel(host);
      client.startTls(whittle.clientContext(), "origin.test");

      Received page = client.get("/", phone("Host", host));
      Received photo =
          client.get("/photo", phone("Host", host, "Sec-CH-Width", "300", "ECT", "4g"));

      assertThat(page.field("Accept-CH")).startsWith("ECT, ").contains("Sec-CH-Width");
      assertThat(photo.field("Accept-CH")).isNull();
      assertThat(photo.result("version")).startsWith("w360-");
      assertThat(origin.lastRequest().field("Sec-CH-Width")).isNull();
      assertThat(origin.lastRequest().field("ECT")).isEqualTo("4g");
    }
  }
}
