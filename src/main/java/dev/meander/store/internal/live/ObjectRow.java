package dev.meander.store.internal.live;

import dev.meander.store.SpatialEntry;
import dev.meander.store.internal.changelog.FixFormat;
import dev.meander.store.internal.changelog.KeyFormat;
import java.util.Arrays;

/**
 * An object in memory: {@code idLength:u16 id value}, where the value is its changelog record. One
 * immutable array per object costs one cache miss, and can be read outside the store's lock.
 */
final class ObjectRow {
  static final int ID = 2;

  private ObjectRow() {}

  static byte[] of(byte[] id, byte[] value) {
    byte[] row = new byte[ID + id.length + value.length];
    row[0] = (byte) (id.length >>> 8);
    row[1] = (byte) id.length;
    System.arraycopy(id, 0, row, ID, id.length);
    System.arraycopy(value, 0, row, ID + id.length, value.length);
    return row;
  }

  /** Where the id ends and the value starts. */
  static int value(byte[] row) {
    return ID + ((row[0] & 0xff) << 8 | (row[1] & 0xff));
  }

  static int fix(byte[] row) {
    return LiveFormat.fix(row, value(row));
  }

  static byte[] idUtf8(byte[] row) {
    return Arrays.copyOfRange(row, ID, value(row));
  }

  static byte[] valueBytes(byte[] row) {
    return Arrays.copyOfRange(row, value(row), row.length);
  }

  static String id(byte[] row) {
    return KeyFormat.text(row, ID, value(row));
  }

  /** Eight bytes of the id, with zeros past its end. A value is long enough to be read into. */
  static long idBytes(byte[] row, int from) {
    int count = Math.min(value(row) - ID - from, Long.BYTES);
    return count <= 0
        ? 0
        : FixFormat.readLong(row, ID + from) & (-1L << (Long.SIZE - Byte.SIZE * count));
  }

  /** How many bytes two ids start with alike. */
  static int sharedIdBytes(byte[] a, byte[] b) {
    int differ = Arrays.mismatch(a, ID, value(a), b, ID, value(b));
    return differ < 0 ? value(a) - ID : differ;
  }

  static long deadline(byte[] row) {
    return LiveFormat.deadline(row, value(row));
  }

  /**
   * Reads the first so many rows in such a way that their cache misses overlap. The caller must
   * store the result, or the compiler drops the loads.
   */
  static int prefetch(byte[][] rows, int count) {
    int sum = 0;
    // First the lengths, which the second loop would wait for one at a time.
    for (int i = 0; i < count; i++) {
      sum += rows[i].length;
    }
    for (int i = 0; i < count; i++) {
      byte[] row = rows[i];
      sum += row[row.length / 3] + row[row.length - 1];
    }
    return sum;
  }

  /** Whether the row only remembers a delete. */
  static boolean isGone(byte[] row) {
    return FixFormat.isGone(row, fix(row));
  }

  /** Byte order of UTF-8 is {@link SpatialEntry#ID_ORDER}. */
  static int compareIds(byte[] a, byte[] b) {
    return Arrays.compareUnsigned(a, ID, value(a), b, ID, value(b));
  }
}
