package io.whittle.transcoder.picture;

import static io.whittle.transcoder.picture.Adaptation.assertRefused;
import static io.whittle.transcoder.picture.PictureFiles.file;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.transcoder.Sniffer;
import io.whittle.transcoder.picture.header.PictureHeader;
import io.whittle.transcoder.task.Refusal;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  private static final BufferedImage PHOTO = Pictures.photo(64, 48);
  private static final String VERSION = "w32-s960-jpwa-keep";

  @ParameterizedTest
  @ValueSource(strings = {"jpeg", "png", "gif", "bmp", "webp", "progressive"})
  void aFileThatIsCutAnywhereIsCorrupt(String format) throws IOException {
    byte[] whole = sample(format);

    assertThat(Sniffer.sniff(whole)).isEqualTo(MediaKind.PICTURE);
    for (int length = whole.length - 1; length > 32; length -= whole.length / 23) {
      assertRefused(Arrays.copyOf(whole, length), VERSION, Reason.CORRUPT);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"jpeg", "png", "gif", "bmp", "webp"})
  void aDamagedHeaderIsReadOrRefusedAndNothingElse(String format) throws IOException {
    byte[] whole = sample(format);
    Random random = new Random(3);
    int refused = 0;
    for (int round = 0; round < 5000; round++) {
      byte[] damaged = whole.clone();
      for (int i = 0; i < 3; i++) {
        damaged[random.nextInt(Math.min(whole.length, 40 + round % 200))] = (byte) random.nextInt();
      }
      try {
        assertThat(PictureHeader.read(ByteBuffer.wrap(damaged)).stored().shortSide()).isPositive();
      } catch (Refusal expected) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 4999);
  }

  @Test
  void aHeaderThatClaimsAHugeSizeIsNeverDecoded() throws IOException {
    byte[] png = sample("png");
    ByteBuffer.wrap(png).putInt(16, 2_000_000_000).putInt(20, 2_000_000_000);
    byte[] jpeg = sample("jpeg");
    ByteBuffer.wrap(jpeg).putInt(new String(jpeg, ISO_8859_1).indexOf("\377\300") + 5, -1);
    byte[] bmp = sample("bmp");
    ByteBuffer.wrap(bmp).order(ByteOrder.LITTLE_ENDIAN).putInt(18, 50_000).putInt(22, -50_000);

    for (byte[] liar : List.of(png, jpeg, bmp)) {
      assertRefused(liar, VERSION, Reason.TOO_LARGE);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"jpeg", "png", "gif", "bmp"})
  void onePixelIsAlreadySmall(String format) throws IOException {
    assertRefused(file(format, Pictures.photo(1, 1)), VERSION, Reason.ALREADY_SMALL);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"<svg xmlns='http://www.w3.org/2000/svg'/>", "BMW makes cars and motorbikes", ""})
  void svgAndUnknownTypesPass(String text) {
    assertThat(Sniffer.sniff(text.getBytes(UTF_8))).isEqualTo(MediaKind.OTHER);
    assertRefused(text.getBytes(UTF_8), VERSION, Reason.UNSUPPORTED);
  }

  private static byte[] sample(String format) throws IOException {
    return switch (format) {
      case "webp" -> Adaptation.of(file("png", PHOTO), "w64-q90-w-keep").bytes();
      case "progressive" -> PictureFiles.progressive("jpeg", PHOTO);
      default -> file(format, PHOTO);
    };
  }
}
