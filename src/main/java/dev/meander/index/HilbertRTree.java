package dev.meander.index;

import java.util.Arrays;

/**
 * The dynamic Hilbert R-tree of Kamel and Faloutsos (<i>Hilbert R-tree: An Improved R-tree Using
 * Fractals</i>, 1994). It is searched like an R-tree and updated like a B*-tree whose key is the
 * Hilbert value of an entry's centre.
 *
 * <pre>{@code
 * HilbertRTree tree = HilbertRTree.builder(new Rect(-180, -90, 180, 90)).build();
 * tree.put(0, -97.74, 30.27);
 * tree.search(new Rect(-98, 30, -97, 31), handle -> System.out.println(names[handle]));
 * }</pre>
 *
 * <p>Moves and deletes go bottom-up, from a table of each handle's leaf. An entry whose new key is
 * still in its leaf's range is overwritten where it is.
 *
 * <p>Any number of threads may query at once, but a write needs the tree to itself: guard it with a
 * read-write lock, or take an {@link H2RTree}.
 */
public final class HilbertRTree extends NodeTree implements DynamicIndex {

  /** Moves whose cache misses are taken together. */
  private static final int BATCH = 32;

  final HilbertCurve curve;
  final Locator locator;
  private final Balancer balancer;

  /** Written only so that the compiler keeps the loads of {@link #prefetch}. */
  @SuppressWarnings("UnusedVariable")
  private int prefetched;

  HilbertRTree(Rect extent, Tuning tuning, HandleTable places) {
    super(tuning, new Leaf(0, Boxes.POINT));
    curve = new HilbertCurve(extent);
    locator = new Locator(places);
    locator.register((Leaf) root);
    balancer = new Balancer(tuning, curve, locator);
  }

  /**
   * Starts a tree for entries that mostly lie in the extent. Those outside are found all the same,
   * but more slowly if there are many.
   */
  public static Builder builder(Rect extent) {
    return new Builder(extent);
  }

  @Override
  public void put(int handle, double x, double y) {
    Checks.entry(handle, x, y, x, y);
    put(handle, x, y, x, y);
  }

  @Override
  public void put(int handle, Rect bounds) {
    Checks.entry(handle, bounds.minX(), bounds.minY(), bounds.maxX(), bounds.maxY());
    put(handle, bounds.minX(), bounds.minY(), bounds.maxX(), bounds.maxY());
  }

  @Override
  public boolean remove(int handle) {
    boolean removed = delete(handle);
    if (removed && locator.places.isTrimDue(size())) {
      locator.places.trim();
    }
    return removed;
  }

  @Override
  public void putAll(Entries entries) {
    if (entries.size() == 0) {
      return;
    }
    locator.places.reserve(entries.maxHandle());
    if (size() == 0) {
      bulkLoad(entries);
      return;
    }
    for (int from = 0; from < entries.size(); from += BATCH) {
      int to = Math.min(from + BATCH, entries.size());
      prefetch(entries.handles, from, to);
      for (int i = from; i < to; i++) {
        double[] boxes = entries.coordinates;
        int at = i * entries.stride;
        int upper = at + entries.stride - 2;
        put(entries.handles[i], boxes[at], boxes[at + 1], boxes[upper], boxes[upper + 1]);
      }
    }
  }

  void put(int handle, double x0, double y0, double x1, double y1) {
    int place = locator.places.get(handle);
    long key = curve.key(x0, y0, x1, y1);
    if (place == Locator.ABSENT) {
      locator.places.reserve(handle);
    } else {
      Leaf leaf = locator.leaf(place);
      if (leaf.lowKey <= key && key <= leaf.highKey) {
        overwrite(leaf, Locator.slot(place), x0, y0, x1, y1);
        return;
      }
      delete(handle);
    }
    insert(chooseLeaf(key), handle, x0, y0, x1, y1);
  }

  boolean delete(int handle) {
    int place = locator.places.get(handle);
    if (place == Locator.ABSENT) {
      return false;
    }
    Leaf leaf = locator.leaf(place);
    boolean mayShrink = leaf.touchesEdge(Locator.slot(place));
    locator.remove(leaf, Locator.slot(place));
    if (mayShrink) {
      leaf.adjustTree();
    }
    addToCounts(leaf, -1);
    if (leaf.size < Tuning.minimum(tuning.leafCapacity())) {
      root = balancer.handleUnderflow(leaf, root);
    }
    return true;
  }

  Leaf chooseLeaf(long key) {
    Node node = root;
    while (node instanceof Branch branch) {
      node = branch.childFor(key);
    }
    return (Leaf) node;
  }

  private static void overwrite(Leaf leaf, int slot, double x0, double y0, double x1, double y1) {
    boolean mayShrink = leaf.touchesEdge(slot);
    leaf.set(slot, x0, y0, x1, y1);
    if (mayShrink) {
      leaf.adjustTree();
    } else {
      leaf.cover(x0, y0, x1, y1);
    }
  }

  private void insert(Leaf leaf, int handle, double x0, double y0, double x1, double y1) {
    if (leaf.parent == null && leaf.size == leaf.handles.length) {
      // The first leaf grows as it fills, so that a tiny tree stays tiny.
      leaf.resize(Math.min(2 * leaf.size + 2, tuning.leafCapacity() + 1));
    }
    locator.append(leaf, handle, x0, y0, x1, y1);
    leaf.cover(x0, y0, x1, y1);
    addToCounts(leaf, 1);
    if (leaf.size > tuning.leafCapacity()) {
      root = balancer.handleOverflow(leaf, root);
    }
  }

  private static void addToCounts(Leaf leaf, int change) {
    for (Branch branch = leaf.parent; branch != null; branch = branch.parent) {
      branch.count += change;
    }
  }

  private void bulkLoad(Entries entries) {
    // The table is free until the leaves exist: borrow it to find each handle's last entry.
    int[] lastEntry = locator.places.values;
    for (int i = 0; i < entries.size(); i++) {
      lastEntry[entries.handles[i]] = i;
    }
    int[] chosen = new int[entries.size()];
    int distinct = 0;
    for (int i = 0; i < entries.size(); i++) {
      if (lastEntry[entries.handles[i]] == i) {
        chosen[distinct++] = i;
      }
    }
    locator.unregister((Leaf) root);
    root =
        Packer.ROOMY.pack(
            entries, Arrays.copyOf(chosen, distinct), curve, tuning, locator::register);
  }

  /** Reads what the moves will need. These loads do not wait for each other, as the moves would. */
  private void prefetch(int[] handles, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      int place = locator.places.values[handles[i]];
      if (place != Locator.ABSENT) {
        Leaf leaf = locator.leaf(place);
        sum += (int) Double.doubleToRawLongBits(leaf.boxes[Locator.slot(place) * leaf.stride]);
      }
    }
    prefetched = sum;
  }

  /**
   * The settings of a {@link HilbertRTree}. The defaults suit points. For rectangles that are
   * mostly stabbed, such as fences, set both capacities to 12.
   */
  public static final class Builder extends TreeBuilder<Builder> {

    private final Rect extent;

    private Builder(Rect extent) {
      this.extent = Checks.extent(extent);
    }

    /** Makes an empty tree. */
    public HilbertRTree build() {
      return new HilbertRTree(extent, tuning, new HandleTable());
    }

    @Override
    Builder self() {
      return this;
    }
  }
}
