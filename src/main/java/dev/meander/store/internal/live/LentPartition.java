package dev.meander.store.internal.live;

import dev.meander.store.SpatialResult;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.query.Query;

/** What a {@link dev.meander.store.SpatialPartition} holds. */
public final class LentPartition<V> {
  private final LivePartition objects;
  private final Function<String, LiveSearch.Decoder<V>> decoders;
  private final BooleanSupplier isStillOpen;

  /** Asks a store to lend its partition, which the asker wraps in a type of its own. */
  public record Request<V, R>(Function<LentPartition<V>, R> wrapper) implements Query<R> {
    @SuppressWarnings("unchecked") // a query's value type is that of the store that it is put to
    R answerWith(LentPartition<?> partition) {
      return wrapper.apply((LentPartition<V>) partition);
    }
  }

  LentPartition(
      LivePartition objects,
      Function<String, LiveSearch.Decoder<V>> decoders,
      BooleanSupplier isStillOpen) {
    this.objects = objects;
    this.decoders = decoders;
    this.isStillOpen = isStillOpen;
  }

  /** Searches one or more partitions of a store as one. */
  public static <V> SpatialResult<V> search(List<LentPartition<V>> lent, LiveSelection query) {
    List<LivePartition> partitions = new ArrayList<>(lent.size());
    lent.forEach(it -> partitions.add(it.objects));
    var decoder = lent.get(0).decoders.apply(query.conditions().collection());
    SpatialResult<V> result;
    try {
      result = new LiveSearch<>(partitions, query, decoder).run();
    } catch (RuntimeException e) {
      // A partition may have been cleared under the search.
      requireOpen(lent);
      throw e;
    }
    requireOpen(lent);
    return result;
  }

  private static <V> void requireOpen(List<LentPartition<V>> lent) {
    for (LentPartition<V> partition : lent) {
      if (!partition.isStillOpen.getAsBoolean()) {
        throw new InvalidStateStoreException("a partition has been closed; ask for it again");
      }
    }
  }
}
