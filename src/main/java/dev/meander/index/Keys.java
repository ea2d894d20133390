package dev.meander.index;

/**
 * Sorting and selecting longs that are not negative: Hilbert values, and the bits of distances.
 * Both stay fast when many are equal.
 */
final class Keys {

  private static final int INSERTION_SORT_LIMIT = 24;
  private static final int MAX_DIGIT_BITS = 11;

  private final long[] keys;
  private final int[] payload;
  private final long[] spareKeys;
  private final int[] sparePayload;

  private Keys(long[] keys, int[] payload, int length) {
    this.keys = keys;
    this.payload = payload;
    int spare = length > INSERTION_SORT_LIMIT ? length : 0;
    this.spareKeys = new long[spare];
    this.sparePayload = new int[spare];
  }

  /** Sorts the first keys, and moves each int of the payload along with its key. Stable. */
  static void sort(long[] keys, int[] payload, int length) {
    new Keys(keys, payload, length).radixSort(0, length);
  }

  /**
   * The key that would have this rank if the first were sorted: a quickselect without branches.
   *
   * @param rest room to work in, for as many keys
   */
  static long select(long[] keys, long[] rest, int length, int rank) {
    System.arraycopy(keys, 0, rest, 0, length);
    while (true) {
      long pivot = rest[length / 2];
      int below = 0;
      int above = 0;
      for (int i = 0; i < length; i++) {
        below += (int) ((rest[i] - pivot) >>> 63);
        above += (int) ((pivot - rest[i]) >>> 63);
      }
      if (rank >= below && rank < length - above) {
        return pivot;
      }
      int side = rank < below ? 1 : -1;
      rank -= rank < below ? 0 : length - above;
      int kept = 0;
      for (int i = 0; i < length; i++) {
        long key = rest[i];
        rest[kept] = key;
        kept += (int) (((key - pivot) * side) >>> 63);
      }
      length = kept;
    }
  }

  /** Most significant digit first. The digit spans only the range in use, as data is clustered. */
  private void radixSort(int from, int to) {
    if (to - from <= INSERTION_SORT_LIMIT) {
      insertionSort(from, to);
      return;
    }
    long min = Long.MAX_VALUE;
    long max = 0;
    for (int i = from; i < to; i++) {
      min = Math.min(min, keys[i]);
      max = Math.max(max, keys[i]);
    }
    if (min == max) {
      return;
    }
    int shift = Math.max(0, bits(max - min) - Math.min(MAX_DIGIT_BITS, bits(to - from)));
    int[] ends = scatter(from, to, min, shift, (int) ((max - min) >>> shift) + 1);
    // Small buckets are left for one insertion sort over all that lie side by side.
    int unsorted = from;
    int start = from;
    for (int end : ends) {
      if (end - start > INSERTION_SORT_LIMIT) {
        insertionSort(unsorted, start);
        radixSort(start, end);
        unsorted = end;
      }
      start = end;
    }
    insertionSort(unsorted, to);
  }

  /** Groups a range by digit, and returns where each group ends. */
  private int[] scatter(int from, int to, long min, int shift, int digits) {
    int[] next = new int[digits];
    for (int i = from; i < to; i++) {
      next[(int) ((keys[i] - min) >>> shift)]++;
    }
    int start = from;
    for (int digit = 0; digit < digits; digit++) {
      int length = next[digit];
      next[digit] = start;
      start += length;
    }
    for (int i = from; i < to; i++) {
      int target = next[(int) ((keys[i] - min) >>> shift)]++;
      spareKeys[target] = keys[i];
      sparePayload[target] = payload[i];
    }
    System.arraycopy(spareKeys, from, keys, from, to - from);
    System.arraycopy(sparePayload, from, payload, from, to - from);
    return next;
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long key = keys[i];
      int value = payload[i];
      int gap = i;
      for (; gap > from && keys[gap - 1] > key; gap--) {
        keys[gap] = keys[gap - 1];
        payload[gap] = payload[gap - 1];
      }
      keys[gap] = key;
      payload[gap] = value;
    }
  }

  private static int bits(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value);
  }
}
