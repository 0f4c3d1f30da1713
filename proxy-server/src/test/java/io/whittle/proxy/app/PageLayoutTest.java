package io.whittle.proxy.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.whittle.proxy.testing.Browser;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

/** A page must look the same in a phone's browser, with the proxy and without it. */
class PageLayoutTest {
  private static final String PAGE =
      """
      <!doctype html>
      <style>
        body { margin: 0; width: 2600px; background: #fd8 }
        img, div { display: inline-block; vertical-align: top; margin: 4px }
        div { width: 300px; height: 200px }
      </style>
      <img id="wide" src="wide.jpg">
      <img id="small" src="small.jpg">
      <img id="turned" src="turned.jpg">
      <img id="by-density" srcset="wide.jpg?x 2x">
      <img id="by-width" srcset="small.jpg 401w, wide.jpg?w 1603w" sizes="900px">
      <img id="logo" src="logo.png">
      <div id="sprite" style="background: url(sprite.jpg) -1200px -200px"></div>
      <div id="last">after</div>
      """;

  private static final String BOXES =
      """
      [...document.querySelectorAll('[id]')].map(element => {
        const {x, y, width, height} = element.getBoundingClientRect();
        return {id: element.id, x, y, width, height, natural: [element.naturalWidth, element.naturalHeight]};
      })""";

  private static final String BYTES =
      """
      Object.fromEntries(performance.getEntriesByType('resource')
        .filter(entry => !entry.name.includes('favicon'))
        .map(entry => [entry.name, entry.encodedBodySize]))""";

  private record View(JsonNode boxes, JsonNode bytes, BufferedImage screen) {}

  @Test
  void everyBoxAndEveryPictureIsAsInADirectLoad() throws IOException {
    try (ScriptedOrigin origin = site();
        RunningProxy proxy = RunningProxy.startInRealTime("{}")) {
      String url = origin.url("origin.test", "/");
      View direct = view(Browser.direct(), url);
      View proxied = view(Browser.through(proxy.address()), url);

      assertThat(proxied.boxes()).hasSize(8).isEqualTo(direct.boxes());
      assertThat(direct.bytes().properties())
          .hasSize(7)
          .allSatisfy(
              original ->
                  assertThat(proxied.bytes().get(original.getKey()).asLong())
                      .as(original.getKey())
                      .isPositive()
                      .isLessThan(original.getValue().asLong() * 9 / 10));
      for (JsonNode box : direct.boxes()) {
        assertThat(difference(direct.screen(), proxied.screen(), box))
            .as("the mean error in %s", box)
            .isLessThan(4);
      }
    }
  }

  private static ScriptedOrigin site() throws IOException {
    return ScriptedOrigin.start()
        .route("/", Reply.ok("text/html", PAGE.getBytes(UTF_8)))
        .route("/wide.jpg", jpeg(Samples.photo(1, 1603, 301)))
        .route("/small.jpg", jpeg(Samples.photo(2, 401, 299)))
        .route("/turned.jpg", jpeg(turnedRight(Samples.photo(3, 250, 1500))))
        .route("/sprite.jpg", jpeg(Samples.photo(4, 1800, 400)))
        .route("/logo.png", Reply.ok("image/png", logo()).maxAge(600));
  }

  private static Reply jpeg(byte[] bytes) {
    return Reply.ok("image/jpeg", bytes).maxAge(600);
  }

  /** Adds an EXIF block whose only tag is orientation 6. */
  private static byte[] turnedRight(byte[] jpeg) {
    byte[] start =
        HexFormat.of()
            .parseHex(
                "ffd8ffe10022457869660000"
                    + "4d4d002a000000080001"
                    + "01120003000000010006000000000000");
    return ByteBuffer.allocate(start.length + jpeg.length - 2)
        .put(start)
        .put(jpeg, 2, jpeg.length - 2)
        .array();
  }

  private static byte[] logo() throws IOException {
    BufferedImage logo = new BufferedImage(1200, 200, BufferedImage.TYPE_INT_ARGB);
    Graphics2D pen = logo.createGraphics();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    for (int disc = 0; disc < 7; disc++) {
      pen.setColor(new Color(35 * disc, 60, 200, 255 - 25 * disc));
      pen.fillOval(160 * disc, 5, 190, 190);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageIO.write(logo, "png", bytes);
    return bytes.toByteArray();
  }

  private static View view(Browser browser, String url) throws IOException {
    try (browser) {
      browser.userAgent(Browser.ANDROID_PHONE).screen(2600, 1000, 1).open(url);
      return new View(
          browser.run(BOXES),
          browser.run(BYTES),
          ImageIO.read(new ByteArrayInputStream(browser.screenshot())));
    }
  }

  private static double difference(BufferedImage a, BufferedImage b, JsonNode box) {
    int[] first = pixels(a, box);
    int[] second = pixels(b, box);
    return IntStream.range(0, first.length)
        .map(i -> Math.abs(first[i] - second[i]))
        .average()
        .orElseThrow();
  }

  private static int[] pixels(BufferedImage screen, JsonNode box) {
    return screen
        .getRaster()
        .getPixels(
            box.get("x").asInt(),
            box.get("y").asInt(),
            box.get("width").asInt(),
            box.get("height").asInt(),
            (int[]) null);
  }
}
