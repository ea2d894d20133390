package dev.meander.index;

import java.util.Arrays;
import java.util.function.Consumer;

/** Hilbert-Pack: sorts entries by Hilbert value, cuts them into leaves, and builds upwards. */
enum Packer {

  /** For a tree that never changes: every node is full but the last of its level. */
  FULL {
    @Override
    int[] cut(int items, int capacity) {
      int[] sizes = new int[(items - 1) / capacity + 1];
      Arrays.setAll(sizes, node -> Math.min(capacity, items - node * capacity));
      return sizes;
    }

    @Override
    int room(int size, int capacity) {
      return size;
    }
  },

  /**
   * For a dynamic tree: even nodes with an eighth left free, or the first moves would split all.
   */
  ROOMY {
    @Override
    int[] cut(int items, int capacity) {
      int wanted = (items - 1) / (capacity - capacity / 8) + 1;
      int nodes = items <= capacity ? 1 : Math.min(wanted, items / Tuning.minimum(capacity));
      int[] sizes = new int[nodes];
      Arrays.setAll(sizes, node -> (int) (((long) items + node) / nodes));
      return sizes;
    }

    @Override
    int room(int size, int capacity) {
      return capacity + 1;
    }
  };

  /** The size of each node of a level that holds this many items. */
  abstract int[] cut(int items, int capacity);

  /** How many places to allocate for a node. */
  abstract int room(int size, int capacity);

  /**
   * Builds a tree and returns its root.
   *
   * @param chosen the indexes of the entries to take, ascending and at least one; left in Hilbert
   *     order
   * @param onLeaf is given each leaf once it is filled
   */
  Node pack(
      Entries entries, int[] chosen, HilbertCurve curve, Tuning tuning, Consumer<Leaf> onLeaf) {
    long[] keys = new long[entries.size()];
    curve.keys(entries.coordinates, entries.stride, keys.length, keys);
    for (int i = 0; i < chosen.length; i++) {
      keys[i] = keys[chosen[i]];
    }
    Keys.sort(keys, chosen, chosen.length);

    int[] sizes = cut(chosen.length, tuning.leafCapacity());
    Node[] leaves = new Node[sizes.length];
    int start = 0;
    for (int i = 0; i < sizes.length; i++) {
      int end = start + sizes[i];
      Leaf leaf = leaf(entries, chosen, start, end, tuning.leafCapacity());
      leaf.lowKey = start == 0 ? 0 : keys[start - 1];
      leaf.highKey = end == chosen.length ? HilbertCurve.MAX_KEY : keys[end - 1];
      onLeaf.accept(leaf);
      leaves[i] = leaf;
      start = end;
    }
    return stack(leaves, tuning.branchCapacity());
  }

  /** Puts branches over a row of nodes until one is left, and returns that. */
  Node stack(Node[] row, int capacity) {
    if (row.length == 1) {
      return row[0];
    }
    int[] sizes = cut(row.length, capacity);
    Node[] above = new Node[sizes.length];
    int next = 0;
    for (int i = 0; i < sizes.length; i++) {
      Branch branch = new Branch(room(sizes[i], capacity));
      branch.lowKey = row[next].lowKey;
      while (branch.size < sizes[i]) {
        branch.adopt(branch.size++, row[next++]);
      }
      branch.highKey = row[next - 1].highKey;
      branch.summarise();
      above[i] = branch;
    }
    return stack(above, capacity);
  }

  private Leaf leaf(Entries entries, int[] chosen, int from, int to, int capacity) {
    Leaf leaf = new Leaf(room(to - from, capacity), Boxes.POINT);
    for (int i = from; i < to; i++) {
      int entry = chosen[i];
      leaf.copy(i - from, entries.handles[entry], entries.coordinates, entries.stride, entry);
    }
    leaf.size = to - from;
    leaf.fit();
    return leaf;
  }
}
