package dev.meander.index;

/** The node capacities and the split policy of a dynamic tree. */
record Tuning(int leafCapacity, int branchCapacity, int splitOrder) {

  static final Tuning DEFAULT = new Tuning(64, 24, 2);

  /** Half of this is two, so every node but the root has a sibling to borrow from. */
  private static final int MIN_CAPACITY = 4;

  private static final int MAX_SPLIT_ORDER = 8;

  Tuning {
    checkCapacity("leafCapacity", leafCapacity);
    checkCapacity("branchCapacity", branchCapacity);
    Checks.range("splitOrder", splitOrder, 1, MAX_SPLIT_ORDER);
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

  /** A node with fewer entries than this underflows, unless it is the root. */
  static int minimum(int capacity) {
    return capacity / 2;
  }

  static void checkCapacity(String name, int capacity) {
    Checks.range(name, capacity, MIN_CAPACITY, Node.MAX_CAPACITY);
  }
}
