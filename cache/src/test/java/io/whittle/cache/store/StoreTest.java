package io.whittle.cache.store;

import static io.whittle.cache.store.Stores.ORIGINAL;
import static io.whittle.cache.store.Stores.add;
import static io.whittle.cache.store.Stores.bytes;
import static io.whittle.cache.store.Stores.commit;
import static io.whittle.cache.store.Stores.files;
import static io.whittle.cache.store.Stores.only;
import static io.whittle.cache.store.Stores.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.whittle.config.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreTest {
  private static final String URL = "http://a.example/photo";
  private static final long ROOMY = 1 << 24;

  @TempDir Path dir;

  @Test
  void everythingIsThereAfterARestart() throws IOException {
    Resource before;
    long used;
    try (Store store = Stores.open(dir, ROOMY)) {
      before = add(store, commit(store, URL, bytes(1, 90_000)), "small", bytes(2, 900));
      store.decline(before, "tiny", Reason.NOT_SMALLER).join();
      used = store.totals().join().usedBytes();
    }
    try (Store store = Stores.open(dir, ROOMY)) {
      Resource after = only(store, URL);

      assertThat(after.versions()).isEqualTo(before.versions());
      assertThat(after.head().fields()).isEqualTo(before.head().fields());
      assertThat(after.origin().varyKey()).isEqualTo(before.origin().varyKey());
      assertThat(after.declined()).isEqualTo(Map.of("tiny", Reason.NOT_SMALLER));
      assertThat(read(store.openBody(after, ORIGINAL, true).join())).isEqualTo(bytes(1, 90_000));
      assertThat(read(store.openBody(after, "small", true).join())).isEqualTo(bytes(2, 900));
      assertThat(store.totals().join().usedBytes()).isEqualTo(used);
    }
  }

  @Test
  void versionsOutliveTheSameBodyAndDieWithAChangedOne() throws IOException {
    try (Store store = Stores.open(dir, ROOMY)) {
      Resource old = add(store, commit(store, URL, bytes(1, 5000)), "small", bytes(2, 900));

      assertThat(commit(store, URL, bytes(1, 5000)).versions()).containsOnlyKeys(ORIGINAL, "small");
      assertThat(commit(store, URL, bytes(3, 5000)).versions()).containsOnlyKeys(ORIGINAL);

      add(store, old, "late", bytes(4, 900));
      assertThat(only(store, URL).versions()).containsOnlyKeys(ORIGINAL);
      assertThat(files(dir, ".body")).hasSize(1);
    }
  }

  @Test
  void staysWithinItsBudgetAndAnOpenBodyOutlivesItsEviction() throws IOException {
    try (Store store = Stores.open(dir, 500_000)) {
      Body open = store.openBody(commit(store, URL, bytes(0, 100_000)), ORIGINAL, true).join();
      for (int i = 1; i <= 20; i++) {
        commit(store, URL + i, bytes(i, 100_000));
      }

      assertThat(store.find(URL).join()).isEmpty();
      assertThat(files(dir, ".body")).hasSize(4);
      assertThat(files(dir, ".record")).hasSize(4);
      assertThat(read(open)).isEqualTo(bytes(0, 100_000));
    }
    try (Store smaller = Stores.open(dir, 250_000)) {
      assertThat(smaller.totals().join().usedBytes()).isLessThanOrEqualTo(250_000);
      assertThat(files(dir, ".body")).hasSize(2);
    }
  }

  @Test
  void aFileThatChangesWhileItIsOpenIsDropped() throws IOException {
    try (Store store = Stores.open(dir, ROOMY)) {
      Resource resource = commit(store, URL, bytes(1, 200_000));
      store.openBody(resource, ORIGINAL, true).join().release();
      Path file = Files.write(files(dir, ".body").get(0), bytes(2, 200_000));
      Files.setLastModifiedTime(file, FileTime.fromMillis(1));

      assertThat(store.openNow(resource, resource.full(ORIGINAL), true)).isNull();
      assertThatThrownBy(() -> store.openBody(resource, ORIGINAL, true).join())
          .hasMessageContaining("does not match its digest");
      assertThat(store.find(URL).join()).isEmpty();
    }
  }

  @Test
  void aStartClearsAwayWhatACrashLeft() throws IOException {
    try (Store store = Stores.open(dir, ROOMY)) {
      commit(store, URL, bytes(1, 100));
      Files.write(store.scratchFile(), bytes(1, 100));
    }
    Path record = files(dir, ".record").get(0);
    Files.write(record, Arrays.copyOf(Files.readAllBytes(record), 40));

    try (Store store = Stores.open(dir, ROOMY)) {
      assertThat(store.find(URL).join()).isEmpty();
      assertThat(files(dir, ".body")).isEmpty();
      assertThat(dir.resolve("scratch")).isEmptyDirectory();
    }
  }

  @Test
  void purgesByUrlAndByPrefix() throws IOException {
    try (Store store = Stores.open(dir, ROOMY)) {
      for (String path : List.of("/a/1", "/a/2", "/b", "/c")) {
        commit(store, URL + path, bytes(1, 10));
      }

      assertThat(store.purgePrefix(URL + "/a/").join()).isEqualTo(2);
      assertThat(store.purge(URL + "/b").join()).isEqualTo(1);
      assertThat(store.purge(URL + "/b").join()).isZero();
      assertThat(files(dir, ".body")).hasSize(1);
      assertThat(store.find(URL + "/c").join()).hasSize(1);
    }
  }

  @Test
  void refusesADirectoryThatIsInUse() throws IOException {
    try (Store first = Stores.open(dir, ROOMY)) {
      assertThatThrownBy(() -> Stores.open(dir, ROOMY))
          .hasMessageContaining("in use by another Whittle");
    }
  }

  @Test
  void refusesALaterFormatAndLeavesItAlone() throws IOException {
    Files.writeString(dir.resolve("format"), "whittle-cache 2\n");
    Path theirs =
        Files.writeString(Files.createDirectory(dir.resolve("scratch")).resolve("x"), "x");

    assertThatThrownBy(() -> Stores.open(dir, ROOMY)).hasMessageContaining("whittle-cache 2");
    Files.delete(dir.resolve("format"));
    assertThatThrownBy(() -> Stores.open(dir, ROOMY)).hasMessageContaining("not a Whittle cache");
    assertThat(theirs).exists();
  }

  @Test
  void aFileThatCannotBeOpenedForNowIsKept() throws IOException {
    try (Store store = Stores.open(dir, ROOMY)) {
      Resource resource = commit(store, URL, bytes(1, 100_000));
      Path file = files(dir, ".body").get(0);
      Path aside = Files.move(file, dir.resolve("aside"));
      // The JDK reports a loop of links as it does a lack of descriptors.
      Files.createSymbolicLink(file, file);

      assertThatThrownBy(() -> store.openBody(resource, ORIGINAL, true).join())
          .hasMessageContaining("symbolic links");
      Files.delete(file);
      Files.move(aside, file);

      assertThat(read(store.openBody(only(store, URL), ORIGINAL, true).join()))
          .isEqualTo(bytes(1, 100_000));
    }
  }

  @Test
  void aRecordThatAPurgeCouldNotReadDoesNotComeBack() throws IOException {
    try (Store store = Stores.open(dir, ROOMY)) {
      commit(store, URL, bytes(1, 10));
      Files.writeString(files(dir, ".record").get(0), "unreadable");

      store.purgePrefix(URL).join();

      assertThat(files(dir, ".record")).isEmpty();
    }
  }

  @Test
  void aPrefixPurgeTakesManyBatches() throws IOException {
    try (Store store = Stores.open(dir, ROOMY)) {
      for (int i = 0; i < 300; i++) {
        commit(store, URL + i, bytes(1, 10));
      }

      assertThat(store.purgePrefix(URL).join()).isEqualTo(300);
      assertThat(files(dir, ".body")).isEmpty();
    }
  }

  @Test
  void aRecordDoesNotGrowWithoutBound() throws IOException {
    try (Store store = Stores.open(dir, ROOMY)) {
      Resource resource = commit(store, URL, bytes(1, 10));
      for (int i = 0; i < 200; i++) {
        store.decline(resource, "made-up-" + i, Reason.NOT_SMALLER).join();
      }
      add(store, resource, "one-more", bytes(2, 5));

      assertThat(only(store, URL).declined()).hasSize(127);
      assertThat(only(store, URL).versions()).containsOnlyKeys(ORIGINAL);
    }
  }

  @Test
  void aBodyToHoldIsAFileEvenWhileTheMemoryHasIt() throws IOException {
    try (Store store = Stores.open(dir, ROOMY)) {
      Resource resource = commit(store, URL, bytes(1, 100_000));
      Body usual = store.openBody(resource, ORIGINAL, false).join();
      Body held = store.openToHold(resource, ORIGINAL).join();
      store.purge(URL).join();

      assertThat(usual.file()).isNull();
      assertThat(held.file()).isNotNull();
      assertThat(read(held)).isEqualTo(read(usual)).isEqualTo(bytes(1, 100_000));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 100_000})
  void aDamagedFileIsNotLoadedIntoMemory(int length) throws IOException {
    try (Store store = Stores.open(dir, ROOMY)) {
      Resource resource = commit(store, URL, bytes(1, length));
      Path file = Files.write(files(dir, ".body").get(0), bytes(2, length));
      Files.setLastModifiedTime(file, FileTime.fromMillis(1));

      assertThatThrownBy(() -> store.openBody(resource, ORIGINAL, false).join())
          .hasMessageContaining("does not match its digest");
      assertThat(store.find(URL).join()).isEmpty();
    }
  }
}
