package dev.meander.store.internal.live;

import dev.meander.store.internal.changelog.KeyFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows that the changelog has yet to get. Each is sent once, as it is by then, however often it
 * has been written. For the writing thread.
 */
final class UnloggedRows {
  /** With more, a commit would wait for all of them, and their rows would have left the cache. */
  private static final int MOST = 16_384;

  private final BiConsumer<byte[], byte @Nullable []> changelog;
  private final List<byte[]> removedKeys = new ArrayList<>();
  private final List<Place> written = new ArrayList<>();

  private record Place(LiveCollection collection, int handle) {}

  UnloggedRows(BiConsumer<byte[], byte @Nullable []> changelog) {
    this.changelog = changelog;
  }

  boolean isEmpty() {
    return written.isEmpty() && removedKeys.isEmpty();
  }

  boolean isFull() {
    return written.size() + removedKeys.size() >= MOST;
  }

  void noteWritten(LiveCollection collection, int handle) {
    if (collection.unlogged.add(handle)) {
      written.add(new Place(collection, handle));
    }
  }

  void noteRemoved(byte[] key) {
    removedKeys.add(key);
  }

  /** Tombstones go first, since an object that has a row now was written after its removal. */
  void send() {
    removedKeys.forEach(key -> changelog.accept(key, null));
    for (Place place : written) {
      place.collection.unlogged.remove(place.handle);
      byte[] row = place.collection.rows.rowOrNull(place.handle);
      if (row != null) {
        changelog.accept(
            KeyFormat.encode(place.collection.keyPrefix, ObjectRow.idUtf8(row)),
            ObjectRow.valueBytes(row));
      }
    }
    forget();
  }

  /** For when their transaction has failed, and the collections are thrown away. */
  void forget() {
    removedKeys.clear();
    written.clear();
  }
}
