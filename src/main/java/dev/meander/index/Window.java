package dev.meander.index;

import static java.lang.Double.doubleToRawLongBits;

import java.util.function.IntConsumer;

/**
 * A query rectangle, and the walks through a tree that it steers.
 *
 * <p>A node is scanned into a bit mask without a branch: the processor cannot predict which boxes
 * match, and each wrong guess would cost more than testing several. A box misses if any of four
 * differences is negative, so their sign bits are or-ed. The sign of a difference is exact.
 */
final class Window {

  // The lower corner is negated, to be added. Neither is ever -0.0, whose sign would be a miss.
  private final double minusMinX;
  private final double minusMinY;
  private final double maxX;
  private final double maxY;

  /** Whether every difference from an edge is finite. Infinity times zero would have no sign. */
  private final boolean isModest;

  /** See {@link Node#prefetch}. */
  long prefetched;

  Window(Rect window) {
    minusMinX = 0.0 - window.minX();
    minusMinY = 0.0 - window.minY();
    maxX = window.maxX() + 0.0;
    maxY = window.maxY() + 0.0;
    isModest =
        Math.abs(minusMinX) + Math.abs(minusMinY) + Math.abs(maxX) + Math.abs(maxY) < 0x1p960;
  }

  void search(Node node, IntConsumer hits) {
    long matches = scan(node);
    if (node instanceof Branch branch) {
      prefetch(branch, matches);
      for (; matches != 0; matches &= matches - 1) {
        int slot = Long.numberOfTrailingZeros(matches);
        if (covers(branch, slot)) {
          reportAll(branch.children[slot], hits);
        } else {
          search(branch.children[slot], hits);
        }
      }
    } else {
      report((Leaf) node, matches, hits);
    }
  }

  /** For a window that is a point: it covers no node, and few lead to it. */
  void stab(Node node, IntConsumer hits) {
    long matches = scan(node);
    if (node instanceof Branch branch) {
      for (; matches != 0; matches &= matches - 1) {
        stab(branch.children[Long.numberOfTrailingZeros(matches)], hits);
      }
    } else {
      report((Leaf) node, matches, hits);
    }
  }

  private static void report(Leaf leaf, long matches, IntConsumer hits) {
    int[] handles = leaf.handles;
    for (; matches != 0; matches &= matches - 1) {
      hits.accept(handles[Long.numberOfTrailingZeros(matches)]);
    }
  }

  int count(Node node) {
    long matches = scan(node);
    if (!(node instanceof Branch branch)) {
      return Long.bitCount(matches);
    }
    int count = 0;
    for (; matches != 0; matches &= matches - 1) {
      int slot = Long.numberOfTrailingZeros(matches);
      Node child = branch.children[slot];
      count += covers(branch, slot) ? child.count() : count(child);
    }
    return count;
  }

  private void prefetch(Branch branch, long matches) {
    if (branch.level() > Node.COLD_LEVELS) {
      return;
    }
    // First the children themselves, which the second loop would wait for one at a time.
    long sum = 0;
    for (long rest = matches; rest != 0; rest &= rest - 1) {
      sum += branch.children[Long.numberOfTrailingZeros(rest)].boxes.length;
    }
    for (long rest = matches; rest != 0; rest &= rest - 1) {
      int slot = Long.numberOfTrailingZeros(rest);
      Node child = branch.children[slot];
      sum +=
          (child instanceof Leaf leaf && covers(branch, slot))
              ? leaf.prefetchHandles()
              : child.prefetch();
    }
    prefetched = sum;
  }

  private static void reportAll(Node node, IntConsumer hits) {
    int size = node.size;
    if (node instanceof Branch branch) {
      for (int slot = 0; slot < size; slot++) {
        reportAll(branch.children[slot], hits);
      }
    } else {
      int[] handles = ((Leaf) node).handles;
      for (int slot = 0; slot < size; slot++) {
        hits.accept(handles[slot]);
      }
    }
  }

  /** A bit for each of the node's boxes that intersects the window. */
  private long scan(Node node) {
    double[] boxes = node.boxes;
    long matches = 0;
    // Each box enters at the top bit and is shifted down by those that follow.
    if (node.stride == Boxes.POINT && isModest) {
      for (int at = 0; at < node.size * Boxes.POINT; at += Boxes.POINT) {
        matches = matches >>> 1 | (~signs(boxes[at], boxes[at + 1]) & Long.MIN_VALUE);
      }
    } else if (node.stride == Boxes.POINT) {
      for (int at = 0; at < node.size * Boxes.POINT; at += Boxes.POINT) {
        double x = boxes[at];
        double y = boxes[at + 1];
        matches = matches >>> 1 | (~signs(x, y, x, y) & Long.MIN_VALUE);
      }
    } else {
      for (int at = 0; at < node.size * Boxes.RECT; at += Boxes.RECT) {
        long signs = signs(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
        matches = matches >>> 1 | (~signs & Long.MIN_VALUE);
      }
    }
    return matches >>> (Long.SIZE - node.size);
  }

  /** A box is inside if it would still intersect with its corners swapped. */
  private boolean covers(Branch branch, int slot) {
    double[] boxes = branch.boxes;
    int at = slot * Boxes.RECT;
    return signs(boxes[at + 2], boxes[at + 3], boxes[at], boxes[at + 1]) >= 0;
  }

  /** Negative if the box misses the window. */
  private long signs(double x0, double y0, double x1, double y1) {
    return doubleToRawLongBits(maxX - x0)
        | doubleToRawLongBits(maxY - y0)
        | doubleToRawLongBits(x1 + minusMinX)
        | doubleToRawLongBits(y1 + minusMinY);
  }

  /**
   * The same for a point, and quicker. It cannot lie beyond both of two opposite edges, so a
   * product tests the pair. That keeps its sign even where it is too small to be told from zero.
   */
  private long signs(double x, double y) {
    return doubleToRawLongBits((maxX - x) * (x + minusMinX))
        | doubleToRawLongBits((maxY - y) * (y + minusMinY));
  }
}
