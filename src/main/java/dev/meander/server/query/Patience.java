package dev.meander.server.query;

import dev.meander.server.kafka.Deadline;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;

/**
 * Lets queries wait for partitions in motion. The time is counted from when the first query began
 * to wait, so during a long outage the later ones are refused at once. Thread-safe.
 */
final class Patience {
  static final Duration LONGEST = Duration.ofSeconds(8);

  private static final long PAUSE_MILLIS = 25;

  /** If no query has failed for this long, the next failure is another outage. */
  private static final long CALM_NANOS = Duration.ofSeconds(2).toNanos();

  private final Semaphore places;
  private long lastFailure = System.nanoTime() - CALM_NANOS;
  private long outageStart;

  /** Each waiting query takes a thread, and one of these places. */
  Patience(Semaphore places) {
    this.places = places;
  }

  /** Repeats an attempt until it succeeds, or until the time or the outage's allowance is over. */
  void repeat(Deadline deadline, BooleanSupplier attempt) {
    if (!noteFailure() || !places.tryAcquire()) {
      return;
    }
    try {
      do {
        Thread.sleep(PAUSE_MILLIS);
        if (attempt.getAsBoolean()) {
          noteSuccess();
          return;
        }
      } while (noteFailure() && !deadline.hasPassed());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      places.release();
    }
  }

  /** Returns whether the outage is still young. */
  private synchronized boolean noteFailure() {
    long now = System.nanoTime();
    outageStart = now - lastFailure >= CALM_NANOS ? now : outageStart;
    lastFailure = now;
    return now - outageStart < LONGEST.toNanos();
  }

  private synchronized void noteSuccess() {
    lastFailure = System.nanoTime() - CALM_NANOS;
  }
}
