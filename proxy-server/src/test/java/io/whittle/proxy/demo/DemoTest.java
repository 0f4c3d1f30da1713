package io.whittle.proxy.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.whittle.proxy.testing.Programs;
import io.whittle.proxy.testing.Samples;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
  @Test
  void printsEachProfilesSavingAndACurlLineThatWorks() throws Exception {
    StringWriter printed = new StringWriter();
    try (Demo demo = new Demo()) {
      demo.show(new PrintWriter(printed));

      assertThat(printed.toString())
          .containsPattern("dusk.jpg\n +original +[\\d,]+ +0% +miss +exact-hit +original")
          .containsPattern("saver +[\\d,]+ +9\\d% +transcode-hit +exact-hit +w720-jpeg")
          .containsPattern("chart.png\n.*\n +tablet .* w1200-webp")
          .containsPattern("All together\n(.*%\n){5}");
      String curl =
          printed
              .toString()
              .lines()
              .filter(line -> line.contains("curl"))
              .findFirst()
              .orElseThrow();
      Programs.require("curl");
      assertThat(Programs.run("sh", "-c", curl))
          .contains("outcome=exact-hit, version=\"w1080-jpeg\"");
    }
  }

  @Test
  void servesTheMediaOfAFolderAndNothingElse(@TempDir Path folder) throws IOException {
    byte[] photo = Samples.photo(1, 64, 48);
    Files.write(Files.createDirectory(folder.resolve("a trip")).resolve("50% #1?.jpg"), photo);
    Files.writeString(folder.resolve("diary.txt"), "private");

    try (DemoOrigin origin = new DemoOrigin(folder, DemoMedia.find(folder))) {
      assertThat(origin.urls()).hasSize(1);
      URI url = origin.urls().get(0);
      assertThat(url.toURL().openStream()).hasBinaryContent(photo);
      assertThatThrownBy(() -> url.resolve("/diary.txt").toURL().openStream())
          .isInstanceOf(java.io.FileNotFoundException.class);
    }
  }
}
