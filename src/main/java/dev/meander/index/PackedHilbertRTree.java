package dev.meander.index;

import java.util.stream.IntStream;

/**
 * An immutable R-tree built by Hilbert-Pack (Kamel and Faloutsos, <i>On Packing R-trees</i>, 1993):
 * the entries are sorted by the Hilbert value of their centres and fill the nodes completely. It is
 * the smallest and quickest of the trees, and safe for any number of threads.
 *
 * <p>It keeps no table of handles, so they need be neither dense nor distinct.
 */
public final class PackedHilbertRTree extends NodeTree {

  private PackedHilbertRTree(Tuning tuning, Node root) {
    super(tuning, root);
  }

  /** Packs the entries into nodes of the sizes that suit points. */
  public static PackedHilbertRTree pack(Entries entries) {
    return pack(entries, Tuning.DEFAULT.withBranchCapacity(32));
  }

  /**
   * Packs the entries into nodes of one size.
   *
   * @param capacity from 4 to 64; 12 suits rectangles that are stabbed
   */
  public static PackedHilbertRTree pack(Entries entries, int capacity) {
    Tuning.checkCapacity("capacity", capacity);
    return pack(entries, Tuning.DEFAULT.withLeafCapacity(capacity).withBranchCapacity(capacity));
  }

  private static PackedHilbertRTree pack(Entries entries, Tuning tuning) {
    if (entries.size() == 0) {
      return new PackedHilbertRTree(tuning, new Leaf(0, Boxes.POINT));
    }
    int[] all = IntStream.range(0, entries.size()).toArray();
    HilbertCurve curve = new HilbertCurve(squareAround(entries));
    return new PackedHilbertRTree(tuning, Packer.FULL.pack(entries, all, curve, tuning, l -> {}));
  }

  /** A square, because a curve stretched over a long extent would make long nodes. */
  private static Rect squareAround(Entries entries) {
    Leaf all = new Leaf(0, entries.stride);
    all.boxes = entries.coordinates;
    all.size = entries.size();
    all.fit();
    double side = Math.max(all.maxX - all.minX, all.maxY - all.minY);
    return new Rect(all.minX, all.minY, all.minX + side, all.minY + side);
  }
}
