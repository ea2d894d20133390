package dev.meander.index;

/**
 * An index whose entries come, move and go. Points and rectangles may be mixed.
 *
 * <p>Keep handles dense, by counting from 0 and reusing freed ones: an index keeps a table as long
 * as the largest. Putting a negative handle, or a coordinate that is not finite, is refused with an
 * {@link IllegalArgumentException} and changes nothing.
 */
public sealed interface DynamicIndex extends SpatialIndex permits HilbertRTree, H2RTree {

  /** Inserts a point, or moves the entry there if the handle is present. */
  void put(int handle, double x, double y);

  /** Inserts a rectangle, or moves the entry there if the handle is present. */
  void put(int handle, Rect bounds);

  /** Removes an entry, and returns whether it was present. */
  boolean remove(int handle);

  /**
   * Has the effect of putting the entries one by one, so the last of a repeated handle wins, but is
   * faster. An empty index is bulk-loaded.
   */
  void putAll(Entries entries);
}
