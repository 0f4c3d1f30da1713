package io.whittle.transcoder.picture;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Writes test files with the JDK's encoders, and splices metadata into them. */
public final class PictureFiles {
  private PictureFiles() {}

  public static byte[] file(String format, BufferedImage image) throws IOException {
    return format.equals("jpeg") ? jpeg(image, 0.95f) : write(format, image, options -> {});
  }

  public static byte[] jpeg(BufferedImage image, float quality) throws IOException {
    return write("jpeg", image, options -> setQuality(options, quality));
  }

  static byte[] progressive(String format, BufferedImage image) throws IOException {
    return write(
        format, image, options -> options.setProgressiveMode(ImageWriteParam.MODE_DEFAULT));
  }

  /** A JPEG whose luma is sampled {@code across} by {@code down} times as finely as its colour. */
  static byte[] subsampled(BufferedImage image, int across, int down) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
    String format = metadata.getNativeMetadataFormatName();
    IIOMetadataNode tree = (IIOMetadataNode) metadata.getAsTree(format);
    IIOMetadataNode luma = (IIOMetadataNode) tree.getElementsByTagName("componentSpec").item(0);
    luma.setAttribute("HsamplingFactor", String.valueOf(across));
    luma.setAttribute("VsamplingFactor", String.valueOf(down));
    metadata.setFromTree(format, tree);
    return write(
        writer, new IIOImage(image, null, metadata), options -> setQuality(options, 0.95f));
  }

  static byte[] fourChannelJpeg(BufferedImage image) throws IOException {
    BufferedImage channels = Pictures.as(BufferedImage.TYPE_4BYTE_ABGR, image);
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    return write(writer, new IIOImage(channels.getRaster(), null, null), options -> {});
  }

  static byte[] withSegment(byte[] jpeg, int marker, String mark, byte[] data) {
    int at = 4 + ByteBuffer.wrap(jpeg).getShort(4);
    ByteBuffer segment = ByteBuffer.allocate(4 + mark.length() + data.length);
    segment.putShort((short) marker).putShort((short) (segment.capacity() - 2));
    return spliced(jpeg, at, segment.put(mark.getBytes(ISO_8859_1)).put(data).array());
  }

  /** An EXIF block with an orientation, followed by a note that stands for private data. */
  static byte[] exif(int orientation, ByteOrder order) {
    ByteBuffer tiff = ByteBuffer.allocate(40).order(order);
    tiff.put((order.equals(ByteOrder.BIG_ENDIAN) ? "MM" : "II").getBytes(US_ASCII));
    tiff.putShort((short) 42).putInt(8).putShort((short) 1);
    tiff.putShort((short) 0x0112).putShort((short) 3).putInt(1).putShort((short) orientation);
    return tiff.putShort((short) 0).putInt(0).put("51N 0W at home".getBytes(US_ASCII)).array();
  }

  /** Puts a chunk straight after a PNG's header. */
  static byte[] withChunk(byte[] png, String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length);
    chunk.putInt(data.length).put(type.getBytes(US_ASCII)).put(data);
    CRC32 crc = new CRC32();
    crc.update(chunk.array(), 4, 4 + data.length);
    return spliced(png, 33, chunk.putInt((int) crc.getValue()).array());
  }

  static byte[] pngWithProfile(byte[] png, byte[] profile) throws IOException {
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    data.write("wide\0\0".getBytes(US_ASCII));
    try (OutputStream packed = new DeflaterOutputStream(data)) {
      packed.write(profile);
    }
    return withChunk(png, "iCCP", data.toByteArray());
  }

  private static byte[] spliced(byte[] file, int at, byte[] insert) {
    ByteBuffer whole = ByteBuffer.allocate(file.length + insert.length);
    return whole.put(file, 0, at).put(insert).put(file, at, file.length - at).array();
  }

  private static void setQuality(ImageWriteParam options, float quality) {
    options.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    options.setCompressionQuality(quality);
  }

  private static byte[] write(String format, BufferedImage image, Consumer<ImageWriteParam> setUp)
      throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName(format).next();
    return write(writer, new IIOImage(image, null, null), setUp);
  }

  private static byte[] write(ImageWriter writer, IIOImage image, Consumer<ImageWriteParam> setUp)
      throws IOException {
    ImageWriteParam options = writer.getDefaultWriteParam();
    setUp.accept(options);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(null, image, options);
    }
    return bytes.toByteArray();
  }
}
