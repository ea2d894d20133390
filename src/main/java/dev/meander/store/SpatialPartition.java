package dev.meander.store;

import dev.meander.store.internal.live.LentPartition;
import org.apache.kafka.streams.query.Query;

/**
 * One partition of a {@link SpatialStore}, for {@link SpatialQuery#searchAcross}. It shows the
 * store's latest state until the store is closed, and any thread may use it.
 *
 * @param <V> the store's value type
 */
public final class SpatialPartition<V> {
  final LentPartition<V> lent;

  SpatialPartition(LentPartition<V> lent) {
    this.lent = lent;
  }

  /** The query that each partition answers with itself. */
  public static <V> Query<SpatialPartition<V>> query() {
    return new LentPartition.Request<>(SpatialPartition<V>::new);
  }
}
