package dev.meander.store;

import org.jspecify.annotations.Nullable;

/**
 * A store's memory, which is changed by changelog records, so that writing and restoring share one
 * path and cannot come to differ. Only history's old segments go first, and are logged as gone at
 * once.
 */
interface Contents {
  /** Applies a record that this store has just made. */
  void write(byte[] key, byte @Nullable [] value);

  /**
   * Checks and applies a record from the changelog. Indexing may be put off until it is needed.
   *
   * @throws UnreadableChangelogException if it is damaged or of an unknown format
   */
  void restore(byte[] key, byte @Nullable [] value);

  SummaryQuery.Summary summary();

  void clear();
}
