package dev.meander.store;

import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import java.util.Objects;
import org.apache.kafka.streams.query.Query;
import org.jspecify.annotations.Nullable;

/**
 * Finds objects in a {@link SpatialStore}. Results come by id, or for {@link #nearest} by distance
 * and then id, in {@link SpatialEntry#ID_ORDER}. Queries are immutable.
 *
 * @param <V> the store's value type
 */
public final class SpatialQuery<V> implements Query<SpatialResult<V>> {
  final Conditions conditions;
  final @Nullable LonLat origin;
  final int k;
  final Paging paging;

  private SpatialQuery(Conditions conditions, @Nullable LonLat origin, int k, Paging paging) {
    this.conditions = conditions;
    this.origin = origin;
    this.k = k;
    this.paging = paging;
  }

  /** Every object of the collection. */
  public static <V> SpatialQuery<V> all(String collection) {
    return new SpatialQuery<>(
        Conditions.anyIn(collection), null, Integer.MAX_VALUE, Paging.EVERYTHING);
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
    return new SpatialQuery<>(Conditions.anyIn(collection), origin, k, Paging.EVERYTHING);
  }

  /** The object with this id, if there is one. */
  public static <V> SpatialQuery<V> byId(String collection, String id) {
    SpatialQuery<V> all = all(collection);
    return all.with(all.conditions.withId(id));
  }

  /** Only objects that intersect the area, and any given before. */
  public SpatialQuery<V> andIntersecting(Shape area) {
    return with(conditions.intersecting(area));
  }

  /** Only objects whose time lies in the window, ends included. */
  public SpatialQuery<V> between(long from, long to) {
    return with(conditions.between(from, to));
  }

  /** At most this many entries. With 0 only the count is worked out. */
  public SpatialQuery<V> limit(int limit) {
    return new SpatialQuery<>(conditions, origin, k, paging.limitedTo(limit));
  }

  /** Ends the page early once its entries, as stored, take this many bytes. */
  public SpatialQuery<V> limitBytes(long bytes) {
    return new SpatialQuery<>(conditions, origin, k, paging.limitedToBytes(bytes));
  }

  /** The page that follows the one that ended with this id. */
  public SpatialQuery<V> after(String id) {
    if (origin != null) {
      throw new IllegalStateException("a page of the nearest ends at a distance and an id");
    }
    return new SpatialQuery<>(conditions, null, k, paging.after(0, id));
  }

  /** The page of the nearest that follows the one that ended with this distance and id. */
  public SpatialQuery<V> after(double distanceMetres, String id) {
    if (origin == null) {
      throw new IllegalStateException("only a page of the nearest ends at a distance");
    }
    return new SpatialQuery<>(
        conditions, origin, k, paging.after(Paging.rankOf(distanceMetres), id));
  }

  private SpatialQuery<V> with(Conditions changed) {
    return new SpatialQuery<>(changed, origin, k, paging);
  }
}
