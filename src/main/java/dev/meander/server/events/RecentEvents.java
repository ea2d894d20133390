package dev.meander.server.events;

import java.util.ArrayList;
import java.util.List;

/**
 * The newest stretch of the topic, decoded once for all listeners. One thread appends, and readers
 * take no lock: each change publishes a new list of chunks.
 */
final class RecentEvents {
  private static final int MAX_CHUNKS = 512;
  private static final long MAX_BYTES = 4 << 20;

  /** Every event between two places. Each chunk starts where the one before it ends. */
  private record Chunk(EventCursor from, EventCursor to, List<StoredEvent> events, long bytes) {}

  private volatile List<Chunk> chunks;
  private long bytes;

  RecentEvents(EventCursor start) {
    chunks = List.of(new Chunk(start, start, List.of(), 0));
  }

  EventCursor end() {
    List<Chunk> current = chunks;
    return current.get(current.size() - 1).to();
  }

  void append(List<StoredEvent> events, EventCursor to) {
    Chunk chunk = new Chunk(end(), to, events, events.stream().mapToLong(StoredEvent::bytes).sum());
    List<Chunk> next = new ArrayList<>(chunks);
    next.add(chunk);
    bytes += chunk.bytes();
    while (next.size() > 1 && (next.size() > MAX_CHUNKS || bytes > MAX_BYTES)) {
      bytes -= next.remove(0).bytes();
    }
    chunks = next;
  }

  /** Fills the batch from its cursor on. False, with nothing added, if that lies too far back. */
  boolean fill(BatchBuilder batch, EventFilter filter) {
    List<Chunk> current = chunks;
    int first = current.size() - 1;
    while (first >= 0 && !batch.cursor().hasReached(current.get(first).from())) {
      first--;
    }
    if (first < 0) {
      return false;
    }
    for (Chunk chunk : current.subList(first, current.size())) {
      for (StoredEvent stored : chunk.events()) {
        if (stored.offset() >= batch.cursor().offset(stored.partition())
            && filter.matches(stored)) {
          batch.add(stored);
          if (batch.isFull()) {
            return true;
          }
        }
      }
      batch.skipTo(chunk.to());
    }
    return true;
  }
}
