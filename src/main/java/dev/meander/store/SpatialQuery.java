package dev.meander.store;

import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import dev.meander.store.internal.live.LentPartition;
import dev.meander.store.internal.live.LiveSelection;
import dev.meander.store.internal.search.Conditions;
import dev.meander.store.internal.search.EntryOrder;
import dev.meander.store.internal.search.PageMerge;
import dev.meander.store.internal.search.Paging;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.StateQueryResult;

/**
 * Finds objects in a {@link SpatialStore}. Results come by id, or for {@link #nearest} by distance
 * and then id, in {@link SpatialEntry#ID_ORDER}. Queries are immutable.
 *
 * @param <V> the store's value type
 */
public final class SpatialQuery<V> implements Query<SpatialResult<V>> {
  final LiveSelection selection;

  private SpatialQuery(LiveSelection selection) {
    this.selection = selection;
  }

  /** Every object of the collection. */
  public static <V> SpatialQuery<V> all(String collection) {
    return new SpatialQuery<>(
        new LiveSelection(
            Conditions.anyIn(collection), null, Integer.MAX_VALUE, Paging.EVERYTHING));
  }

  /** With a box this is a range query, with a point a stabbing query, with a circle a radius. */
  public static <V> SpatialQuery<V> intersecting(String collection, Shape area) {
    return SpatialQuery.<V>all(collection).andIntersecting(area);
  }

  /** The {@code k} nearest of the objects that meet the other conditions. */
  public static <V> SpatialQuery<V> nearest(String collection, LonLat origin, int k) {
    if (k < 1) {
      throw new IllegalArgumentException("k must be 1 or more, but is " + k);
    }
    Objects.requireNonNull(origin, "origin");
    return new SpatialQuery<>(
        new LiveSelection(Conditions.anyIn(collection), origin, k, Paging.EVERYTHING));
  }

  /** The object with this id, if there is one. */
  public static <V> SpatialQuery<V> byId(String collection, String id) {
    SpatialQuery<V> all = all(collection);
    return all.with(all.selection.conditions().withId(id));
  }

  /** Only objects that intersect the area, and any given before. */
  public SpatialQuery<V> andIntersecting(Shape area) {
    return with(selection.conditions().intersecting(area));
  }

  /** Only objects whose time lies in the window, ends included. */
  public SpatialQuery<V> between(long from, long to) {
    return with(selection.conditions().between(from, to));
  }

  /** Only objects with one of these ids, in place of any given before. */
  public SpatialQuery<V> withIds(Set<String> ids) {
    return with(selection.conditions().withIds(ids));
  }

  /**
   * Only objects that pass this test, and any given before. It applies before {@code k}, paging and
   * counting. It runs on the querying thread and holds up no write. It may see a candidate more
   * than once, and without its distance.
   */
  public SpatialQuery<V> where(Predicate<? super SpatialEntry<V>> predicate) {
    return with(selection.conditions().<V>where(predicate));
  }

  /** At most this many entries. With 0 only the count is worked out. */
  public SpatialQuery<V> limit(int limit) {
    return with(selection.paging().limitedTo(limit));
  }

  /** Ends the page early once its entries, as stored, take this many bytes. */
  public SpatialQuery<V> limitBytes(long bytes) {
    return with(selection.paging().limitedToBytes(bytes));
  }

  /**
   * Leaves the result's {@code matched} at -1. A page then costs about the same wherever it lies.
   */
  public SpatialQuery<V> withoutCount() {
    return with(selection.paging().uncounted());
  }

  /** The page that follows the one that ended with this id. */
  public SpatialQuery<V> after(String id) {
    if (selection.origin() != null) {
      throw new IllegalStateException("a page of the nearest ends at a distance and an id");
    }
    return with(selection.paging().after(0, id));
  }

  /** The page of the nearest that follows the one that ended with this distance and id. */
  public SpatialQuery<V> after(double distanceMetres, String id) {
    if (selection.origin() == null) {
      throw new IllegalStateException("only a page of the nearest ends at a distance");
    }
    return with(selection.paging().after(Paging.rankOf(distanceMetres), id));
  }

  /**
   * Searches several partitions of one store as if they were one. That is quicker than merging
   * their answers, since it sorts and decodes one page, and looks for {@code k} nearest in all.
   *
   * @throws org.apache.kafka.streams.errors.InvalidStateStoreException if a partition has been
   *     closed since it was asked for
   */
  public SpatialResult<V> searchAcross(Collection<SpatialPartition<V>> partitions) {
    List<LentPartition<V>> lent = new ArrayList<>(partitions.size());
    partitions.forEach(partition -> lent.add(partition.lent));
    return lent.isEmpty()
        ? merge(List.<SpatialResult<V>>of())
        : LentPartition.search(lent, selection);
  }

  /**
   * One page of what {@code KafkaStreams.query} gave for this query, which covers the partitions of
   * that instance alone.
   *
   * @throws org.apache.kafka.streams.errors.InvalidStateStoreException if a partition failed
   */
  public SpatialResult<V> merge(StateQueryResult<SpatialResult<V>> answers) {
    return merge(PageMerge.answers(answers));
  }

  /**
   * One page of the answers to this query, each from other partitions. They may be merged pages
   * themselves, such as those of several instances. {@link #limitBytes} holds for each apart.
   *
   * @throws IllegalStateException for a later page of the nearest, unless {@code k} is {@link
   *     Integer#MAX_VALUE}
   */
  public <T> SpatialResult<T> merge(Collection<SpatialResult<T>> answers) {
    Paging paging = selection.paging();
    int k = selection.k();
    if (k != Integer.MAX_VALUE && paging.afterId() != null) {
      throw new IllegalStateException(
          "no partition knows how many of the %d nearest were on earlier pages;".formatted(k)
              + " ask for the Integer.MAX_VALUE nearest, and stop paging when you have enough");
    }
    PageMerge<T> merge =
        new PageMerge<>(selection.origin() == null ? EntryOrder.BY_ID : EntryOrder.BY_DISTANCE);
    long matched = 0;
    for (SpatialResult<T> answer : answers) {
      merge.add(answer.entries(), answer.hasMore());
      matched += answer.matched();
    }
    long ofTheK = k == Integer.MAX_VALUE ? matched : Math.min(matched, k);
    PageMerge.Page<T> page = merge.first(Math.min(paging.limit(), k));
    return new SpatialResult<>(
        page.entries(),
        paging.counted() ? ofTheK : Paging.NOT_COUNTED,
        page.hasMore() && page.entries().size() < k);
  }

  private SpatialQuery<V> with(Conditions changed) {
    return new SpatialQuery<>(selection.with(changed));
  }

  private SpatialQuery<V> with(Paging changed) {
    return new SpatialQuery<>(selection.with(changed));
  }
}
