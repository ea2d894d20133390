package dev.meander.server.query;

import dev.meander.server.kafka.AcknowledgedOffsets;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Whether an instance serves the partitions asked for, if any; how far it has read the fences; its
 * room for new objects, in the heap and on disk; its {@link GroupVersion version}; and its {@link
 * AcknowledgedOffsets}.
 */
public record PulseQuestion() implements Question<PulseQuestion.Pulse> {
  /** Version 0.1 tells nothing of its disk, nor of the writes that it has acknowledged. */
  public record Pulse(
      long barrierOffset,
      long freeBytes,
      int version,
      @Nullable Long freeDiskBytes,
      @Nullable Map<Integer, Long> acknowledged) {}

  @Override
  public Class<Pulse> answerType() {
    return Pulse.class;
  }
}
