package dev.meander.server.events;

import dev.meander.server.model.FenceEvent;
import java.util.ArrayList;
import java.util.List;

/** Collects events until there are enough of them, by number or by size. */
final class BatchBuilder {
  private final List<EventBatch.Entry> entries = new ArrayList<>();
  private final int maxEvents;
  private long bytesLeft;
  private EventCursor cursor;
  private boolean missed;

  BatchBuilder(EventCursor start, int maxEvents, long maxBytes) {
    this.cursor = start;
    this.maxEvents = maxEvents;
    this.bytesLeft = maxBytes;
  }

  EventCursor cursor() {
    return cursor;
  }

  boolean isFull() {
    return entries.size() >= maxEvents || bytesLeft <= 0;
  }

  void add(StoredEvent stored) {
    cursor = cursor.with(stored.partition(), stored.offset() + 1);
    FenceEvent event = stored.event();
    if (event == null) {
      missed = true;
    } else {
      entries.add(new EventBatch.Entry(event, cursor));
      bytesLeft -= stored.bytes();
    }
  }

  /** Passes over records that hold nothing for this reader. */
  void skipTo(EventCursor place) {
    cursor = cursor.advancedTo(place);
  }

  /** Passes over records that retention has removed, if there are any. */
  void skipRemoved(EventCursor oldestKept) {
    missed |= !cursor.hasReached(oldestKept);
    skipTo(oldestKept);
  }

  EventBatch build() {
    return new EventBatch(entries, cursor, missed);
  }
}
