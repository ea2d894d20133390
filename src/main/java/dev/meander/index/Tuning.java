package dev.meander.index;

/**
 * The node capacities and the split policy of a dynamic tree.
 *
 * @param leafSlack cooperating leaves with fewer free places than this count as full. The paper has
 *     0; but the last few places are shared out anew after every insert or two, which costs a
 *     quarter of all inserts' time
 */
record Tuning(int leafCapacity, int branchCapacity, int splitOrder, int leafSlack) {

  static final Tuning DEFAULT = new Tuning(64, 24, 2);

  /** Half of this is two, so every node but the root has a sibling to borrow from. */
  private static final int MIN_CAPACITY = 4;

  private static final int MAX_SPLIT_ORDER = 8;

  Tuning {
    checkCapacity("leafCapacity", leafCapacity);
    checkCapacity("branchCapacity", branchCapacity);
    Checks.range("splitOrder", splitOrder, 1, MAX_SPLIT_ORDER);
  }

  Tuning(int leafCapacity, int branchCapacity, int splitOrder) {
    this(leafCapacity, branchCapacity, splitOrder, leafCapacity / 16);
  }

  Tuning withLeafCapacity(int capacity) {
    return new Tuning(capacity, branchCapacity, splitOrder);
  }

  Tuning withBranchCapacity(int capacity) {
    return new Tuning(leafCapacity, capacity, splitOrder);
  }

  Tuning withSplitOrder(int order) {
    return new Tuning(leafCapacity, branchCapacity, order);
  }

  int capacity(Node node) {
    return node instanceof Leaf ? leafCapacity : branchCapacity;
  }

  int slack(Node node) {
    return node instanceof Leaf ? leafSlack : 0;
  }

  /** A node with fewer entries than this underflows, unless it is the root. */
  static int minimum(int capacity) {
    return capacity / 2;
  }

  static void checkCapacity(String name, int capacity) {
    Checks.range(name, capacity, MIN_CAPACITY, Node.MAX_CAPACITY);
  }
}
