package io.whittle.proxy.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Small clips from the system's ffmpeg, made once for all tests. */
public final class Films {
  /** Profiles that cut {@link #mp4} down, and cost little to encode. */
  public static final String PROFILES =
      "profiles: {tablet: {video-short-side: 128}, phone: {video-short-side: 96},"
          + " saver: {video-short-side: 64}}";

  private static byte[] mp4;

  private Films() {}

  /** Six seconds of 256x144 with sound and the index first, about 600 KB. */
  public static synchronized byte[] mp4() {
    if (mp4 == null) {
      try {
        Path file = Files.createTempFile("film", ".mp4");
        ffmpeg(
            "-f lavfi -i testsrc2=s=256x144:r=25:d=6 -f lavfi -i sine=d=6 -preset ultrafast"
                + " -qp 12 -movflags +faststart",
            file);
        mp4 = Files.readAllBytes(file);
        Files.delete(file);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return mp4;
  }

  /** Runs ffmpeg with these space-separated arguments. */
  public static void ffmpeg(String arguments, Path output) {
    Stream<String> all = Stream.of(("-v error -y " + arguments).split(" "));
    Programs.run("ffmpeg", Stream.concat(all, Stream.of(output.toString())).toArray(String[]::new));
  }

  /** {@link #mp4} from an origin that lets it be cached and serves ranges. */
  public static Reply reply() {
    return Reply.ok("video/mp4", mp4())
        .maxAge(3600)
        .field("ETag", "\"film\"")
        .conditionals()
        .ranges();
  }
}
