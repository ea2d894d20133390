package dev.meander.store.internal.table;

import dev.meander.index.Rect;

/**
 * Tells of most points that lie in none of a table's envelopes, at a fraction of a tree walk's
 * cost. Most positions are in no fence.
 *
 * <p>It is a Bloom filter of grid cells. An envelope sets a bit for each cell that it meets, in the
 * finest of several grids where those are few. A point tests its cell in each grid that is in use.
 * Nothing can be taken out, so the owner makes a new one when this {@link #isFull}.
 */
final class CoverFilter {
  /** The finest grid's cells are some 2 m wide. Each further grid's are four times as wide. */
  private static final double CELLS_PER_DEGREE = (1 << 24) / 360.0;

  private static final int BITS_PER_GRID = 2;
  private static final int MOST_CELLS_ACROSS = 5;
  private static final long MIX = 0x9E3779B97F4A7C15L;

  /** An envelope sets about ten bits, and has two words or more. */
  private final long[] words;

  private int added;

  /** Bit {@code n} stands for the grid whose cells are {@code 1 << n} of the finest across. */
  private int grids;

  /** With room for so many envelopes, and at least half as many again. */
  CoverFilter(int envelopes) {
    words = new long[Integer.highestOneBit(envelopes + envelopes / 2 + 1) * 4];
  }

  boolean isFull() {
    return added >= words.length / 2;
  }

  void add(Rect envelope) {
    int west = cell(envelope.minX());
    int south = cell(envelope.minY());
    int east = cell(envelope.maxX());
    int north = cell(envelope.maxY());
    int grid = 0;
    while (Math.max((east >> grid) - (west >> grid), (north >> grid) - (south >> grid))
        >= MOST_CELLS_ACROSS) {
      grid += BITS_PER_GRID;
    }
    for (int column = west >> grid; column <= east >> grid; column++) {
      for (int row = south >> grid; row <= north >> grid; row++) {
        long hash = hash(grid, column, row);
        words[wordOf(hash)] |= 1L << hash;
      }
    }
    grids |= 1 << grid;
    added++;
  }

  /** False only if the window meets no envelope. Of a window that is no point it knows nothing. */
  boolean mayMeet(Rect window) {
    if (window.minX() != window.maxX() || window.minY() != window.maxY()) {
      return true;
    }
    int column = cell(window.minX());
    int row = cell(window.minY());
    long found = 0;
    for (int rest = grids; rest != 0; rest &= rest - 1) {
      int grid = Integer.numberOfTrailingZeros(rest);
      long hash = hash(grid, column >> grid, row >> grid);
      found |= words[wordOf(hash)] >>> hash;
    }
    return (found & 1) != 0;
  }

  /** Never less for more degrees, so a point in an envelope lies in one of its cells. */
  private static int cell(double degrees) {
    return (int) ((degrees + 180) * CELLS_PER_DEGREE);
  }

  private static long hash(int grid, int column, int row) {
    long mixed = ((long) column << 32 | (long) row << 5 | grid) * MIX;
    return ((mixed ^ mixed >>> 32) * MIX) >>> 32;
  }

  private int wordOf(long hash) {
    return (int) (hash / Long.SIZE) & (words.length - 1);
  }
}
