package dev.meander.store.internal.live;

import dev.meander.geo.Shape;
import dev.meander.store.CollectionsQuery;
import dev.meander.store.GridQuery;
import dev.meander.store.SpatialEntry;
import dev.meander.store.SpatialQuery;
import dev.meander.store.SpatialResult;
import dev.meander.store.SpatialStore;
import dev.meander.store.TreeQuery;
import dev.meander.store.internal.changelog.LoggedStore;
import dev.meander.store.internal.changelog.Millis;
import dev.meander.store.internal.changelog.StoreOptions;
import dev.meander.store.internal.search.Conditions;
import dev.meander.store.internal.search.GridSelection;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.streams.query.Query;
import org.jspecify.annotations.Nullable;

/** Turns a {@link SpatialStore}'s writes into changelog records, and its rows into entries. */
public final class LoggedSpatialStore<V> extends LoggedStore<V> implements SpatialStore<V> {
  private final LivePartition objects;
  private final UnloggedRows unlogged = new UnloggedRows(this::log);
  private final Duration deleteGrace;
  private final Function<SpatialQuery<?>, LiveSelection> selectionOf;
  private final Function<TreeQuery, TreeSelection> treeSelectionOf;
  private final Function<GridQuery, GridSelection> gridSelectionOf;

  /** A query shows its parts to its own package alone, which hands over a way to read them. */
  public LoggedSpatialStore(
      StoreOptions<V> options,
      LivePartition objects,
      Duration deleteGrace,
      Function<SpatialQuery<?>, LiveSelection> selectionOf,
      Function<TreeQuery, TreeSelection> treeSelectionOf,
      Function<GridQuery, GridSelection> gridSelectionOf) {
    super(options, objects);
    this.objects = objects;
    this.deleteGrace = deleteGrace;
    this.selectionOf = selectionOf;
    this.gridSelectionOf = gridSelectionOf;
    this.treeSelectionOf = treeSelectionOf;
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
    ObjectSlot slot = objects.locate(collection, id);
    if (isLate(slot, time)) {
      return false;
    }
    write(slot, LiveFormat.object(time, shape, serialize(value), deadline));
    return true;
  }

  @Override
  public boolean replaceValue(String collection, String id, V value) {
    ObjectSlot slot = objects.locate(collection, id);
    LiveObject current = slot.object();
    if (current == null || ObjectRow.isGone(current.row)) {
      return false;
    }
    write(
        slot, LiveFormat.withPayload(current.row, ObjectRow.value(current.row), serialize(value)));
    return true;
  }

  @Override
  public boolean delete(String collection, String id, long time) {
    return delete(collection, id, time, time);
  }

  @Override
  public boolean delete(String collection, String id, long time, long lateBefore) {
    ObjectSlot slot = objects.locate(collection, id);
    if (isLate(slot, time)) {
      return false;
    }
    write(
        slot,
        deleteGrace.isZero() ? null : LiveFormat.deleted(lateBefore, deadlineIn(deleteGrace)));
    return true;
  }

  @Override
  public void clear(String collection, Predicate<SpatialEntry<V>> onRemoval) {
    Candidates all =
        objects.read(
            collection, it -> Candidates.gather(it, Conditions.anyIn(collection)), Candidates.NONE);
    for (int i = 0; i < all.size(); i++) {
      String id = ObjectRow.id(all.get(i).row);
      Optional<SpatialEntry<V>> object = get(collection, id);
      write(objects.locate(collection, id), null);
      if (object.isPresent() && !onRemoval.test(object.get())) {
        return;
      }
    }
  }

  private static boolean isLate(ObjectSlot slot, long time) {
    LiveObject current = slot.object();
    return current != null && time < current.time();
  }

  private void write(ObjectSlot slot, byte @Nullable [] value) {
    startWrite();
    boolean isFirst = unlogged.isEmpty();
    objects.write(slot, value, unlogged);
    if (unlogged.isFull()) {
      unlogged.send();
    } else if (isFirst) {
      sendBeforeCommit();
    }
  }

  @Override
  protected boolean holdsBackWrites() {
    return !unlogged.isEmpty();
  }

  @Override
  protected void sendHeldBackWrites() {
    unlogged.send();
  }

  @Override
  public void close() {
    unlogged.forget();
    super.close();
  }

  @Override
  public boolean expire(long asOf, int limit, Consumer<SpatialEntry<V>> onExpiry) {
    if (limit < 1) {
      throw new IllegalArgumentException("limit must be 1 or more, but is " + limit);
    }
    noteProcessing();
    int handled = 0;
    for (String name : List.copyOf(objects.unlocked().keySet())) {
      for (; handled < limit; handled++) {
        // Looked up each time, since a removal may drop the collection or rebuild it.
        LiveCollection collection = objects.unlocked().get(name);
        byte[] row = collection == null ? null : collection.takeDue(asOf);
        if (row == null) {
          break;
        }
        String id = ObjectRow.id(row);
        Optional<SpatialEntry<V>> due = get(name, id);
        if (due.isPresent()) {
          delete(name, id, due.get().time());
          onExpiry.accept(due.get());
        } else {
          write(objects.locate(name, id), null);
        }
      }
    }
    return handled == limit;
  }

  @Override
  public Optional<SpatialEntry<V>> get(String collection, String id) {
    LiveObject found = objects.locate(collection, id).object();
    return found == null || ObjectRow.isGone(found.row)
        ? Optional.empty()
        : Optional.of(entry(collection, id, found, OptionalDouble.empty()));
  }

  @Override
  public void prefetch(String collection, List<String> ids) {
    objects.prefetch(collection, ids);
  }

  @Override
  public Iterator<SpatialEntry<V>> scan(SpatialQuery<?> query) {
    LiveSelection selection = selectionOf.apply(query);
    if (selection.origin() != null) {
      throw new IllegalArgumentException("a scan has no order; search for the nearest");
    }
    Conditions conditions = selection.conditions();
    String name = conditions.collection();
    Candidates candidates =
        objects.read(name, all -> Candidates.gather(all, conditions), Candidates.NONE);
    return IntStream.range(0, candidates.size())
        .mapToObj(candidates::get)
        .filter(new LiveMatcher(conditions, decoderOf(name)))
        .map(object -> entry(name, ObjectRow.id(object.row), object, OptionalDouble.empty()))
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
  protected @Nullable Object answer(Query<?> query) {
    if (query instanceof SpatialQuery<?> spatial) {
      return search(spatial);
    }
    GridSelection cells = query instanceof GridQuery grid ? gridSelectionOf.apply(grid) : null;
    if (cells != null && cells.matches() instanceof SpatialQuery<?> spatial) {
      Conditions conditions = selectionOf.apply(spatial).conditions();
      LiveMatcher matcher = new LiveMatcher(conditions, decoderOf(conditions.collection()));
      return LiveDensity.count(objects, matcher, cells.grid());
    }
    if (query instanceof LentPartition.Request<?, ?> request) {
      return request.answerWith(new LentPartition<>(objects, this::decoderOf, staysOpen()));
    }
    if (query instanceof TreeQuery tree) {
      TreeSelection level = treeSelectionOf.apply(tree);
      TreeQuery.Level none = new TreeQuery.Level(0, List.of());
      return objects.read(level.collection(), it -> level.readFrom(it.tree.get()), none);
    }
    return query instanceof CollectionsQuery ? objects.describe() : null;
  }

  @Override
  public SpatialResult<V> search(SpatialQuery<?> query) {
    LiveSelection selection = selectionOf.apply(query);
    return new LiveSearch<>(
            List.of(objects), selection, decoderOf(selection.conditions().collection()))
        .run();
  }

  private LiveSearch.Decoder<V> decoderOf(String collection) {
    return (object, distance) -> entry(collection, ObjectRow.id(object.row), object, distance);
  }

  private SpatialEntry<V> entry(
      String collection, String id, LiveObject object, OptionalDouble distance) {
    V value = deserialize(object.payload());
    return new SpatialEntry<>(collection, id, object.shape(), object.time(), value, distance);
  }

  private long deadlineIn(Duration duration) {
    return clock.millis() + Millis.of(duration);
  }
}
