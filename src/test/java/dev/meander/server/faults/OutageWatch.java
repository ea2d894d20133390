package dev.meander.server.faults;

import dev.meander.server.Api;
import dev.meander.server.Walkers;
import dev.meander.server.kafka.DaemonThreads;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/** Asks each instance four times a second, and notes how long its clients go without an answer. */
final class OutageWatch implements AutoCloseable {
  private final List<Probe> current = new ArrayList<>();
  private final List<Probe> stale = new ArrayList<>();
  private final Gap writes = new Gap();
  private final ScheduledExecutorService threads;
  private int lastVisible;

  /**
   * The longest waits, in seconds, and the 503s.
   *
   * @param writes between one write becoming visible and the next
   */
  record Outage(double queries, double writes, int refused, int refusedStale) {
    Outage and(Outage other) {
      return new Outage(
          Math.max(queries, other.queries),
          Math.max(writes, other.writes),
          refused + other.refused,
          refusedStale + other.refusedStale);
    }
  }

  OutageWatch(IntSupplier visibleStep, Api... instances) {
    threads =
        Executors.newScheduledThreadPool(2 * instances.length + 1, new DaemonThreads("watch"));
    for (Api api : instances) {
      current.add(repeat(new Probe(api, false)));
      stale.add(repeat(new Probe(api, true)));
    }
    repeat(
        (Runnable)
            () -> {
              if (visibleStep.getAsInt() > lastVisible) {
                lastVisible = visibleStep.getAsInt();
                writes.end();
              }
            });
  }

  private <T extends Runnable> T repeat(T task) {
    threads.scheduleWithFixedDelay(task, 0, 250, TimeUnit.MILLISECONDS);
    return task;
  }

  void begin() {
    writes.reset();
    probes().forEach(Probe::reset);
  }

  /** Its refusals count, but not that it stops listening. */
  void expectExit(Api instance) {
    probes().stream().filter(it -> it.api.equals(instance)).forEach(it -> it.timed = false);
  }

  void leaveOut(Api instance) {
    expectExit(instance);
    probes().stream().filter(it -> it.api.equals(instance)).forEach(it -> it.counted = false);
  }

  /** Since {@link #begin}. */
  Outage soFar() {
    return new Outage(
        current.stream()
            .filter(it -> it.timed)
            .mapToDouble(it -> it.gap.longest())
            .max()
            .orElseThrow(),
        writes.longest(),
        current.stream().mapToInt(it -> it.refused).sum(),
        stale.stream().mapToInt(it -> it.refused).sum());
  }

  private List<Probe> probes() {
    List<Probe> all = new ArrayList<>(current);
    all.addAll(stale);
    return all;
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private static final class Probe implements Runnable {
    final Api api;
    final Gap gap = new Gap();
    private final String path;
    volatile boolean timed;
    volatile boolean counted;
    volatile int refused;

    Probe(Api api, boolean staleAllowed) {
      this.api = api;
      this.path = Walkers.ITEMS + "?limit=1&stale=" + staleAllowed;
    }

    synchronized void reset() {
      gap.reset();
      timed = true;
      counted = true;
      refused = 0;
    }

    @Override
    public void run() {
      try {
        note(api.send("GET", path, null).statusCode());
      } catch (UncheckedIOException notListening) {
        // The gap grows.
      }
    }

    private synchronized void note(int status) {
      if (status == 200) {
        gap.end();
      } else if (counted) {
        refused++;
      }
    }
  }

  private static final class Gap {
    private long start;
    private long longest;

    synchronized void reset() {
      start = System.nanoTime();
      longest = 0;
    }

    synchronized void end() {
      longest = Math.max(longest, System.nanoTime() - start);
      start = System.nanoTime();
    }

    synchronized double longest() {
      return Math.max(longest, System.nanoTime() - start) / 1e9;
    }
  }
}
