package dev.meander.store;

import dev.meander.index.DynamicIndex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The collections of one partition of a {@link SpatialStore}, behind one lock. A move happens whole
 * under the write lock, so that no reader sees an object twice or misses it.
 */
final class LiveObjects implements Contents {
  private static final int BYTES_PER_COLLECTION = 2048;

  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private final Map<String, LiveCollection> collections = new HashMap<>();
  private final Supplier<? extends DynamicIndex> newIndex;

  LiveObjects(Supplier<? extends DynamicIndex> newIndex) {
    this.newIndex = newIndex;
  }

  /** For the writing thread, which needs no lock to read. */
  Map<String, LiveCollection> unlocked() {
    return collections;
  }

  /** Reads one collection under the lock. */
  <T> T read(String name, Function<LiveCollection, T> reader, T ifAbsent) {
    lock.readLock().lock();
    try {
      LiveCollection collection = collections.get(name);
      return collection == null ? ifAbsent : reader.apply(collection);
    } finally {
      lock.readLock().unlock();
    }
  }

  List<CollectionsQuery.Part> describe() {
    List<CollectionsQuery.Part> found = new ArrayList<>();
    lock.readLock().lock();
    try {
      collections.forEach(
          (name, objects) ->
              objects
                  .index
                  .tree()
                  .bounds()
                  .map(extent -> new CollectionsQuery.Part(name, objects.objectCount(), extent))
                  .ifPresent(found::add));
    } finally {
      lock.readLock().unlock();
    }
    return found;
  }

  @Override
  public SummaryQuery.Summary summary() {
    long objects = 0;
    long bytes = 0;
    lock.readLock().lock();
    try {
      for (LiveCollection collection : collections.values()) {
        objects += collection.objectCount();
        bytes += BYTES_PER_COLLECTION + collection.memoryBytes();
      }
    } finally {
      lock.readLock().unlock();
    }
    return new SummaryQuery.Summary(objects, bytes);
  }

  @Override
  public void write(byte[] key, byte @Nullable [] value) {
    apply(key, value).index.load();
  }

  @Override
  public void restore(byte[] key, byte @Nullable [] value) {
    if (value != null) {
      LiveFormat.check(value);
    }
    apply(key, value);
  }

  private LiveCollection apply(byte[] key, byte @Nullable [] value) {
    int slash = KeyFormat.slash(key, 0, key.length);
    String name = KeyFormat.text(key, 0, slash);
    lock.writeLock().lock();
    try {
      LiveCollection collection = collections.get(name);
      if (collection == null) {
        collection = new LiveCollection(newIndex);
        collections.put(name, collection);
      }
      if (value != null) {
        collection.put(Row.of(key, slash + 1, value));
        return collection;
      }
      int handle = collection.rows.find(key, slash + 1, key.length);
      if (handle != RowTable.ABSENT) {
        collection.remove(handle);
      }
      if (collection.rows.size() == 0) {
        collections.remove(name);
      } else if (collection.isSparse()) {
        collection = collection.compacted();
        collections.put(name, collection);
      }
      return collection;
    } finally {
      lock.writeLock().unlock();
    }
  }

  @Override
  public void clear() {
    lock.writeLock().lock();
    try {
      collections.clear();
    } finally {
      lock.writeLock().unlock();
    }
  }
}
