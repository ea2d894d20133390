package dev.meander.index;

import org.jspecify.annotations.Nullable;

/**
 * What leaves and branches share: a run of {@link Boxes}, the rectangle around them, and a stretch
 * of the Hilbert curve.
 *
 * <p>The stretches of one level follow each other without a gap, from 0 to {@link
 * HilbertCurve#MAX_KEY}. Both ends belong to a stretch, so entries with one key may fill any number
 * of nodes.
 */
abstract sealed class Node permits Leaf, Branch {

  /** The most entries or children in a node: a scan of one yields a bit for each in a long. */
  static final int MAX_CAPACITY = Long.SIZE;

  /** How many levels, from the leaves up, are large enough to be out of the cache. */
  static final int COLD_LEVELS = 2;

  static final int CACHE_LINE = 64;

  @Nullable Branch parent;

  /** Where in its parent this node is. */
  int slot;

  int size;
  double[] boxes;
  int stride;

  // The minimum bounding rectangle (MBR), always tight. Inside out while the node is empty.
  double minX = Double.POSITIVE_INFINITY;
  double minY = Double.POSITIVE_INFINITY;
  double maxX = Double.NEGATIVE_INFINITY;
  double maxY = Double.NEGATIVE_INFINITY;

  long lowKey;

  /**
   * The largest Hilbert value (LHV). It is exact when entries are shared out and an upper bound in
   * between: lowering it when its entry leaves would cost a scan and gain nothing.
   */
  long highKey = HilbertCurve.MAX_KEY;

  Node(int room, int stride) {
    this.boxes = new double[room * stride];
    this.stride = stride;
  }

  /** The number of entries in this subtree. */
  abstract int count();

  /** 0 for a leaf. */
  abstract int level();

  /**
   * Reads a number from every cache line that a scan of this node will need. A scan would meet its
   * cache misses one after another; these overlap, also with those of the next node. Java has no
   * prefetch instruction, so the caller must store the result or the compiler drops the loads.
   */
  long prefetch() {
    long sum = 0;
    for (int at = 0; at < size * stride; at += CACHE_LINE / Double.BYTES) {
      sum += Double.doubleToRawLongBits(boxes[at]);
    }
    return sum;
  }

  final Rect bounds() {
    return new Rect(minX, minY, maxX, maxY);
  }

  final boolean isEmpty() {
    return minX > maxX;
  }

  /** Whether one of the boxes reaches the MBR's edge, so that the MBR may shrink without it. */
  final boolean touchesEdge(int index) {
    int at = index * stride;
    return boxes[at] == minX
        || boxes[at + 1] == minY
        || boxes[at + stride - 2] == maxX
        || boxes[at + stride - 1] == maxY;
  }

  /** Grows the MBR, and those above it, to cover a rectangle. */
  final void cover(double x0, double y0, double x1, double y1) {
    Node node = this;
    while (node != null && (x0 < node.minX || y0 < node.minY || x1 > node.maxX || y1 > node.maxY)) {
      node.minX = Math.min(node.minX, x0);
      node.minY = Math.min(node.minY, y0);
      node.maxX = Math.max(node.maxX, x1);
      node.maxY = Math.max(node.maxY, y1);
      if (node.parent != null) {
        node.parent.copyBounds(node.slot, node);
      }
      node = node.parent;
    }
  }

  /** Makes the MBR tight again, and those above it as far as they depend on it. */
  final void adjustTree() {
    fit();
    if (parent != null) {
      boolean mayShrink = parent.touchesEdge(slot);
      parent.copyBounds(slot, this);
      if (mayShrink) {
        parent.adjustTree();
      } else {
        parent.cover(minX, minY, maxX, maxY);
      }
    }
  }

  /** Computes the MBR from the boxes. */
  final void fit() {
    minX = Double.POSITIVE_INFINITY;
    minY = Double.POSITIVE_INFINITY;
    maxX = Double.NEGATIVE_INFINITY;
    maxY = Double.NEGATIVE_INFINITY;
    extend(0);
  }

  /** Grows the MBR over the boxes from an index on. */
  final void extend(int from) {
    double x0 = minX;
    double y0 = minY;
    double x1 = maxX;
    double y1 = maxY;
    for (int i = from; i < size; i++) {
      int at = i * stride;
      x0 = Math.min(x0, boxes[at]);
      y0 = Math.min(y0, boxes[at + 1]);
      x1 = Math.max(x1, boxes[at + stride - 2]);
      y1 = Math.max(y1, boxes[at + stride - 1]);
    }
    minX = x0;
    minY = y0;
    maxX = x1;
    maxY = y1;
  }
}
