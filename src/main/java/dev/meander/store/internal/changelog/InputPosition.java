package dev.meander.store.internal.changelog;

import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.query.Position;
import org.jspecify.annotations.Nullable;

/**
 * How far a store has got in its input. A {@link Position} takes two look-ups and a lock for each
 * record, so the latest offset stands beside it until someone asks. One thread writes, and any may
 * read.
 */
final class InputPosition {
  private final Position position = Position.emptyPosition();
  private volatile @Nullable Latest latest;

  private record Latest(String topic, int partition, AtomicLong offset) {}

  void advanceTo(RecordMetadata input) {
    Latest last = latest;
    if (last != null && last.partition == input.partition() && last.topic.equals(input.topic())) {
      last.offset.setRelease(Math.max(last.offset.getPlain(), input.offset()));
    } else if (input.topic() != null) {
      catchUp(last);
      latest = new Latest(input.topic(), input.partition(), new AtomicLong(input.offset()));
    }
  }

  Position get() {
    catchUp(latest);
    return position;
  }

  private void catchUp(@Nullable Latest last) {
    if (last != null) {
      position.withComponent(last.topic, last.partition, last.offset.getAcquire());
    }
  }
}
