package dev.meander.index;

/**
 * The settings that the builders of both dynamic trees have.
 *
 * @param <B> the builder itself
 */
public abstract sealed class TreeBuilder<B extends TreeBuilder<B>>
    permits HilbertRTree.Builder, H2RTree.Builder {
  Tuning tuning = Tuning.DEFAULT;

  TreeBuilder() {}

  /** Sets the most entries in a leaf: from 4 to 64, by default 64. */
  public B leafCapacity(int capacity) {
    tuning = tuning.withLeafCapacity(capacity);
    return self();
  }

  /** Sets the most children of a branch: from 4 to 64, by default 24. */
  public B branchCapacity(int capacity) {
    tuning = tuning.withBranchCapacity(capacity);
    return self();
  }

  /**
   * Sets the s of the s-to-(s + 1) split policy: from 1 to 8, by default 2. A higher order fills
   * the nodes better and makes inserts slower.
   */
  public B splitOrder(int order) {
    tuning = tuning.withSplitOrder(order);
    return self();
  }

  abstract B self();
}
