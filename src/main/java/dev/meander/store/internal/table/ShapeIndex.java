package dev.meander.store.internal.table;

import dev.meander.geo.Box;
import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import dev.meander.index.HilbertRTree;
import dev.meander.index.Metric;
import dev.meander.index.NeighbourVisitor;
import dev.meander.index.Rect;
import dev.meander.store.GlobalSpatialTable.Listener;
import dev.meander.store.SpatialEntry;
import dev.meander.store.internal.search.EntryOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Entries by id and by place. Unlike a store's rows they are kept decoded, since a join finds the
 * same ones again and again. One thread writes, and any may read.
 */
public final class ShapeIndex<V> {
  /** Small nodes suit stabbing. */
  private static final int NODE_CAPACITY = 12;

  /** Reentrant, since a listener or a query's test may itself query. */
  private final ReadWriteLock lock = new ReentrantReadWriteLock();

  private final Lock reading = lock.readLock();
  private final Lock writing = lock.writeLock();
  private final Listener<V> listener;
  private final HilbertRTree tree =
      HilbertRTree.builder(Box.WORLD.envelope())
          .leafCapacity(NODE_CAPACITY)
          .branchCapacity(NODE_CAPACITY)
          .build();
  private final Map<String, Integer> handles = new HashMap<>();
  private final List<@Nullable SpatialEntry<V>> byHandle = new ArrayList<>();
  private final Deque<Integer> freeHandles = new ArrayDeque<>();
  private CoverFilter cover = new CoverFilter(0);
  private volatile int size;

  ShapeIndex(Listener<V> listener) {
    this.listener = listener;
  }

  /** Adds, replaces or, given null, removes an entry. No reader sees that before the listener. */
  void set(String id, @Nullable SpatialEntry<V> entry) {
    writing.lock();
    try {
      SpatialEntry<V> before = entry == null ? remove(id) : put(id, entry);
      size = handles.size();
      if (before != null || entry != null) {
        listener.changed(before, entry);
      }
    } finally {
      writing.unlock();
    }
  }

  private @Nullable SpatialEntry<V> put(String id, SpatialEntry<V> entry) {
    int handle = handles.computeIfAbsent(id, absent -> newHandle());
    tree.put(handle, entry.shape().envelope());
    SpatialEntry<V> before = byHandle.set(handle, entry);
    if (cover.isFull()) {
      cover = new CoverFilter(handles.size());
      handles.values().forEach(each -> cover.add(entry(each).shape().envelope()));
    } else {
      cover.add(entry.shape().envelope());
    }
    return before;
  }

  private int newHandle() {
    if (!freeHandles.isEmpty()) {
      return freeHandles.pop();
    }
    byHandle.add(null);
    return byHandle.size() - 1;
  }

  private @Nullable SpatialEntry<V> remove(String id) {
    Integer handle = handles.remove(id);
    if (handle == null) {
      return null;
    }
    tree.remove(handle);
    freeHandles.push(handle);
    return byHandle.set(handle, null);
  }

  public int size() {
    return size;
  }

  public @Nullable SpatialEntry<V> get(String id) {
    reading.lock();
    try {
      Integer handle = handles.get(id);
      return handle == null ? null : entry(handle);
    } finally {
      reading.unlock();
    }
  }

  /** By id. */
  public List<SpatialEntry<V>> intersecting(Shape shape, Predicate<? super V> wanted) {
    return select(
        shape.windows(), entry -> wanted.test(entry.value()) && entry.shape().intersects(shape));
  }

  /** By id. */
  public List<SpatialEntry<V>> within(double metres, Shape shape, Predicate<? super V> wanted) {
    return select(
        Shape.around(shape, metres).windows(),
        entry -> wanted.test(entry.value()) && entry.shape().isWithin(metres, shape));
  }

  /** The exact tests run outside the lock. */
  private List<SpatialEntry<V>> select(List<Rect> windows, Predicate<SpatialEntry<V>> test) {
    List<SpatialEntry<V>> found = new ArrayList<>();
    reading.lock();
    try {
      for (int i = 0; i < windows.size(); i++) {
        if (cover.mayMeet(windows.get(i))) {
          tree.search(windows.get(i), handle -> found.add(entry(handle)));
        }
      }
    } finally {
      reading.unlock();
    }
    if (found.isEmpty()) {
      return found;
    }
    found.removeIf(entry -> !test.test(entry));
    found.sort(EntryOrder.BY_ID);
    // A wide entry may have met several windows.
    for (int i = found.size() - 1; i > 0 && windows.size() > 1; i--) {
      if (found.get(i).id().equals(found.get(i - 1).id())) {
        found.remove(i);
      }
    }
    return found;
  }

  /** By distance and then id, with their distances. */
  public List<SpatialEntry<V>> nearest(int k, LonLat origin, Predicate<? super V> wanted) {
    Neighbours neighbours = new Neighbours(k, origin, wanted);
    reading.lock();
    try {
      tree.nearest(neighbours, neighbours);
    } finally {
      reading.unlock();
    }
    List<SpatialEntry<V>> found = neighbours.found;
    found.sort(EntryOrder.BY_DISTANCE);
    found.subList(Math.min(k, found.size()), found.size()).clear();
    return found;
  }

  private SpatialEntry<V> entry(int handle) {
    return Objects.requireNonNull(byHandle.get(handle));
  }

  /** Walks outwards until it has {@code k} entries, and all that tie with the last. */
  private final class Neighbours implements Metric, NeighbourVisitor {
    final List<SpatialEntry<V>> found = new ArrayList<>();
    private final int k;
    private final LonLat origin;
    private final Predicate<? super V> wanted;
    private double reach = Double.POSITIVE_INFINITY;

    Neighbours(int k, LonLat origin, Predicate<? super V> wanted) {
      this.k = k;
      this.origin = origin;
      this.wanted = wanted;
    }

    @Override
    public double toBounds(double minX, double minY, double maxX, double maxY) {
      return origin.distanceMetresToBounds(minX, minY, maxX, maxY);
    }

    @Override
    public double toEntry(int handle, double minX, double minY, double maxX, double maxY) {
      return entry(handle).shape().distanceMetres(origin);
    }

    @Override
    public boolean visit(int handle, double distance) {
      if (distance > reach) {
        return false;
      }
      SpatialEntry<V> it = entry(handle);
      if (!wanted.test(it.value())) {
        return true;
      }
      OptionalDouble metres = OptionalDouble.of(distance);
      found.add(
          new SpatialEntry<>(it.collection(), it.id(), it.shape(), it.time(), it.value(), metres));
      if (found.size() == k) {
        reach = distance;
      }
      return true;
    }
  }
}
