package dev.meander.index;

import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The k nearest entries in the plane. Nodes are opened nearest first, as in {@link
 * BestFirstSearch}, but knowing k gives a bound that rules out nearly all of them at once. So two
 * unordered lists, filled and thinned without a branch, take the place of a heap.
 *
 * <p>Distances are squared and held as the bits of their doubles, which order as the numbers do and
 * can be compared by subtraction.
 */
final class PlanarNearest {

  private static final long UNBOUNDED = Long.MAX_VALUE;
  private static final int SLOT_BITS = 6;

  /** How many of the nodes that survive the first bound are worth a prefetch. */
  private static final int FEW = 6;

  private final double x;
  private final double y;
  private final int k;

  /** Nothing at this distance or beyond is needed. */
  private long bound = UNBOUNDED;

  // The entries that may be among the nearest.
  private final long[] distances;
  private final int[] handles;
  private int found;

  // The nodes that are yet to be opened, each as (index in parents) << SLOT_BITS | slot.
  private long[] nodeDistances = new long[2 * Node.MAX_CAPACITY];
  private int[] nodes = new int[nodeDistances.length];
  private int waiting;
  private Branch[] parents = new Branch[16];
  private int parentCount;

  // Which of them is the smallest leaf around the point: the likeliest to give a tight bound.
  private int home = -1;
  private double homeGirth = Double.POSITIVE_INFINITY;
  private boolean crowded;

  /** See {@link Node#prefetch}. */
  long prefetched;

  /** The tree must hold at least k entries, and k be at least 1. */
  PlanarNearest(double x, double y, int k) {
    this.x = x;
    this.y = y;
    this.k = k;
    distances = new long[k + k / 8 + Node.MAX_CAPACITY];
    handles = new int[distances.length];
  }

  void run(Node root, IntConsumer hits) {
    open(root);
    if (home >= 0) {
      open(take(home));
    }
    while (dropFarNodes()) {
      open(take(nearestWaiting()));
    }
    Keys.sort(distances, handles, found);
    for (int i = 0; i < k; i++) {
      hits.accept(handles[i]);
    }
  }

  private void open(Node node) {
    if (node instanceof Branch branch) {
      openBranch(branch);
    } else {
      openLeaf((Leaf) node);
    }
  }

  private void openBranch(Branch branch) {
    int firstChild = remember(branch);
    long around = 0;
    int count = waiting;
    for (int slot = 0; slot < branch.size; slot++) {
      long distance = toRectangle(branch.boxes, slot);
      long isAround = (distance - 1) >>> 63;
      around |= isAround << slot;
      nodeDistances[count] = distance;
      nodes[count] = firstChild + slot;
      count += (int) (((distance - bound) >>> 63) & ~isAround);
    }
    waiting = count;
    for (long rest = around; rest != 0; rest &= rest - 1) {
      int slot = Long.numberOfTrailingZeros(rest);
      Node child = branch.children[slot];
      prefetched += branch.level() <= Node.COLD_LEVELS ? child.prefetch() : 0;
      if (child instanceof Leaf) {
        double girth = child.maxX - child.minX + (child.maxY - child.minY);
        if (girth < homeGirth) {
          homeGirth = girth;
          home = waiting;
          crowded = girth == 0 && child.size >= k && child.minX == x && child.minY == y;
        }
        nodeDistances[waiting] = 0;
        nodes[waiting++] = firstChild + slot;
      }
    }
    // Nothing is nearer than the branches around the point, so they need not wait, unless a crowd
    // on the point itself has already filled the answer.
    for (; around != 0 && !crowded; around &= around - 1) {
      if (branch.children[Long.numberOfTrailingZeros(around)] instanceof Branch child) {
        openBranch(child);
      }
    }
  }

  /** Makes room for a branch's children, and returns the number of the first. */
  private int remember(Branch branch) {
    if (waiting + branch.size > nodes.length) {
      nodes = Arrays.copyOf(nodes, 2 * nodes.length);
      nodeDistances = Arrays.copyOf(nodeDistances, nodes.length);
    }
    if (parentCount == parents.length) {
      parents = Arrays.copyOf(parents, 2 * parentCount);
    }
    parents[parentCount] = branch;
    return parentCount++ << SLOT_BITS;
  }

  private void openLeaf(Leaf leaf) {
    int count = found;
    for (int slot = 0; slot < leaf.size; slot++) {
      long distance =
          leaf.stride == Boxes.POINT ? toPoint(leaf.boxes, slot) : toRectangle(leaf.boxes, slot);
      distances[count] = distance;
      handles[count] = leaf.handles[slot];
      count += (int) ((distance - bound) >>> 63);
    }
    found = count;
    // The slack keeps a large k from paying for a selection at every leaf.
    if (found > k + k / 8 || (found >= k && bound == UNBOUNDED)) {
      keepNearest();
    }
  }

  /** Thins the entries to the k nearest, and lowers the bound to the farthest of them. */
  private void keepNearest() {
    long farthest = Keys.select(distances, new long[found], found, k - 1);
    int ties = k;
    for (int i = 0; i < found; i++) {
      ties -= (int) ((distances[i] - farthest) >>> 63);
    }
    int kept = 0;
    for (int i = 0; i < found; i++) {
      long distance = distances[i];
      distances[kept] = distance;
      handles[kept] = handles[i];
      kept += (distance == farthest && ties-- > 0) ? 1 : (int) ((distance - farthest) >>> 63);
    }
    found = kept;
    bound = farthest;
  }

  /** Returns whether any node is left. */
  private boolean dropFarNodes() {
    int kept = 0;
    for (int i = 0; i < waiting; i++) {
      long distance = nodeDistances[i];
      nodeDistances[kept] = distance;
      nodes[kept] = nodes[i];
      kept += (int) ((distance - bound) >>> 63);
    }
    for (int i = 0; waiting > FEW && i < Math.min(kept, FEW); i++) {
      prefetched += node(i).prefetch();
    }
    waiting = kept;
    return kept > 0;
  }

  /** Of equals the latest, which leads straight down to one leaf of a crowd at one point. */
  private int nearestWaiting() {
    int nearest = 0;
    for (int i = 1; i < waiting; i++) {
      nearest = nodeDistances[i] <= nodeDistances[nearest] ? i : nearest;
    }
    return nearest;
  }

  private Node take(int index) {
    Node node = node(index);
    nodes[index] = nodes[--waiting];
    nodeDistances[index] = nodeDistances[waiting];
    return node;
  }

  private Node node(int index) {
    return parents[nodes[index] >>> SLOT_BITS].children[nodes[index] & ((1 << SLOT_BITS) - 1)];
  }

  private long toPoint(double[] points, int slot) {
    return squared(points[Boxes.POINT * slot] - x, points[Boxes.POINT * slot + 1] - y);
  }

  private long toRectangle(double[] boxes, int slot) {
    int at = Boxes.RECT * slot;
    return squared(gap(boxes[at], boxes[at + 2], x), gap(boxes[at + 1], boxes[at + 3], y));
  }

  /** How far a value lies outside a range. As h + |h| is 2h or 0, it is quicker than Math.max. */
  private static double gap(double min, double max, double value) {
    double halfBelow = 0.5 * min - 0.5 * value;
    double halfAbove = 0.5 * value - 0.5 * max;
    return (halfBelow + Math.abs(halfBelow)) + (halfAbove + Math.abs(halfAbove));
  }

  private static long squared(double dx, double dy) {
    return Double.doubleToRawLongBits(dx * dx + dy * dy);
  }
}
