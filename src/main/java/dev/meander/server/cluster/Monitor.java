package dev.meander.server.cluster;

import dev.meander.server.config.Settings;
import dev.meander.server.stream.ClientSettings;
import dev.meander.server.stream.StreamEngine;
import dev.meander.server.stream.Surroundings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps an eye, in the background, on the input's progress, the lease and the memory. */
public final class Monitor implements Surroundings, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);
  private static final Duration TICK = Duration.ofMillis(200);
  private static final Duration CALL_TIMEOUT = Duration.ofSeconds(3);
  private static final int TICKS_PER_PROBE = 4;

  private final Settings settings;
  private final Admin admin;
  private final InputProgress progress;
  private final Lease lease;
  private final ScheduledExecutorService timer =
      Executors.newScheduledThreadPool(4, new DaemonThreads("meander-monitor"));
  private volatile long caughtUpAsOf = Long.MIN_VALUE;
  private volatile long liveBytes;
  private @Nullable Round round;
  private long lastRoundStart = Long.MIN_VALUE;
  private int ticksBehind;
  private boolean hadLease;
  private boolean lostLease;

  /** The input as it stood at one time. */
  private record Round(long start, Map<TopicPartition, Long> ends) {}

  public Monitor(Settings settings, Admin admin, InputProgress progress) {
    this.settings = settings;
    this.admin = admin;
    this.progress = progress;
    this.lease = new Lease(new ClientSettings(settings).session(), System::nanoTime);
  }

  public void start(LocalStores stores, Room room) {
    everyTick(() -> renewLease(stores.engine));
    everyTick(this::followInput);
    everyTick(() -> liveBytes = stores.liveBytes());
    everyTick(room::measure);
  }

  private void renewLease(StreamEngine engine) {
    boolean held = lease.isHeld();
    if (hadLease && !held) {
      lostLease = true;
      LOG.warn("Out of touch with Kafka or the group; queries get a 503 until that is mended");
    } else if (held && lostLease) {
      lostLease = false;
      LOG.info("Back in touch with Kafka and the group");
    }
    hadLease = held;
    lease.renewIf(() -> areInGroup(engine.members()));
  }

  private boolean areInGroup(List<String> members) {
    var request = admin.describeClassicGroups(List.of(settings.applicationId())).all();
    List<String> listed =
        Deadline.in(CALL_TIMEOUT).get("Kafka", request).values().stream()
            .flatMap(group -> group.members().stream())
            .flatMap(member -> member.groupInstanceId().stream())
            .toList();
    return !members.isEmpty() && listed.containsAll(members);
  }

  /**
   * What stood in the input at one round's start is applied by the end of the next: the first round
   * may only have moved it from a user's topic, or the wrong partition, to the right one.
   */
  private void followInput() {
    progress.refresh();
    Round current = round;
    // Known before the next round's ends are read, so that they hold all that this one forwarded.
    boolean done = current != null && progress.hasReached(current.ends);
    Round latest = new Round(System.currentTimeMillis(), progress.ends());
    if (current == null) {
      round = latest;
    } else if (done) {
      caughtUpAsOf = lastRoundStart;
      lastRoundStart = current.start;
      round = latest;
      ticksBehind = 0;
    } else if (++ticksBehind % TICKS_PER_PROBE == 0) {
      progress.skipEmptyOffsets(current.ends);
    }
  }

  @Override
  public long caughtUpAsOf() {
    return caughtUpAsOf;
  }

  @Override
  public boolean holdsLease() {
    return lease.isHeld();
  }

  @Override
  public boolean isMemoryFull() {
    return liveBytes >= settings.objects().memoryLimitBytes();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the task lets no exception out
  private void everyTick(Runnable check) {
    Runnable guarded =
        () -> {
          try {
            check.run();
          } catch (UnavailableException | KafkaException e) {
            LOG.debug("A background check has to wait", e);
          } catch (RuntimeException e) {
            LOG.error("A background check failed", e);
          }
        };
    timer.scheduleWithFixedDelay(guarded, 0, TICK.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
    try {
      timer.awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
