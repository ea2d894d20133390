package dev.meander.store.internal.history;

import dev.meander.geo.Shape;
import dev.meander.store.DiskQuery;
import dev.meander.store.GridQuery;
import dev.meander.store.HistoryQuery;
import dev.meander.store.HistoryResult;
import dev.meander.store.SpatialWindowStore;
import dev.meander.store.internal.changelog.KeyFormat;
import dev.meander.store.internal.changelog.LoggedStore;
import dev.meander.store.internal.changelog.StoreOptions;
import dev.meander.store.internal.search.GridSelection;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.kafka.streams.query.Query;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SpatialWindowStore}: hands its writes to a {@link HistoryWriter}, and runs its queries.
 */
public final class LoggedWindowStore<V> extends LoggedStore<V> implements SpatialWindowStore<V> {
  private final HistoryPartition partition;
  private final HistoryWriter writer;
  private final Function<HistoryQuery<?>, HistorySelection> selectionOf;
  private final Function<GridQuery, GridSelection> gridSelectionOf;

  /** A query shows its parts to its own package alone, which hands over a way to read them. */
  public LoggedWindowStore(
      StoreOptions<V> options,
      HistoryPartition partition,
      BooleanSupplier mayWriteChunks,
      Function<HistoryQuery<?>, HistorySelection> selectionOf,
      Function<GridQuery, GridSelection> gridSelectionOf) {
    super(options, partition);
    this.partition = partition;
    this.selectionOf = selectionOf;
    this.gridSelectionOf = gridSelectionOf;
    this.writer =
        new HistoryWriter(partition, clock, this::log, mayWriteChunks, this::sendBeforeCommit);
  }

  @Override
  public void put(String collection, String id, Shape shape, long time, V value) {
    startWrite();
    writer.add(HistoryFormat.fix(KeyFormat.encode(collection, id), time, shape, serialize(value)));
  }

  @Override
  public void markGone(String collection, String id, long time) {
    startWrite();
    writer.add(HistoryFormat.mark(KeyFormat.encode(collection, id), time));
  }

  @Override
  public void erase(String collection, String id, long from, long to) {
    if (from > to) {
      throw new IllegalArgumentException("the window starts at " + from + ", after its end " + to);
    }
    startWrite();
    writer.erase(HistoryFormat.objectErasure(KeyFormat.encode(collection, id), from, to));
  }

  @Override
  public void erase(String collection) {
    startWrite();
    writer.erase(HistoryFormat.collectionErasure(KeyFormat.encode(collection, "")));
  }

  @Override
  public void expire() {
    noteProcessing();
    writer.expire();
    tidyScratch();
  }

  @Override
  protected void sendHeldBackWrites() {
    writer.flush();
    tidyScratch();
  }

  @Override
  protected boolean holdsBackWrites() {
    return writer.holdsChunk();
  }

  @Override
  protected @Nullable Object answer(Query<?> query) {
    GridSelection cells = query instanceof GridQuery grid ? gridSelectionOf.apply(grid) : null;
    if (cells != null && cells.matches() instanceof HistoryQuery<?> fixes) {
      return HistorySearch.count(
          partition, selectionOf.apply(fixes), this::deserialize, cells.grid());
    }
    if (query instanceof HistoryQuery<?> history) {
      return search(history);
    }
    return query instanceof DiskQuery ? partition.diskUsage() : null;
  }

  @Override
  public HistoryResult<V> search(HistoryQuery<?> query) {
    return HistorySearch.run(partition, selectionOf.apply(query), this::deserialize);
  }

  @Override
  public void close() {
    writer.abort();
    super.close();
  }
}
