package dev.meander.index;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Looks inside the trees, to count page accesses as the papers do at no cost to the product. */
public final class PageProbe {

  private PageProbe() {}

  /** Makes a builder's trees split as in the paper: only when all cooperating nodes are full. */
  public static HilbertRTree.Builder withoutSlack(HilbertRTree.Builder builder) {
    Tuning given = builder.tuning;
    builder.tuning =
        new Tuning(given.leafCapacity(), given.branchCapacity(), given.splitOrder(), 0);
    return builder;
  }

  /** Inserts an entry, and returns the pages read and written, with the root held in memory. */
  public static int insert(HilbertRTree tree, int handle, Rect box) {
    Node node = tree.chooseLeaf(tree.curve.key(box.minX(), box.minY(), box.maxX(), box.maxY()));
    List<Node> read = new ArrayList<>();
    int created = 0;
    boolean gainsEntry = true;
    for (; node.parent != null; node = node.parent) {
      int capacity = tree.tuning.capacity(node);
      boolean overflows = gainsEntry && node.size == capacity;
      int nodes = overflows ? Math.min(tree.tuning.splitOrder(), node.parent.size) : 1;
      int first = Balancer.firstCooperating(node.slot, nodes, node.parent.size);
      List<Node> cooperating = Arrays.asList(node.parent.children).subList(first, first + nodes);
      read.addAll(cooperating);
      gainsEntry = overflows && cooperating.stream().allMatch(each -> each.size == capacity);
      created += gainsEntry ? 1 : 0;
    }
    List<double[]> before = read.stream().map(PageProbe::contents).toList();
    tree.put(handle, box);
    int written = created;
    for (int i = 0; i < read.size(); i++) {
      written += Arrays.equals(before.get(i), contents(read.get(i))) ? 0 : 1;
    }
    return read.size() + written;
  }

  /** The first-level trees. */
  public static List<SpatialIndex> cells(H2RTree tree) {
    List<SpatialIndex> cells = new ArrayList<>();
    for (int cell = 0; cell < tree.grid.cells(); cell++) {
      cells.add(tree.directory.cell(cell).tree);
    }
    return cells;
  }

  private static double[] contents(Node node) {
    return Arrays.copyOf(node.boxes, node.size * node.stride);
  }
}
