package io.whittle.proxy.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The fuzz targets, by the names that {@code bench/fuzz} knows them by. */
@SuppressWarnings("ImmutableEnumChecker") // The fields are references to static methods.
public enum Target {
  HEADERS(HeadersFuzzer::seeds, HeadersFuzzer::fuzzerTestOneInput),
  PICTURES(PicturesFuzzer::seeds, PicturesFuzzer::fuzzerTestOneInput),
  PLAYLISTS(PlaylistsFuzzer::seeds, PlaylistsFuzzer::fuzzerTestOneInput),
  RECORDS(RecordsFuzzer::seeds, RecordsFuzzer::fuzzerTestOneInput),
  TRACES(TracesFuzzer::seeds, TracesFuzzer::fuzzerTestOneInput);

  interface Seeds {
    List<byte[]> make() throws IOException;
  }

  interface Check {
    void run(byte[] input) throws IOException;
  }

  private final Seeds seeds;
  private final Check check;

  Target(Seeds seeds, Check check) {
    this.seeds = seeds;
    this.check = check;
  }

  List<byte[]> seeds() throws IOException {
    return seeds.make();
  }

  void check(byte[] input) throws IOException {
    check.run(input);
  }

  /** Writes the seeds of the target that is named first into the folder that is named second. */
  public static void main(String[] arguments) throws IOException {
    List<byte[]> seeds = valueOf(arguments[0].toUpperCase(Locale.ROOT)).seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(Path.of(arguments[1], "seed-" + i), seeds.get(i));
    }
  }
}
