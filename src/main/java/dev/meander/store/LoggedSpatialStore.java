package dev.meander.store;

import dev.meander.geo.Shape;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.streams.query.Query;
import org.jspecify.annotations.Nullable;

/** Turns a {@link SpatialStore}'s writes into changelog records, and its rows into entries. */
final class LoggedSpatialStore<V> extends LoggedStore<V> implements SpatialStore<V> {
  private final LiveObjects objects;
  private final Duration deleteGrace;

  LoggedSpatialStore(SpatialStoreBuilder<V> builder, LiveObjects objects, Duration deleteGrace) {
    super(builder, objects);
    this.objects = objects;
    this.deleteGrace = deleteGrace;
  }

  @Override
  public boolean put(String collection, String id, Shape shape, long time, V value) {
    return putUntil(collection, id, shape, time, value, LiveFormat.NEVER);
  }

  @Override
  public boolean put(String collection, String id, Shape shape, long time, V value, Duration ttl) {
    if (ttl.isNegative()) {
      throw new IllegalArgumentException("ttl must be 0 or more, but is " + ttl);
    }
    return putUntil(collection, id, shape, time, value, deadlineIn(ttl));
  }

  private boolean putUntil(
      String collection, String id, Shape shape, long time, V value, long deadline) {
    LiveObject current = find(collection, id);
    if (current != null && time < current.time()) {
      return false;
    }
    byte[] key = KeyFormat.encode(collection, id);
    log(key, LiveFormat.object(time, shape, serialize(value), deadline));
    return true;
  }

  @Override
  public boolean replaceValue(String collection, String id, V value) {
    LiveObject current = find(collection, id);
    if (current == null || Row.isGone(current.row)) {
      return false;
    }
    byte[] key = KeyFormat.encode(collection, id);
    log(key, LiveFormat.withPayload(current.row, Row.value(current.row), serialize(value)));
    return true;
  }

  @Override
  public boolean delete(String collection, String id, long time) {
    LiveObject current = find(collection, id);
    if (current != null && time < current.time()) {
      return false;
    }
    log(
        KeyFormat.encode(collection, id),
        deleteGrace.isZero() ? null : LiveFormat.deleted(time, deadlineIn(deleteGrace)));
    return true;
  }

  @Override
  public boolean expire(long asOf, int limit, Consumer<SpatialEntry<V>> onExpiry) {
    if (limit < 1) {
      throw new IllegalArgumentException("limit must be 1 or more, but is " + limit);
    }
    int handled = 0;
    for (String name : List.copyOf(objects.unlocked().keySet())) {
      for (; handled < limit; handled++) {
        // Looked up each time, since a removal may drop the collection or rebuild it.
        LiveCollection collection = objects.unlocked().get(name);
        byte[] row = collection == null ? null : collection.takeDue(asOf);
        if (row == null) {
          break;
        }
        Optional<SpatialEntry<V>> due = get(name, Row.id(row));
        if (due.isPresent()) {
          delete(name, due.get().id(), due.get().time());
          onExpiry.accept(due.get());
        } else {
          log(KeyFormat.encode(name, Row.id(row)), null);
        }
      }
    }
    return handled == limit;
  }

  @Override
  public Optional<SpatialEntry<V>> get(String collection, String id) {
    LiveObject found = find(collection, id);
    return found == null || Row.isGone(found.row)
        ? Optional.empty()
        : Optional.of(entry(collection, id, found, OptionalDouble.empty()));
  }

  @Override
  public Iterator<SpatialEntry<V>> scan(SpatialQuery<?> query) {
    if (query.origin != null) {
      throw new IllegalArgumentException("a scan has no order; search for the nearest");
    }
    Conditions conditions = query.conditions;
    String name = conditions.collection();
    Candidates candidates =
        objects.read(name, all -> Candidates.gather(all, conditions), Candidates.NONE);
    return IntStream.range(0, candidates.size())
        .mapToObj(candidates::get)
        .filter(object -> object.meets(conditions))
        .map(object -> entry(name, Row.id(object.row), object, OptionalDouble.empty()))
        .iterator();
  }

  @Override
  public Set<String> collections() {
    return objects.unlocked().entrySet().stream()
        .filter(named -> named.getValue().objectCount() > 0)
        .map(Map.Entry::getKey)
        .collect(Collectors.toUnmodifiableSet());
  }

  @Override
  @Nullable Object answer(Query<?> query) {
    if (query instanceof SpatialQuery<?> spatial) {
      return search(spatial);
    }
    if (query instanceof TreeQuery level) {
      TreeQuery.Level none = new TreeQuery.Level(0, List.of());
      return objects.read(
          level.collection, collection -> level.readFrom(collection.index.tree()), none);
    }
    return query instanceof CollectionsQuery ? objects.describe() : null;
  }

  @Override
  public SpatialResult<V> search(SpatialQuery<?> query) {
    LiveSearch.Page page = LiveSearch.run(objects, query);
    List<SpatialEntry<V>> entries = new ArrayList<>(page.hits().size());
    for (LiveSearch.Hit hit : page.hits()) {
      OptionalDouble distance =
          query.origin == null
              ? OptionalDouble.empty()
              : OptionalDouble.of(Double.longBitsToDouble(hit.rank()));
      String id = Row.id(hit.object().row);
      entries.add(entry(query.conditions.collection(), id, hit.object(), distance));
    }
    return new SpatialResult<>(entries, page.matched(), page.hasMore());
  }

  private SpatialEntry<V> entry(
      String collection, String id, LiveObject object, OptionalDouble distance) {
    V value = deserialize(object.payload());
    return new SpatialEntry<>(collection, id, object.shape(), object.time(), value, distance);
  }

  /** An object, or the memory of its delete. */
  private @Nullable LiveObject find(String name, String id) {
    LiveCollection collection = objects.unlocked().get(name);
    if (collection == null) {
      return null;
    }
    byte[] idBytes = KeyFormat.utf8("id", id);
    int handle = collection.rows.find(idBytes, 0, idBytes.length);
    return handle == RowTable.ABSENT ? null : LiveObject.at(collection, handle);
  }

  private long deadlineIn(Duration duration) {
    return clock.millis() + Millis.of(duration);
  }
}
