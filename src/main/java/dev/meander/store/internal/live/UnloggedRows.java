package dev.meander.store.internal.live;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The writes that the changelog has yet to get. Of several to one object, it gets only the last.
 * For the writing thread.
 */
final class UnloggedRows {
  /** Enough for what a partition takes between two commits. */
  private static final int MOST_BYTES = 4 << 20;

  private static final int BYTES_PER_WRITE = 96;

  private final BiConsumer<byte[], byte @Nullable []> changelog;
  private final List<RowWrite> writes = new ArrayList<>();
  private long bytes;

  UnloggedRows(BiConsumer<byte[], byte @Nullable []> changelog) {
    this.changelog = changelog;
  }

  boolean isEmpty() {
    return writes.isEmpty();
  }

  void add(RowWrite write) {
    writes.add(write);
    bytes += BYTES_PER_WRITE + write.byteCount();
    if (bytes > MOST_BYTES) {
      send();
    }
  }

  void send() {
    for (RowWrite write : writes) {
      if (!write.isKnownToBeReplaced()) {
        changelog.accept(write.key(), write.value());
      }
    }
    forget();
  }

  /** For when their transaction has failed. */
  void forget() {
    writes.clear();
    bytes = 0;
  }
}
