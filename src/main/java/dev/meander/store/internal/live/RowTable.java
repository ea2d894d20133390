package dev.meander.store.internal.live;

import dev.meander.store.internal.changelog.FixFormat;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Finds {@link ObjectRow rows} by id, and gives each the dense handle by which the tree knows it.
 *
 * <p>Open addressing with linear probing. A slot is {@code hash:32 | handle + 1:32}, or 0 when
 * empty, so that probing and growing touch no row.
 */
final class RowTable {
  static final int ABSENT = -1;

  private static final long MIX = 0x9E3779B97F4A7C15L;

  /** Ids come from outside, and must not be able to choose their slots. */
  private final long seed = ThreadLocalRandom.current().nextLong();

  private long[] slots = new long[8];
  private byte[] @Nullable [] rows = new byte[4][];
  private int[] freeHandles = new int[0];
  private int freeCount;
  private int handleLimit;

  /** Written only so that the compiler keeps the loads of {@link #prefetch}. */
  @SuppressWarnings("UnusedVariable")
  private long prefetched;

  int size() {
    return handleLimit - freeCount;
  }

  /** Every handle in use is below this. */
  int handleLimit() {
    return handleLimit;
  }

  byte @Nullable [] rowOrNull(int handle) {
    return rows[handle];
  }

  @SuppressWarnings("NullAway") // callers pass handles that are in use
  byte[] row(int handle) {
    return rows[handle];
  }

  /** The rows as they were at one moment, in no order. */
  interface Copy extends Iterable<byte[]> {}

  Copy copy() {
    byte[] @Nullable [] now = Arrays.copyOf(rows, handleLimit);
    return () -> Arrays.stream(now).filter(Objects::nonNull).iterator();
  }

  /** The handle of the id that lies between two offsets, or {@link #ABSENT}. */
  int find(byte[] id, int from, int to) {
    int hash = hash(id, from, to);
    int mask = slots.length - 1;
    for (int i = hash & mask; slots[i] != 0; i = (i + 1) & mask) {
      if (hashOf(slots[i]) == hash) {
        byte[] row = row(handleOf(slots[i]));
        if (Arrays.equals(row, ObjectRow.ID, ObjectRow.value(row), id, from, to)) {
          return handleOf(slots[i]);
        }
      }
    }
    return ABSENT;
  }

  /**
   * Reads what {@link #find} will need for these ids, which start at an offset. Within each loop,
   * no load waits for another.
   */
  void prefetch(List<byte[]> ids, int from) {
    int mask = slots.length - 1;
    int[] hashes = new int[ids.size()];
    for (int i = 0; i < hashes.length; i++) {
      hashes[i] = hash(ids.get(i), from, ids.get(i).length);
    }
    long sum = 0;
    for (int hash : hashes) {
      sum += slots[hash & mask];
    }
    int[] handles = new int[hashes.length];
    int count = 0;
    for (int hash : hashes) {
      int i = hash & mask;
      while (slots[i] != 0 && hashOf(slots[i]) != hash) {
        i = (i + 1) & mask;
      }
      if (slots[i] != 0) {
        handles[count++] = handleOf(slots[i]);
      }
    }
    byte[][] found = new byte[count][];
    for (int i = 0; i < count; i++) {
      found[i] = row(handles[i]);
    }
    prefetched = sum + ObjectRow.prefetch(found, count);
  }

  /** Adds a row whose id is new, and returns its handle. */
  int add(byte[] row) {
    if (size() >= slots.length / 4 * 3) {
      long[] old = slots;
      slots = new long[old.length * 2];
      Arrays.stream(old).filter(slot -> slot != 0).forEach(this::place);
    }
    int handle = freeCount > 0 ? freeHandles[--freeCount] : handleLimit++;
    if (handle == rows.length) {
      rows = Arrays.copyOf(rows, handle + handle / 2);
    }
    rows[handle] = row;
    place(slotFor(handle));
    return handle;
  }

  /** Replaces a row by one with the same id. */
  void replace(int handle, byte[] row) {
    rows[handle] = row;
  }

  void remove(int handle) {
    long slot = slotFor(handle);
    int mask = slots.length - 1;
    int gap = hashOf(slot) & mask;
    while (slots[gap] != slot) {
      gap = (gap + 1) & mask;
    }
    // Close the gap with each later slot that could not be found across it.
    for (int i = (gap + 1) & mask; slots[i] != 0; i = (i + 1) & mask) {
      if (((i - hashOf(slots[i])) & mask) >= ((i - gap) & mask)) {
        slots[gap] = slots[i];
        gap = i;
      }
    }
    slots[gap] = 0;
    rows[handle] = null;
    if (freeCount == freeHandles.length) {
      freeHandles = Arrays.copyOf(freeHandles, Math.max(4, freeCount * 2));
    }
    freeHandles[freeCount++] = handle;
  }

  private long slotFor(int handle) {
    byte[] row = row(handle);
    return (long) hash(row, ObjectRow.ID, ObjectRow.value(row)) << 32 | (handle + 1);
  }

  private void place(long slot) {
    int mask = slots.length - 1;
    int i = hashOf(slot) & mask;
    while (slots[i] != 0) {
      i = (i + 1) & mask;
    }
    slots[i] = slot;
  }

  private int hash(byte[] bytes, int from, int to) {
    long hash = seed + (to - from);
    int i = from;
    for (; i + Long.BYTES <= to; i += Long.BYTES) {
      hash = mix(hash ^ FixFormat.readLong(bytes, i));
    }
    long tail = 0;
    for (; i < to; i++) {
      tail = tail << 8 | (bytes[i] & 0xff);
    }
    return (int) (mix(mix(hash ^ tail)) >>> 32);
  }

  private static long mix(long value) {
    return Math.multiplyHigh(value, MIX) ^ (value * MIX);
  }

  private static int hashOf(long slot) {
    return (int) (slot >>> 32);
  }

  private static int handleOf(long slot) {
    return (int) slot - 1;
  }
}
