package dev.meander.server.kafka;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * How far this instance's own writes reach in the updates topic. Kafka cannot always tell: a broker
 * that wakes from a hang still takes itself for the leader, and gives the ends that it knew then.
 */
public final class AcknowledgedOffsets {
  private final Map<Integer, Long> ends = new ConcurrentHashMap<>();

  public void note(int partition, long end) {
    ends.merge(partition, end, Math::max);
  }

  /** By partition, the offset after the last write that Kafka has acknowledged. */
  public Map<Integer, Long> ends() {
    return Map.copyOf(ends);
  }
}
