package dev.meander.store.internal.changelog;

import dev.meander.store.SummaryQuery;
import dev.meander.store.UnreadableChangelogException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.streams.KeyValue;
import org.jspecify.annotations.Nullable;

/**
 * What a store holds. It is changed only by changelog records, also by its own writer, so that a
 * restore cannot come to differ.
 */
public interface StoreContents {
  /**
   * Checks and applies a record from the changelog. Indexing may be put off until it is needed.
   *
   * @throws UnreadableChangelogException if it is damaged or of an unknown format
   */
  void restore(byte[] key, byte @Nullable [] value);

  /** Says that these records are about to be restored. It changes no result. */
  default void prefetch(List<KeyValue<byte[], byte[]>> records) {}

  SummaryQuery.Summary summary();

  /** Forgets everything, and lets go of any files. */
  void clear();

  /** Rises with every change. */
  long changeCount();

  /** Gives empty contents a folder for files of their own, until they are cleared. */
  default void keepFilesIn(StoreFolder folder) {}

  /** Takes what a checkpoint has to hold. It must be quick, as the stream waits for it. */
  Snapshot snapshot();

  /**
   * Fills empty contents from what a snapshot wrote.
   *
   * @throws DamagedFileException if a file that it names is not as it was
   */
  void load(DataInput in) throws IOException;

  /** Whether a checkpoint that lacks this many changes is worth replacing at once. */
  boolean isWorthSaving(long changes);

  /** Called after each commit, for work that no write causes. */
  default void tidy() {}

  /** Why the contents can no longer be trusted, if so. */
  default @Nullable DamagedFileException damage() {
    return null;
  }

  /** The contents at one moment. Any thread may write it while they go on changing. */
  interface Snapshot extends AutoCloseable {
    void write(DataOutput out) throws IOException;

    /** No checkpoint needs it any longer. */
    @Override
    default void close() {}
  }
}
