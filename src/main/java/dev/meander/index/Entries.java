package dev.meander.index;

import java.util.Arrays;

/**
 * A growing batch of entries, to load into a tree at once. It is held in flat arrays, and a tree
 * copies what it needs, so a batch may be given to several. Not safe for use by several threads.
 */
public final class Entries {

  int[] handles;

  /** x and y of each entry while all are points; after that minX, minY, maxX and maxY. */
  double[] coordinates;

  /** Coordinates per entry: 2 or 4. */
  int stride = Boxes.POINT;

  private int size;

  /** Starts an empty batch. */
  public Entries() {
    this(16);
  }

  /** Starts an empty batch with room for this many entries. */
  public Entries(int expected) {
    if (expected < 0) {
      throw new IllegalArgumentException("expected must be 0 or more, but is " + expected);
    }
    handles = new int[expected];
    coordinates = new double[Math.multiplyExact(expected, stride)];
  }

  /**
   * Adds a point.
   *
   * @throws IllegalArgumentException if the handle is negative or a coordinate is not finite
   */
  public void add(int handle, double x, double y) {
    add(handle, x, y, x, y);
  }

  /**
   * Adds a rectangle.
   *
   * @throws IllegalArgumentException if the handle is negative or a coordinate is not finite
   */
  public void add(int handle, Rect bounds) {
    add(handle, bounds.minX(), bounds.minY(), bounds.maxX(), bounds.maxY());
  }

  /** The number of entries added. */
  public int size() {
    return size;
  }

  void add(int handle, double minX, double minY, double maxX, double maxY) {
    Checks.entry(handle, minX, minY, maxX, maxY);
    if (size == handles.length) {
      handles = Arrays.copyOf(handles, size + size / 2 + 16);
      coordinates = Arrays.copyOf(coordinates, Math.multiplyExact(handles.length, stride));
    }
    if (stride == Boxes.POINT && !Boxes.isPoint(minX, minY, maxX, maxY)) {
      coordinates = Boxes.widen(coordinates);
      stride = Boxes.RECT;
    }
    handles[size] = handle;
    Boxes.set(coordinates, stride, size++, minX, minY, maxX, maxY);
  }

  Rect bounds(int index) {
    int at = index * stride;
    int upper = at + stride - 2;
    return new Rect(
        coordinates[at], coordinates[at + 1], coordinates[upper], coordinates[upper + 1]);
  }

  /** The largest handle, or -1 if there is none. */
  int maxHandle() {
    return Arrays.stream(handles, 0, size).max().orElse(-1);
  }
}
