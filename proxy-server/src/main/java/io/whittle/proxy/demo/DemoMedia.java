package io.whittle.proxy.demo;

import io.whittle.config.MediaKind;
import io.whittle.transcoder.Sniffer;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.FileImageOutputStream;

/** Finds or makes the files that the demonstration serves. */
public final class DemoMedia {
  private static final int MOST_FILES = 50;
  private static final int MOST_DEPTH = 4;

  private DemoMedia() {}

  /** The first media files under a folder, in the order of their paths. */
  public static List<Path> find(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder, MOST_DEPTH)) {
      return files.sorted().filter(DemoMedia::isMedia).limit(MOST_FILES).toList();
    }
  }

  /** Two photographs and a chart, as a camera and a plotting program would save them. */
  static List<Path> make(Path folder) throws IOException {
    Files.createDirectories(folder);
    writeJpeg(Scenery.landscape(0, 2400, 1350), folder.resolve("dusk.jpg"));
    writeJpeg(Scenery.landscape(1, 1000, 750), folder.resolve("morning.jpg"));
    ImageIO.write(chart(), "png", folder.resolve("chart.png").toFile());
    return find(folder);
  }

  private static boolean isMedia(Path file) {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Sniffer.sniff(in.readNBytes(Sniffer.BYTES_NEEDED)) != MediaKind.OTHER;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static void writeJpeg(BufferedImage image, Path file) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    ImageWriteParam options = writer.getDefaultWriteParam();
    options.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    options.setCompressionQuality(0.92f);
    try (FileImageOutputStream out = new FileImageOutputStream(file.toFile())) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), options);
    } finally {
      writer.dispose();
    }
  }

  /** It has no labels, since a server may have no fonts. */
  private static BufferedImage chart() {
    BufferedImage image = new BufferedImage(1200, 600, BufferedImage.TYPE_INT_ARGB);
    Graphics2D pen = image.createGraphics();
    pen.setColor(Color.GRAY);
    for (int y = 50; y < image.getHeight(); y += 100) {
      pen.drawLine(0, y, image.getWidth(), y);
    }
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setStroke(new BasicStroke(3, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    Random wobble = new Random(1);
    int[] across = IntStream.rangeClosed(0, 100).map(i -> 12 * i).toArray();
    for (int line = 1; line <= 4; line++) {
      int base = 120 * line;
      int[] down =
          IntStream.of(across)
              .map(x -> base + (int) (50 * Math.sin(x / 130.0 + base)) + wobble.nextInt(24))
              .toArray();
      pen.setColor(Color.getHSBColor(line / 4.5f, 0.7f, 0.75f));
      pen.drawPolyline(across, down, across.length);
    }
    pen.dispose();
    return image;
  }
}
