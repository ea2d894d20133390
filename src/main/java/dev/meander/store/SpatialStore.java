package dev.meander.store;

import dev.meander.geo.Shape;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.streams.processor.StateStore;

/**
 * The latest state of each object, in one Hilbert R-tree per collection.
 *
 * <p>Event time decides what is latest: a write older than the object's state is <em>late</em> and
 * changes nothing, and of two with equal times the second wins. A collection's name is any text
 * without a slash.
 *
 * <p>These methods are for the store's processor. Other threads send a {@link SpatialQuery}, {@link
 * CollectionsQuery}, {@link SummaryQuery} or {@link TreeQuery} through {@code KafkaStreams.query}.
 *
 * <p>Get one from {@link SpatialStores}, and do not implement it: later versions add methods.
 *
 * @param <V> what is kept with each object
 */
public interface SpatialStore<V> extends StateStore {
  /** Sets an object's state, and returns false if that came too late. */
  boolean put(String collection, String id, Shape shape, long time, V value);

  /** Also makes the object due for {@link #expire} once {@code ttl} has passed on the clock. */
  boolean put(String collection, String id, Shape shape, long time, V value, Duration ttl);

  /** Changes only an object's value, and returns false if there is no such object. */
  boolean replaceValue(String collection, String id, V value);

  /**
   * Removes an object, and returns false if that came too late. For the store's delete grace, older
   * writes do not bring the object back.
   */
  boolean delete(String collection, String id, long time);

  /**
   * The same, but only writes before {@code lateBefore} are then late. That serves an object whose
   * clock ran ahead, and whose next true fix is older than its removal.
   */
  boolean delete(String collection, String id, long time, long lateBefore);

  /**
   * Removes a collection's objects whatever their times, and forgets its deletes.
   *
   * @param onRemoval receives each object after its removal. It returns whether to go on, so that
   *     it can keep a transaction short
   */
  void clear(String collection, Predicate<SpatialEntry<V>> onRemoval);

  Optional<SpatialEntry<V>> get(String collection, String id);

  /**
   * Says that these objects are about to be read or written. It changes no result, and is quicker
   * than meeting each one's cache misses in turn. A few dozen ids at a time suit it.
   */
  default void prefetch(String collection, List<String> ids) {}

  SpatialResult<V> search(SpatialQuery<?> query);

  /**
   * The objects that meet a query's conditions now, in no order and whatever its paging. They are
   * decoded one by one, and the store may be written meanwhile.
   *
   * @throws IllegalArgumentException for a query of the nearest, which needs an order
   */
  Iterator<SpatialEntry<V>> scan(SpatialQuery<?> query);

  /** The collections that hold objects. */
  Set<String> collections();

  /**
   * Removes the objects whose time to live had run out by a clock time, and forgets the deletes
   * whose grace had. Call it from a punctuator; it costs nothing for objects that are not due.
   *
   * @param limit how many to handle at most, which keeps a transaction short
   * @param onExpiry receives each object after its removal
   * @return whether it stopped at the limit
   */
  boolean expire(long asOf, int limit, Consumer<SpatialEntry<V>> onExpiry);
}
