package dev.meander.server.kafka;

import dev.meander.server.model.UnavailableException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;

/** A time by which a request is answered, or else given up as {@link UnavailableException}. */
public record Deadline(long nanoTime) {
  private static final long SHORTEST_PAUSE_MILLIS = 5;
  private static final long LONGEST_PAUSE_MILLIS = 100;

  public static Deadline in(Duration duration) {
    return new Deadline(System.nanoTime() + duration.toNanos());
  }

  public boolean hasPassed() {
    return nanoTime - System.nanoTime() <= 0;
  }

  /** At least a millisecond, since clients take no timeout of zero. */
  public Duration remaining() {
    return Duration.ofNanos(Math.max(1_000_000, nanoTime - System.nanoTime()));
  }

  /** The result of a call to {@code whom}. */
  public <T> T get(String whom, Future<T> call) {
    try {
      return call.get(nanoTime - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw new UnavailableException(whom + " did not answer in time", e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof UnavailableException refusal
          ? refusal
          : new UnavailableException(whom + " cannot be reached: " + e.getCause(), e);
    } catch (InterruptedException e) {
      throw stopping(e);
    }
  }

  /**
   * Polls a condition, which may itself be unavailable for a while. Each pause is a tenth of the
   * time waited so far, so that waiting adds little load to a cluster that is already slow.
   */
  public void await(String what, BooleanSupplier condition) {
    long start = System.nanoTime();
    String trouble = "";
    while (!hasPassed()) {
      try {
        if (condition.getAsBoolean()) {
          return;
        }
      } catch (UnavailableException e) {
        trouble = ": " + e.getMessage();
      }
      try {
        long tenth = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start) / 10;
        Thread.sleep(Math.min(Math.max(SHORTEST_PAUSE_MILLIS, tenth), LONGEST_PAUSE_MILLIS));
      } catch (InterruptedException e) {
        throw stopping(e);
      }
    }
    throw new UnavailableException("gave up waiting for " + what + trouble);
  }

  private static UnavailableException stopping(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new UnavailableException("the server is stopping", cause);
  }
}
