package dev.meander.index;

import java.util.Optional;
import java.util.function.IntConsumer;

/**
 * The queries that every tree answers. Answers are exact, and unordered unless a method says
 * otherwise.
 *
 * <p>Queries share no scratch state: any number may run at once, and a callback may start another.
 * A callback must not change the tree that called it.
 */
public sealed interface SpatialIndex permits DynamicIndex, NodeTree {

  /** The number of entries. */
  int size();

  /** The smallest rectangle that covers every entry; empty if there is none. */
  Optional<Rect> bounds();

  /** Reports each entry that intersects the window, once. */
  void search(Rect window, IntConsumer hits);

  /** Reports each entry that covers the point, once. */
  void stab(double x, double y, IntConsumer hits);

  /** The number of entries that {@link #search} would report, found without visiting them all. */
  int count(Rect window);

  /** Reports entries in order of distance, until the visitor returns false or none is left. */
  void nearest(Metric metric, NeighbourVisitor visitor);

  /** Reports the {@code k} entries closest to the point in the plane, nearest first. */
  void nearest(double x, double y, int k, IntConsumer hits);

  /** Reports each node whose bounds intersect the window, parents before their children. */
  void visitNodes(Rect window, NodeVisitor visitor);
}
