package io.whittle.transcoder.pool;

import io.whittle.config.LimitSettings;
import io.whittle.config.PictureVersion;
import io.whittle.config.SoundVersion;
import io.whittle.config.Version;
import io.whittle.config.VideoVersion;
import io.whittle.config.WorkerSettings;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.MediaLimits;
import io.whittle.transcoder.Result;
import io.whittle.transcoder.Transcoder;
import io.whittle.transcoder.worker.Worker;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.stream.Stream;

/**
 * Runs jobs in child JVMs, so that a crash in a codec costs one adaptation.
 *
 * <p>Each class of work has a lane of its own, so a short job never queues behind a long one. The
 * lanes share the processors by the operating system's priorities. Only the workers that a client
 * would notice starting, for pictures, text and streams, run all the time.
 */
public final class WorkerPool implements Transcoder {
  private static final int QUEUE_PER_WORKER = 64;
  private static final int BACKGROUND_QUEUE = 256;

  private final ScheduledThreadPoolExecutor watchdog =
      new ScheduledThreadPoolExecutor(1, WorkerPool::watchdogThread);
  private final Lane pictures;
  private final Lane text;
  private final Lane streams;
  private final Lane video;
  private final Lane preseeds;
  private final boolean warm;

  private WorkerPool(WorkerSettings settings, MediaLimits limits, boolean standing) {
    watchdog.setRemoveOnCancelPolicy(true);
    int count = settings.resolvedCount();
    int few = Math.max(1, count / 2);
    Allowance brief =
        new Allowance(settings.deadline(), settings.memory().bytes(), settings.jobs());
    Allowance lengthy =
        new Allowance(settings.videoDeadline(), settings.videoMemory().bytes(), settings.jobs());
    pictures =
        lane(new LaneRules("picture", count, standing, 0, count * QUEUE_PER_WORKER, brief), limits);
    warm = standing && settings.keepWarm();
    text =
        lane(
            new LaneRules(Worker.TEXT_LANE, few, warm, 0, count * QUEUE_PER_WORKER, brief), limits);
    streams = lane(new LaneRules(Worker.STREAM_LANE, few, warm, 5, few, lengthy), limits);
    video = lane(new LaneRules("video", few, false, 10, BACKGROUND_QUEUE, lengthy), limits);
    LaneRules lowest = new LaneRules("preseed", 1, false, 19, BACKGROUND_QUEUE, lengthy);
    preseeds = new Lane(lowest, limits, this::othersAreWaiting, watchdog);
  }

  /** Returns at once; {@link #ready} fails if no worker can be started. */
  public static WorkerPool start(WorkerSettings settings, LimitSettings limits) {
    return new WorkerPool(settings, MediaLimits.of(limits), true).open();
  }

  /** A pool for a few jobs, which starts no worker before a job needs it. */
  public static WorkerPool onDemand(WorkerSettings settings, LimitSettings limits) {
    return new WorkerPool(settings, MediaLimits.of(limits), false).open();
  }

  /** Cancelling the future drops a job that has not started. */
  @Override
  public CompletableFuture<Result> submit(Job job) {
    return laneFor(job).submit(job);
  }

  @Override
  public CompletableFuture<Void> ready() {
    return warm
        ? CompletableFuture.allOf(pictures.ready(), streams.ready())
        : pictures.ready().copy();
  }

  @Override
  public Duration expectedWait(Version target) {
    return briefLane(target).expectedWait();
  }

  @Override
  public Load load() {
    return lanes().map(Lane::load).reduce(WorkerPool::sum).orElseThrow();
  }

  /** The process ids of the living workers. */
  public List<Long> pids() {
    return lanes().flatMap(lane -> lane.pids(seat -> true)).toList();
  }

  /** The process ids of the workers that are running a job. */
  public List<Long> busyPids() {
    return lanes().flatMap(lane -> lane.pids(Seat::isBusy)).toList();
  }

  @Override
  public void close() {
    lanes().forEach(Lane::close);
    watchdog.shutdownNow();
  }

  private WorkerPool open() {
    Stream.of(pictures, streams, video, preseeds).forEach(Lane::open);
    if (warm) {
      // Its start is short, and would only take the CPU from those that readiness waits for.
      ready().whenComplete((loaded, failure) -> text.open());
    } else {
      text.open();
    }
    return this;
  }

  private Lane laneFor(Job job) {
    Version target = job.target();
    if (job.urgency() == Job.Urgency.PRESEED) {
      return preseeds;
    }
    if (target instanceof VideoVersion || target instanceof SoundVersion) {
      return job.urgency() == Job.Urgency.CLIENT_WAITING ? streams : video;
    }
    return briefLane(target);
  }

  private Lane briefLane(Version target) {
    return target instanceof PictureVersion ? pictures : text;
  }

  private Lane lane(LaneRules rules, MediaLimits limits) {
    return new Lane(rules, limits, () -> false, watchdog);
  }

  private boolean othersAreWaiting() {
    return Stream.of(pictures, text, streams, video).anyMatch(Lane::hasWaitingJobs);
  }

  private Stream<Lane> lanes() {
    return Stream.of(pictures, text, streams, video, preseeds);
  }

  private static Load sum(Load a, Load b) {
    return new Load(
        a.queued() + b.queued(),
        a.running() + b.running(),
        a.workers() + b.workers(),
        a.restarts() + b.restarts(),
        a.cpuMillis() + b.cpuMillis());
  }

  private static Thread watchdogThread(Runnable work) {
    Thread thread = new Thread(work, "whittle-worker-watchdog");
    thread.setDaemon(true);
    return thread;
  }
}
