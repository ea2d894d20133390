package dev.meander.index;

import java.util.Arrays;

/**
 * A node of entries: {@code handles[i]} has box {@code i}. A point takes two coordinates until the
 * first rectangle joins it.
 *
 * <p>Within a leaf the entries are in no order and their keys are not stored. That makes an insert
 * an append and most moves an overwrite; keys are computed when a leaf shares out its entries.
 */
final class Leaf extends Node {

  int[] handles;

  /** This leaf's number in the {@link Locator}. */
  int id;

  Leaf(int room, int stride) {
    super(room, stride);
    handles = new int[room];
  }

  @Override
  int count() {
    return size;
  }

  @Override
  int level() {
    return 0;
  }

  @Override
  long prefetch() {
    return super.prefetch() + prefetchHandles();
  }

  long prefetchHandles() {
    long sum = 0;
    for (int at = 0; at < size; at += CACHE_LINE / Integer.BYTES) {
      sum += handles[at];
    }
    return sum;
  }

  /** Overwrites a box. Like the other changes here, it leaves the MBR to the caller. */
  void set(int index, double x0, double y0, double x1, double y1) {
    if (stride == Boxes.POINT && !Boxes.isPoint(x0, y0, x1, y1)) {
      boxes = Boxes.widen(boxes);
      stride = Boxes.RECT;
    }
    Boxes.set(boxes, stride, index, x0, y0, x1, y1);
  }

  /** Overwrites an entry with one from a run of {@link Boxes}. */
  void copy(int index, int handle, double[] source, int sourceStride, int sourceIndex) {
    int at = sourceIndex * sourceStride;
    int upper = at + sourceStride - 2;
    handles[index] = handle;
    set(index, source[at], source[at + 1], source[upper], source[upper + 1]);
  }

  void resize(int room) {
    boxes = Arrays.copyOf(boxes, room * stride);
    handles = Arrays.copyOf(handles, room);
  }
}
