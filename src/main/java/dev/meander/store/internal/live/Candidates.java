package dev.meander.store.internal.live;

import dev.meander.geo.LonLat;
import dev.meander.index.Metric;
import dev.meander.index.NeighbourVisitor;
import dev.meander.store.internal.search.Conditions;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The objects that may match a query, as they were at one moment. Gathering them is all that a
 * query does under the lock; sorting and decoding follow outside it, and so do exact tests, except
 * for the nearest.
 */
final class Candidates {
  static final Candidates NONE = new Candidates(new byte[0][], new LazyShape[0], false);

  /** The walk to the nearest holds the lock. A plain search holds it less for each object. */
  private static final int LONGEST_WALK = 12_000;

  /** As many as stay in the nearest caches. A power of two. */
  private static final int PREFETCHED_ROWS = 1024;

  /** Whether these come from a walk to the nearest. Else they are all that may match. */
  final boolean isNearestFirst;

  private final byte[][] rows;

  /** Empty if the collection holds only points. */
  private final @Nullable LazyShape[] shapes;

  /** Written only so that the compiler keeps the loads of {@link #prefetch}. */
  @SuppressWarnings("UnusedVariable")
  private int prefetched;

  private Candidates(byte[][] rows, @Nullable LazyShape[] shapes, boolean isNearestFirst) {
    this.isNearestFirst = isNearestFirst;
    this.rows = rows;
    this.shapes = shapes;
  }

  /** A superset of the objects that meet the conditions. */
  static Candidates gather(LiveCollection collection, Conditions conditions) {
    Handles found = new Handles();
    if (conditions.ids() != null) {
      return withIds(collection, conditions.idsAsUtf8());
    }
    if (conditions.areas().isEmpty()) {
      for (int handle = 0; handle < collection.rows.handleLimit(); handle++) {
        if (collection.rows.rowOrNull(handle) != null) {
          found.accept(handle);
        }
      }
    } else {
      conditions.searchOnce(collection.tree.get(), found);
    }
    return found.lookUpIn(collection);
  }

  /** Those of these ids that are there, in the same order. */
  static Candidates withIds(LiveCollection collection, List<byte[]> ids) {
    Handles found = new Handles();
    for (byte[] id : ids) {
      int handle = collection.rows.find(id, 0, id.length);
      if (handle != RowTable.ABSENT) {
        found.accept(handle);
      }
    }
    return found.lookUpIn(collection);
  }

  /**
   * A superset of the {@code k} nearest objects that meet the conditions and lie beyond a distance,
   * with those that lie at it.
   */
  static Candidates gatherNearest(
      LiveCollection collection, Conditions conditions, LonLat origin, int k, double beyond) {
    if (conditions.ids() == null && k < Math.min(collection.objectCount(), LONGEST_WALK)) {
      Neighbours neighbours = new Neighbours(collection, conditions, origin, k, beyond);
      collection.tree.get().nearest(neighbours, neighbours);
      if (neighbours.patience > 0) {
        Candidates found = neighbours.found.lookUpIn(collection);
        return new Candidates(found.rows, found.shapes, /* isNearestFirst= */ true);
      }
    }
    return gather(collection, conditions);
  }

  /** Those of several partitions. */
  static Candidates concat(List<Candidates> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    int size = 0;
    boolean hasShapes = false;
    for (Candidates part : parts) {
      size += part.size();
      hasShapes |= part.shapes.length > 0;
    }
    byte[][] rows = new byte[size][];
    @Nullable LazyShape[] shapes = new LazyShape[hasShapes ? size : 0];
    int at = 0;
    for (Candidates part : parts) {
      System.arraycopy(part.rows, 0, rows, at, part.size());
      if (hasShapes) {
        System.arraycopy(part.shapes, 0, shapes, at, part.shapes.length);
      }
      at += part.size();
    }
    return new Candidates(rows, shapes, /* isNearestFirst= */ false);
  }

  Candidates only(Predicate<LiveObject> test) {
    prefetch();
    BitSet passed = new BitSet(size());
    for (int i = 0; i < size(); i++) {
      if (test.test(get(i))) {
        passed.set(i);
      }
    }
    return only(passed);
  }

  Candidates only(BitSet kept) {
    byte[][] keptRows = new byte[kept.cardinality()][];
    @Nullable LazyShape[] keptShapes = new LazyShape[shapes.length == 0 ? 0 : keptRows.length];
    for (int from = kept.nextSetBit(0), to = 0; from >= 0; from = kept.nextSetBit(from + 1), to++) {
      keptRows[to] = rows[from];
      if (shapes.length > 0) {
        keptShapes[to] = shapes[from];
      }
    }
    return new Candidates(keptRows, keptShapes, isNearestFirst);
  }

  /** Whether they are points, and few enough to be put {@link #inOrderOfId} all at once. */
  boolean areFewPoints() {
    return rows.length <= PREFETCHED_ROWS && shapes.length == 0;
  }

  /**
   * This sorts plain numbers: the ids' bytes after those that all share, and then an index. Only
   * ids that are alike in those bytes are compared whole.
   */
  Candidates inOrderOfId() {
    int shared = Integer.MAX_VALUE;
    for (byte[] row : rows) {
      shared = Math.min(shared, ObjectRow.sharedIdBytes(rows[0], row));
    }
    long[] keys = new long[rows.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = (ObjectRow.idBytes(rows[i], shared) >>> 1 & -PREFETCHED_ROWS) | i;
    }
    Arrays.sort(keys);
    byte[][] ordered = new byte[keys.length][];
    for (int i = 0, firstAlike = 0; i < keys.length; i++) {
      ordered[i] = rows[(int) keys[i] & (PREFETCHED_ROWS - 1)];
      if (i + 1 == keys.length || (keys[i] ^ keys[i + 1]) >= PREFETCHED_ROWS) {
        if (firstAlike < i) {
          Arrays.sort(ordered, firstAlike, i + 1, ObjectRow::compareIds);
        }
        firstAlike = i + 1;
      }
    }
    return new Candidates(ordered, shapes, /* isNearestFirst= */ false);
  }

  int size() {
    return rows.length;
  }

  /**
   * Reads the first rows. These loads do not wait for each other, as the tests of the rows would.
   */
  void prefetch() {
    prefetched = ObjectRow.prefetch(rows, Math.min(rows.length, PREFETCHED_ROWS));
  }

  LiveObject get(int index) {
    return new LiveObject(rows[index], index < shapes.length ? shapes[index] : null);
  }

  /** Handles are looked up after the tree's walk, in a loop whose cache misses overlap. */
  private static final class Handles implements IntConsumer {
    private int[] values = new int[64];
    int size;

    @Override
    public void accept(int handle) {
      if (size == values.length) {
        values = Arrays.copyOf(values, size * 2);
      }
      values[size++] = handle;
    }

    Candidates lookUpIn(LiveCollection collection) {
      byte[][] rows = new byte[size][];
      for (int i = 0; i < rows.length; i++) {
        rows[i] = collection.rows.row(values[i]);
      }
      @Nullable LazyShape[] shapes = new LazyShape[collection.holdsOnlyPoints() ? 0 : size];
      for (int i = 0; i < shapes.length; i++) {
        shapes[i] = collection.shape(values[i]);
      }
      return new Candidates(rows, shapes, /* isNearestFirst= */ false);
    }
  }

  /** Walks outwards until it has {@code k} matches, and all that tie with the last. */
  private static final class Neighbours implements Metric, NeighbourVisitor {
    /** With room for rounding, which near the antipode comes to decimetres. */
    private static final double HALF_WAY_ROUND = new LonLat(0, 0).distanceMetres(180, 0) + 2;

    final Handles found = new Handles();
    private final LiveCollection collection;
    private final Conditions conditions;
    private final LonLat origin;
    private final double beyond;
    private final LonLat antipode;
    private int wanted;
    private double reach;

    /**
     * When few objects match, a plain search is quicker than walking on, and holds the lock less.
     */
    int patience;

    Neighbours(
        LiveCollection collection, Conditions conditions, LonLat origin, int k, double beyond) {
      this.collection = collection;
      this.conditions = conditions;
      this.origin = origin;
      this.beyond = beyond;
      this.antipode = new LonLat(origin.lon() + (origin.lon() > 0 ? -180 : 180), -origin.lat());
      this.wanted = k;
      this.patience = k + 4096;
      this.reach = Math.min(Double.MAX_VALUE, conditions.radiusAround(origin));
    }

    @Override
    public double toBounds(double minX, double minY, double maxX, double maxY) {
      double nearest = origin.distanceMetresToBounds(minX, minY, maxX, maxY);
      // What is nearest to the antipode is farthest from the origin.
      boolean allOnEarlierPages =
          nearest < beyond
              && HALF_WAY_ROUND - antipode.distanceMetresToBounds(minX, minY, maxX, maxY) < beyond;
      return allOnEarlierPages ? Double.POSITIVE_INFINITY : nearest;
    }

    @Override
    public double toEntry(int handle, double minX, double minY, double maxX, double maxY) {
      LazyShape shape = collection.shape(handle);
      double distance =
          (shape == null ? new LonLat(minX, minY) : shape.get()).distanceMetres(origin);
      return distance < beyond ? Double.POSITIVE_INFINITY : distance;
    }

    @Override
    public boolean visit(int handle, double distance) {
      if (distance > reach) {
        return false;
      }
      if (LiveObject.at(collection, handle).meets(conditions)) {
        found.accept(handle);
        if (distance > beyond && --wanted == 0) {
          reach = distance;
        }
      }
      return --patience > 0;
    }
  }
}
