package dev.meander.index;

/**
 * A node of nodes, in Hilbert order. It keeps a copy of each child's MBR and largest Hilbert value,
 * so that choosing among them reads one array and touches no child.
 */
final class Branch extends Node {

  final Node[] children;
  final long[] highKeys;

  /** The number of entries in the leaves below. */
  int count;

  private int level;

  Branch(int room) {
    super(room, Boxes.RECT);
    children = new Node[room];
    highKeys = new long[room];
  }

  @Override
  int count() {
    return count;
  }

  @Override
  int level() {
    return level;
  }

  /** The first child whose largest Hilbert value is at least the key. */
  Node childFor(long key) {
    int first = 0;
    for (int length = size; length > 1; ) {
      int half = length >>> 1;
      // A sign mask in place of a branch, which would be mispredicted every other time.
      first += half & (int) ((highKeys[first + half - 1] - key) >> 63);
      length -= half;
    }
    return children[first];
  }

  /** Makes a node the child at an index, in place of whatever was there. */
  void adopt(int index, Node child) {
    child.parent = this;
    child.slot = index;
    children[index] = child;
    highKeys[index] = child.highKey;
    copyBounds(index, child);
  }

  void copyBounds(int index, Node child) {
    Boxes.set(boxes, Boxes.RECT, index, child.minX, child.minY, child.maxX, child.maxY);
  }

  /** Moves a run of children into another branch, where they start at an index. */
  void moveChildren(int from, int length, Branch target, int index) {
    target.shiftTail(index, length);
    for (int i = 0; i < length; i++) {
      target.adopt(index + i, children[from + i]);
    }
    shiftTail(from + length, -length);
  }

  /** Moves the children from an index on, which opens a gap before them or closes one. */
  @SuppressWarnings("NullAway") // The places past the size hold null and are never read.
  void shiftTail(int from, int distance) {
    int length = size - from;
    System.arraycopy(children, from, children, from + distance, length);
    System.arraycopy(highKeys, from, highKeys, from + distance, length);
    System.arraycopy(boxes, from * stride, boxes, (from + distance) * stride, length * stride);
    for (int i = size + distance; i < size; i++) {
      children[i] = null;
    }
    size += distance;
    for (int i = from + distance; i < size; i++) {
      children[i].slot = i;
    }
  }

  /** Computes the count, the level and the MBR from the children. */
  void summarise() {
    count = 0;
    level = 1;
    for (int i = 0; i < size; i++) {
      count += children[i].count();
      level = Math.max(level, children[i].level() + 1);
    }
    fit();
  }
}
