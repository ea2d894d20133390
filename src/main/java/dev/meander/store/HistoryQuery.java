package dev.meander.store;

import dev.meander.geo.Shape;
import org.apache.kafka.streams.query.Query;

/**
 * Finds past fixes in a {@link SpatialWindowStore}. Results come by time and then id, in {@link
 * SpatialEntry#ID_ORDER}. Queries are immutable.
 *
 * @param <V> the store's value type
 */
public final class HistoryQuery<V> implements Query<HistoryResult<V>> {
  /** Which of an object's fixes count. */
  enum Pick {
    EVERY,
    LAST_MATCH,
    AS_OF
  }

  final Conditions conditions;
  final Pick pick;
  final Paging paging;

  /** The time of {@link #asOf}. A window narrows what matches, and leaves this alone. */
  final long moment;

  private HistoryQuery(Conditions conditions, Pick pick, long moment, Paging paging) {
    this.moment = moment;
    this.conditions = conditions;
    this.pick = pick;
    this.paging = paging;
  }

  /** Every fix that matches. */
  public static <V> HistoryQuery<V> fixes(String collection) {
    return new HistoryQuery<>(
        Conditions.anyIn(collection), Pick.EVERY, Long.MAX_VALUE, Paging.EVERYTHING);
  }

  /** Each object's last fix that matches: who was here. */
  public static <V> HistoryQuery<V> lastFixes(String collection) {
    return new HistoryQuery<>(
        Conditions.anyIn(collection), Pick.LAST_MATCH, Long.MAX_VALUE, Paging.EVERYTHING);
  }

  /** Each object as it was at a time: its last fix until then, if that one matches. */
  public static <V> HistoryQuery<V> asOf(String collection, long time) {
    return new HistoryQuery<>(Conditions.anyIn(collection), Pick.AS_OF, time, Paging.EVERYTHING);
  }

  /** Only this object's fixes: its track. */
  public HistoryQuery<V> withId(String id) {
    return new HistoryQuery<>(conditions.withId(id), pick, moment, paging);
  }

  /** Only fixes that intersect the area, and any given before. */
  public HistoryQuery<V> andIntersecting(Shape area) {
    return new HistoryQuery<>(conditions.intersecting(area), pick, moment, paging);
  }

  /** Only fixes whose time lies in the window, ends included. */
  public HistoryQuery<V> between(long from, long to) {
    return new HistoryQuery<>(conditions.between(from, to), pick, moment, paging);
  }

  /** At most this many entries. With 0 only the count is worked out. */
  public HistoryQuery<V> limit(int limit) {
    return new HistoryQuery<>(conditions, pick, moment, paging.limitedTo(limit));
  }

  /** Ends the page early once its entries, as stored, take this many bytes. */
  public HistoryQuery<V> limitBytes(long bytes) {
    return new HistoryQuery<>(conditions, pick, moment, paging.limitedToBytes(bytes));
  }

  /** The page that follows the one that ended with this time and id. */
  public HistoryQuery<V> after(long time, String id) {
    return new HistoryQuery<>(conditions, pick, moment, paging.after(time, id));
  }
}
