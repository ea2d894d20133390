package dev.meander.server.stream;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/**
 * Says when a task does the work that no update causes: rechecks, timers and expiry.
 *
 * @param mayRun false while this instance may have lost its partitions without knowing yet: Kafka
 *     fences such a task's transactions by the input offsets in them, and upkeep may have none.
 *     Also false while an event would have to wait for the registry
 * @param caughtUpAsOf the clock time by which every update that had arrived has been applied
 */
public record UpkeepSchedule(BooleanSupplier mayRun, LongSupplier caughtUpAsOf) {
  /**
   * Each round ends in a commit, also when idle, so this is longer than the pause between commits.
   */
  static final Duration INTERVAL = Duration.ofMillis(250);

  void start(ProcessorContext<?, ?> context, LongConsumer upkeep) {
    context.schedule(
        INTERVAL,
        PunctuationType.WALL_CLOCK_TIME,
        now -> {
          if (mayRun.getAsBoolean()) {
            upkeep.accept(caughtUpAsOf.getAsLong());
          }
        });
  }
}
