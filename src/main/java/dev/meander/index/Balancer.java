package dev.meander.index;

/**
 * Keeps the nodes of a dynamic tree between half full and full, as Kamel and Faloutsos do: a node
 * shares entries with its <em>cooperating siblings</em> first, and only when that cannot help do s
 * nodes become s + 1, or s + 1 become s.
 *
 * <p>Every node has room for one entry over its capacity, so the entry goes in first and the
 * overflow is handled afterwards. Sharing out changes neither the parent's MBR nor its count.
 */
final class Balancer {

  private final Tuning tuning;
  private final HilbertCurve curve;
  private final Locator locator;

  // Kept from leaf to leaf: fresh arrays would be most of an insert's garbage, and never in the
  // cache.
  private long[] keys = {};
  private long[] spareKeys = {};

  Balancer(Tuning tuning, HilbertCurve curve, Locator locator) {
    this.tuning = tuning;
    this.curve = curve;
    this.locator = locator;
  }

  /** Relieves a node that is over its capacity, and returns the root, which may be a new one. */
  Node handleOverflow(Node node, Node root) {
    Branch parent = node.parent;
    if (parent == null) {
      parent = new Branch(tuning.branchCapacity() + 1);
      parent.adopt(parent.size++, node);
      parent.summarise();
      root = parent;
    }
    int nodes = Math.min(tuning.splitOrder(), parent.size);
    int first = firstCooperating(node.slot, nodes, parent.size);
    int entries = entries(parent, first, nodes);
    if (entries > nodes * tuning.capacity(node) - tuning.slack(node)) {
      // In the middle, where the fewest entries have to move.
      addEmptyNode(parent, first + (nodes + 1) / 2);
      nodes++;
    }
    distribute(parent, first, evenShares(entries, nodes));
    return parent.size > tuning.branchCapacity() ? handleOverflow(parent, root) : root;
  }

  /** Refills a node if it is under half full, and returns the root, which may be a new one. */
  Node handleUnderflow(Node node, Node root) {
    Branch parent = node.parent;
    if (parent == null) {
      if (node instanceof Branch branch && branch.size == 1) {
        root = branch.children[0];
        root.parent = null;
      }
      return root;
    }
    int minimum = Tuning.minimum(tuning.capacity(node));
    if (node.size >= minimum) {
      return root;
    }
    int nodes = Math.min(tuning.splitOrder() + 1, parent.size);
    int first = firstCooperating(node.slot, nodes, parent.size);
    int entries = entries(parent, first, nodes);
    if (entries >= nodes * minimum) {
      distribute(parent, first, evenShares(entries, nodes));
      return root;
    }
    int drained = nodes / 2;
    int[] shares = new int[nodes];
    int[] kept = evenShares(entries, nodes - 1);
    System.arraycopy(kept, 0, shares, 0, drained);
    System.arraycopy(kept, drained, shares, drained + 1, kept.length - drained);
    distribute(parent, first, shares);
    removeEmptyNode(parent, first + drained);
    return handleUnderflow(parent, root);
  }

  /** Where the run of cooperating nodes around a slot starts. */
  static int firstCooperating(int slot, int nodes, int siblings) {
    return Math.max(0, Math.min(slot - (nodes - 1) / 2, siblings - nodes));
  }

  private static int entries(Branch parent, int first, int nodes) {
    int entries = 0;
    for (int i = first; i < first + nodes; i++) {
      entries += parent.children[i].size;
    }
    return entries;
  }

  private static int[] evenShares(int entries, int nodes) {
    int[] shares = new int[nodes];
    for (int i = 0; i < nodes; i++) {
      shares[i] = (entries + i) / nodes;
    }
    return shares;
  }

  private void addEmptyNode(Branch parent, int slot) {
    Node before = parent.children[slot - 1];
    int room = tuning.capacity(before) + 1;
    Node added = before instanceof Leaf ? new Leaf(room, Boxes.POINT) : new Branch(room);
    if (added instanceof Leaf leaf) {
      locator.register(leaf);
    }
    added.lowKey = before.highKey;
    added.highKey = before.highKey;
    parent.shiftTail(slot, 1);
    parent.adopt(slot, added);
  }

  private void removeEmptyNode(Branch parent, int slot) {
    if (parent.children[slot] instanceof Leaf leaf) {
      locator.unregister(leaf);
    }
    parent.shiftTail(slot + 1, -1);
  }

  /** Passes entries between neighbours, in Hilbert order, until each node has its share. */
  private void distribute(Branch parent, int first, int[] shares) {
    int room = tuning.capacity(parent.children[first]) + 1;
    boolean unfinished = true;
    while (unfinished) {
      // A pass falls short where entries have to go through a node that is full or empty.
      unfinished = false;
      int surplus = 0;
      for (int i = 0; i + 1 < shares.length; i++) {
        Node left = parent.children[first + i];
        Node right = parent.children[first + i + 1];
        surplus += left.size - shares[i];
        int moved =
            surplus > 0
                ? Math.min(surplus, Math.min(left.size, room - right.size))
                : -Math.min(-surplus, Math.min(right.size, room - left.size));
        if (moved != 0) {
          left.highKey = moved > 0 ? passRight(left, right, moved) : passLeft(left, right, -moved);
          right.lowKey = left.highKey;
        }
        surplus -= moved;
        unfinished |= surplus != 0;
      }
    }
    for (int slot = first; slot < first + shares.length; slot++) {
      Node node = parent.children[slot];
      if (node instanceof Branch branch) {
        branch.summarise();
      }
      parent.highKeys[slot] = node.highKey;
      parent.copyBounds(slot, node);
    }
  }

  /** Moves the left node's highest entries to the right one, and returns the key between them. */
  private long passRight(Node left, Node right, int moved) {
    int kept = left.size - moved;
    if (left instanceof Branch branch) {
      branch.moveChildren(kept, moved, (Branch) right, 0);
      return kept == 0 ? left.lowKey : branch.highKeys[kept - 1];
    }
    computeKeys((Leaf) left);
    long cut = kept == 0 ? left.lowKey : Keys.select(keys, spareKeys, left.size, kept - 1);
    transfer((Leaf) left, (Leaf) right, cut, 1, moved);
    return cut;
  }

  /** Moves the right node's lowest entries to the left one, and returns the key between them. */
  private long passLeft(Node left, Node right, int moved) {
    if (right instanceof Branch branch) {
      long cut = branch.highKeys[moved - 1];
      branch.moveChildren(0, moved, (Branch) left, left.size);
      return cut;
    }
    computeKeys((Leaf) right);
    long cut =
        moved == right.size ? right.highKey : Keys.select(keys, spareKeys, right.size, moved - 1);
    transfer((Leaf) right, (Leaf) left, cut, -1, moved);
    return cut;
  }

  /** Moves the entries above (side 1) or below (-1) the cut, and enough of those right on it. */
  private void transfer(Leaf source, Leaf target, long cut, int side, int moved) {
    int onTheCut = moved;
    for (int slot = 0; slot < source.size; slot++) {
      onTheCut -= (int) (((cut - keys[slot]) * side) >>> 63);
    }
    // Backwards, since a gap is filled from the end.
    for (int slot = source.size - 1; slot >= 0; slot--) {
      long beyond = (keys[slot] - cut) * side;
      if (beyond > 0 || (beyond == 0 && onTheCut-- > 0)) {
        locator.transfer(source, slot, target);
      }
    }
    source.fit();
    target.extend(target.size - moved);
  }

  private void computeKeys(Leaf leaf) {
    if (keys.length < leaf.size) {
      keys = new long[leaf.size];
      spareKeys = new long[leaf.size];
    }
    curve.keys(leaf.boxes, leaf.stride, leaf.size, keys);
  }
}
