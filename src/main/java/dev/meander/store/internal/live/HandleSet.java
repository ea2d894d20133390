package dev.meander.store.internal.live;

import java.util.Arrays;

/** A bit for each handle. A {@code BitSet} would search for its highest bit at each removal. */
final class HandleSet {
  private long[] words = {};

  /** Returns whether it was absent. */
  boolean add(int handle) {
    int word = handle / Long.SIZE;
    if (word >= words.length) {
      words = Arrays.copyOf(words, 2 * word + 1);
    }
    long before = words[word];
    words[word] = before | 1L << handle;
    return words[word] != before;
  }

  /** For a handle that has been added. */
  void remove(int handle) {
    words[handle / Long.SIZE] &= ~(1L << handle);
  }
}
