package dev.meander.store;

import dev.meander.geo.Box;
import dev.meander.geo.Shape;
import dev.meander.index.Rect;
import dev.meander.index.SpatialIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.streams.query.Query;

/** Asks a {@link SpatialStore} for one level of a collection's tree, to draw or to measure it. */
public final class TreeQuery implements Query<TreeQuery.Level> {
  final String collection;
  private final int level;
  private final Shape area;

  private TreeQuery(String collection, int level, Shape area) {
    this.collection = Objects.requireNonNull(collection, "collection");
    this.level = level;
    this.area = Objects.requireNonNull(area, "area");
  }

  /** The nodes that meet an area, at a level counted from the leaves, which are level 0. */
  public static TreeQuery level(String collection, int level, Shape area) {
    return new TreeQuery(collection, level, area);
  }

  Level readFrom(SpatialIndex tree) {
    List<Rect> windows = area.windows();
    List<Node> nodes = new ArrayList<>();
    int[] height = {0};
    tree.visitNodes(
        Box.WORLD.envelope(),
        (nodeLevel, bounds, entries, capacity) -> {
          height[0] = Math.max(height[0], nodeLevel + 1);
          if (nodeLevel == level && windows.stream().anyMatch(bounds::intersects)) {
            nodes.add(new Node(bounds, entries, capacity));
          }
        });
    return new Level(height[0], nodes);
  }

  /** The nodes found in a tree of {@code height} levels. */
  public record Level(int height, List<Node> nodes) {}

  /** A node's minimum bounding rectangle, and how full it is. */
  public record Node(Rect bounds, int entries, int capacity) {}
}
