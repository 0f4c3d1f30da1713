package io.whittle.proxy.placement;

import io.whittle.cache.http.Digest;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.http.VaryKey;
import io.whittle.cache.policy.PolicyChoice;
import io.whittle.cache.store.Blob;
import io.whittle.cache.store.Body;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.Store;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.MediaKind;
import io.whittle.config.PictureVersion;
import io.whittle.config.Rendition;
import io.whittle.config.Settings;
import io.whittle.config.Version;
import io.whittle.config.file.SettingsFile;
import io.whittle.placement.agent.PlanSource;
import io.whittle.placement.demand.Demand;
import io.whittle.placement.planning.NodeReport;
import io.whittle.placement.planning.Plan;
import io.whittle.proxy.fleet.Membership;
import io.whittle.proxy.flow.Flow;
import io.whittle.proxy.flow.Parts;
import io.whittle.proxy.flow.Preseeding;
import io.whittle.proxy.observe.Metrics;
import java.io.IOException;
import java.nio.file.Files;
import java.time.InstantSource;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Times the proxy's own planning round, from counted requests to pins and pre-seeding tasks, over
 * 100,000 resources and four kinds of device. Run by bench/solvers, with a scratch folder.
 */
final class PlanningRound {
  private static final int RESOURCES = 100_000;
  private static final List<PictureVersion> VERSIONS =
      IntStream.of(1600, 1080, 720, 480)
          .mapToObj(
              width -> new PictureVersion(width, 960, 0, Set.of(PictureVersion.Format.JPEG), true))
          .toList();

  public static void main(String[] arguments) throws IOException {
    Settings settings = SettingsFile.parse("cache: {dir: " + arguments[0] + "/cache}");
    InstantSource clock = InstantSource.system();
    Store.Budget budget =
        new Store.Budget(settings.cache().size().bytes(), 0, PolicyChoice.of(settings.cache()));
    try (Store store = Store.open(settings.cache().dir(), budget, null)) {
      // Nothing is fetched or transcoded here, so the parts for that are left out.
      Parts parts = new Parts(() -> settings, clock, null, store, null, null, null);
      Preseeding preseeding = new Flow(parts).preseeding(null);
      Listening listening = new Listening(new Metrics());
      Preseeder preseeder = new Preseeder(parts, preseeding, listening, null);
      Membership alone = new Membership(settings, null, clock);
      PlannedCache cache = new PlannedCache(parts, alone, listening, preseeding, preseeder);
      Demand<Subject> demand = requests(settings, clock);
      listening.changed(example(store));
      cache.drainInto(demand);
      for (int round = 1; round <= 4; round++) {
        long start = System.nanoTime();
        NodeReport report = cache.report(demand.forecasts());
        cache.follow(PlanSource.alone(clock).planFor(report), demand);
        double seconds = (System.nanoTime() - start) / 1e9;
        double filled =
            cache.plan().orElseThrow().entries().stream().mapToDouble(Plan.Entry::totalBytes).sum()
                / report.budgetBytes();
        if (report.resources().size() != RESOURCES || filled > 1 || filled < 0.99) {
          throw new IllegalStateException("the plan misses resources, or its budget");
        }
        System.out.printf(
            "planning round %d over %,d resources: %.2f s%n", round, RESOURCES, seconds);
      }
    }
  }

  private static Demand<Subject> requests(Settings settings, InstantSource clock) {
    Demand<Subject> demand = new Demand<>(RESOURCES + 1, settings.placement().window(), clock);
    Random random = new Random(1);
    for (long id = 1; id <= RESOURCES; id++) {
      Blob original = new Blob(50_000 + random.nextInt(2_000_000), new Digest(id, id));
      String url = "http://origin.test/" + id;
      Subject subject =
          new Subject(
              id,
              url,
              VaryKey.NONE,
              MediaKind.PICTURE,
              false,
              true,
              original,
              200,
              List.of(),
              Set.of());
      for (int device = 0; device < 2; device++) {
        Version version = VERSIONS.get(random.nextInt(VERSIONS.size()));
        demand.record(id, subject, MediaKind.PICTURE, version, 1 + random.nextInt(20));
      }
    }
    return demand;
  }

  /** One stored picture with every version, from which the agent learns their sizes and edges. */
  private static Resource example(Store store) throws IOException {
    Body original = body(store, 1_000_000);
    Head head = new Head(200, Fields.EMPTY, 0, 0);
    Resource.Origin origin =
        new Resource.Origin(
            "http://origin.test/",
            VaryKey.NONE,
            head,
            MediaKind.PICTURE,
            original.blob(),
            200,
            false);
    StoredVersion whole = StoredVersion.original(original.blob());
    Resource resource = store.commit(origin, "original", whole, original, List.of()).join();
    for (PictureVersion version : VERSIONS) {
      int width = version.width();
      Body body = body(store, width * width / 12);
      Rendition made =
          new Rendition("w" + width, "image/jpeg", width, width, 0, 1, "1 4000x4000 0.97");
      StoredVersion stored = new StoredVersion(body.blob(), true, made, "original", null, 50, 50);
      resource = store.add(resource, version.key(), stored, body).join();
    }
    return resource;
  }

  private static Body body(Store store, int bytes) throws IOException {
    return store.adopt(Files.write(store.scratchFile(), new byte[bytes])).join();
  }
}
