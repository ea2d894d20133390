package dev.meander.server.stream;

/** What a task needs to know of the instance and the cluster around it. */
public interface Surroundings {
  /** Every update that had arrived by this clock time has been applied, in all partitions. */
  long caughtUpAsOf();

  /**
   * False while this instance may have lost its partitions without knowing yet. Kafka fences such a
   * task's transactions by the input offsets in them, and work that no input caused may have none.
   */
  boolean holdsLease();

  /** Whether the live objects have used up {@code objects.max.memory}. */
  boolean isMemoryFull();
}
