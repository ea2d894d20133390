package dev.meander.store.internal.live;

import org.jspecify.annotations.Nullable;

/** A changelog record, and the row that it has left at a handle. A tombstone leaves none. */
@SuppressWarnings("ArrayRecordComponent") // writes are never compared
record RowWrite(
    byte[] key,
    byte @Nullable [] value,
    LiveCollection collection,
    int handle,
    byte @Nullable [] row) {

  /** A collection that has been rebuilt keeps its old rows, so this may miss a later write. */
  boolean isKnownToBeReplaced() {
    return row != null && collection.rows.rowOrNull(handle) != row;
  }

  int byteCount() {
    return key.length + (row == null ? 0 : 2 * row.length);
  }
}
