package dev.meander.store.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meander.index.DynamicIndex;
import dev.meander.store.CollectionsQuery;
import dev.meander.store.SpatialStore;
import dev.meander.store.SummaryQuery;
import dev.meander.store.internal.changelog.KeyFormat;
import dev.meander.store.internal.changelog.StoreContents;
import java.io.DataInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.streams.KeyValue;
import org.jspecify.annotations.Nullable;

/**
 * The collections of one partition of a {@link SpatialStore}, behind one lock. A move happens whole
 * under the write lock, so that no reader sees an object twice or misses it.
 */
public final class LivePartition implements StoreContents {
  private static final int BYTES_PER_COLLECTION = 2048;

  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private final Map<String, LiveCollection> collections = new HashMap<>();
  private final Supplier<? extends DynamicIndex> newIndex;

  /** The writer's last look-up, so that a get and the put that follows it share one. */
  private @Nullable ObjectSlot lastSlot;

  private String lastId = "";
  private long changes;

  public LivePartition(Supplier<? extends DynamicIndex> newIndex) {
    this.newIndex = newIndex;
  }

  /** For the writing thread, which needs no lock to read. */
  Map<String, LiveCollection> unlocked() {
    return collections;
  }

  /** For the writing thread. */
  ObjectSlot locate(String collection, String id) {
    ObjectSlot slot = lastSlot;
    if (slot == null || !lastId.equals(id) || !slot.collection().equals(collection)) {
      slot = lookUp(collection, KeyFormat.utf8("id", id));
      lastSlot = slot;
      lastId = id;
    }
    return slot;
  }

  private ObjectSlot lookUp(String collection, byte[] id) {
    LiveCollection owner = collections.get(collection);
    return new ObjectSlot(
        collection, owner, id, owner == null ? RowTable.ABSENT : owner.rows.find(id, 0, id.length));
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
                  .tree
                  .get()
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

  /** Takes the cache misses of {@link #locate} for several ids together. For the writing thread. */
  void prefetch(String collection, List<String> ids) {
    LiveCollection owner = collections.get(collection);
    if (owner != null) {
      List<byte[]> utf8 = new ArrayList<>(ids.size());
      ids.forEach(id -> utf8.add(id.getBytes(UTF_8)));
      owner.rows.prefetch(utf8, 0);
    }
  }

  /** It takes them all to be of the first one's collection, as they mostly are. */
  @Override
  public void prefetch(List<KeyValue<byte[], byte[]>> records) {
    List<byte[]> keys = records.stream().map(record -> record.key).toList();
    byte[] first = keys.get(0);
    int slash = KeyFormat.slash(first, 0, first.length);
    LiveCollection owner = collections.get(KeyFormat.text(first, 0, slash));
    if (owner != null) {
      owner.rows.prefetch(keys, slash + 1);
    }
  }

  /** Applies a record that the store has just made, and notes it for the changelog. */
  void write(ObjectSlot slot, byte @Nullable [] value, UnloggedRows unlogged) {
    if (value == null) {
      unlogged.noteRemoved(slot.key());
    } else if (slot.handle() == RowTable.ABSENT) {
      slot.requireValidKey();
    }
    int handle = apply(slot, value);
    LiveCollection owner = collections.get(slot.collection());
    if (owner != null) {
      owner.tree.load();
      if (value != null) {
        unlogged.noteWritten(owner, handle);
      } else if (owner != slot.owner()) {
        // It has been compacted, and what is noted lies in the old rows.
        unlogged.send();
      }
    }
  }

  @Override
  public void restore(byte[] key, byte @Nullable [] value) {
    if (value != null) {
      LiveFormat.check(value);
    }
    int slash = KeyFormat.slash(key, 0, key.length);
    byte[] id = Arrays.copyOfRange(key, slash + 1, key.length);
    apply(lookUp(KeyFormat.text(key, 0, slash), id), value);
  }

  /** Returns the handle of the row that it leaves, if any. */
  private int apply(ObjectSlot slot, byte @Nullable [] value) {
    String name = slot.collection();
    lastSlot = null;
    changes++;
    lock.writeLock().lock();
    try {
      LiveCollection collection = slot.owner();
      if (collection == null) {
        collection = new LiveCollection(KeyFormat.prefix(name), newIndex);
        collections.put(name, collection);
      }
      if (value != null) {
        return collection.put(slot.handle(), ObjectRow.of(slot.id(), value));
      }
      if (slot.handle() != RowTable.ABSENT) {
        collection.remove(slot.handle());
      }
      if (collection.rows.size() == 0) {
        collections.remove(name);
      } else if (collection.isSparse()) {
        collections.put(name, collection.compacted());
      }
      return RowTable.ABSENT;
    } finally {
      lock.writeLock().unlock();
    }
  }

  @Override
  public long changeCount() {
    return changes;
  }

  /** A checkpoint holds every object, so it waits until the changelog's tail would cost as much. */
  @Override
  public boolean isWorthSaving(long unsavedChanges) {
    return unsavedChanges > summary().entries() / 2;
  }

  /** Rows never change, so this copies only the references to them. */
  @Override
  public Snapshot snapshot() {
    Map<String, RowTable.Copy> rows = new HashMap<>();
    collections.forEach((name, collection) -> rows.put(name, collection.rows.copy()));
    return new LiveCheckpoint(rows);
  }

  @Override
  public void load(DataInput in) throws IOException {
    lock.writeLock().lock();
    try {
      LiveCheckpoint.read(
          in,
          name ->
              collections.computeIfAbsent(
                  name, it -> new LiveCollection(KeyFormat.prefix(it), newIndex)));
    } finally {
      lock.writeLock().unlock();
    }
  }

  /** How many handles a collection's arrays have room for. */
  public int handleLimit(String collection) {
    return read(collection, it -> it.rows.handleLimit(), 0);
  }

  @Override
  public void clear() {
    lastSlot = null;
    lock.writeLock().lock();
    try {
      collections.clear();
    } finally {
      lock.writeLock().unlock();
    }
  }
}
