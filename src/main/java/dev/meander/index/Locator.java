package dev.meander.index;

import java.util.Arrays;

/**
 * Knows the leaf and the slot of every handle, so that a move or a delete needs no search, however
 * many entries share its position. Entries join and leave leaves through this class alone.
 *
 * <p>A <em>place</em> is {@code (leaf id + 1) << 7 | slot}, and 0 for an absent handle. Ints,
 * unlike references, give the garbage collector nothing to trace.
 */
final class Locator {

  static final int ABSENT = 0;

  private static final int SLOT_BITS = 7;

  final HandleTable places;
  private Leaf[] leaves = new Leaf[1];
  private int leafCount;

  /** Trees that never hold the same handle may share their table. */
  Locator(HandleTable places) {
    this.places = places;
  }

  Leaf leaf(int place) {
    return leaves[(place >>> SLOT_BITS) - 1];
  }

  static int slot(int place) {
    return place & ((1 << SLOT_BITS) - 1);
  }

  /** Takes in a new leaf and its entries. */
  void register(Leaf leaf) {
    if (leafCount == leaves.length) {
      leaves = Arrays.copyOf(leaves, leafCount * 2);
    }
    number(leaf, leafCount++);
  }

  /** Lets go of an empty leaf. The last leaf takes its id, which keeps the ids dense. */
  @SuppressWarnings("NullAway") // The places past the count hold null and are never read.
  void unregister(Leaf leaf) {
    number(leaves[--leafCount], leaf.id);
    leaves[leafCount] = null;
    if (leafCount < leaves.length / 4) {
      leaves = Arrays.copyOf(leaves, leaves.length / 2);
    }
  }

  void append(Leaf leaf, int handle, double x0, double y0, double x1, double y1) {
    leaf.handles[leaf.size] = handle;
    leaf.set(leaf.size, x0, y0, x1, y1);
    record(leaf, leaf.size++);
  }

  void remove(Leaf leaf, int slot) {
    places.values[leaf.handles[slot]] = ABSENT;
    fillGap(leaf, slot);
  }

  void transfer(Leaf source, int slot, Leaf target) {
    target.copy(target.size, source.handles[slot], source.boxes, source.stride, slot);
    record(target, target.size++);
    fillGap(source, slot);
  }

  private void fillGap(Leaf leaf, int slot) {
    int last = --leaf.size;
    if (slot != last) {
      leaf.copy(slot, leaf.handles[last], leaf.boxes, leaf.stride, last);
      record(leaf, slot);
    }
  }

  private void number(Leaf leaf, int id) {
    leaves[id] = leaf;
    leaf.id = id;
    for (int slot = 0; slot < leaf.size; slot++) {
      record(leaf, slot);
    }
  }

  private void record(Leaf leaf, int slot) {
    places.values[leaf.handles[slot]] = (leaf.id + 1) << SLOT_BITS | slot;
  }
}
