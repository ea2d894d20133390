package dev.meander.store.internal.live;

import dev.meander.store.internal.changelog.KeyFormat;
import org.jspecify.annotations.Nullable;

/**
 * Where an object lies in its partition, or would lie. It holds until the partition next changes.
 *
 * @param owner null if there is no such collection yet
 * @param id as UTF-8
 * @param handle {@link RowTable#ABSENT} if there is no row yet
 */
@SuppressWarnings("ArrayRecordComponent") // slots are never compared
record ObjectSlot(String collection, @Nullable LiveCollection owner, byte[] id, int handle) {
  /** The object, or the memory of its delete. */
  @Nullable LiveObject object() {
    return owner == null || handle == RowTable.ABSENT ? null : LiveObject.at(owner, handle);
  }

  /** A key that cannot be made must fail its own write, not the later sending of all. */
  void requireValidKey() {
    key();
  }

  byte[] key() {
    return KeyFormat.encode(owner == null ? KeyFormat.prefix(collection) : owner.keyPrefix, id);
  }
}
