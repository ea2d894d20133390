package dev.meander.store;

import dev.meander.geo.Box;
import dev.meander.index.DynamicIndex;
import dev.meander.index.HilbertRTree;
import dev.meander.store.internal.live.LivePartition;
import dev.meander.store.internal.live.LoggedSpatialStore;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.Serde;

/** Sets up a {@link SpatialStore}. Get one from {@link SpatialStores}. */
public final class SpatialStoreBuilder<V>
    extends LoggedStoreBuilder<V, SpatialStore<V>, SpatialStoreBuilder<V>> {
  /** A day, as brokers have it by default. */
  private static final String TOMBSTONE_MILLIS = "86400000";

  private Supplier<? extends DynamicIndex> newIndex =
      () -> HilbertRTree.builder(Box.WORLD.envelope()).build();
  private Duration deleteGrace = Duration.ZERO;

  private final boolean persistent;

  SpatialStoreBuilder(String name, Serde<V> valueSerde, boolean persistent) {
    super(name, valueSerde);
    this.persistent = persistent;
  }

  /**
   * Chooses the tree, over longitude and latitude. The changelog does not depend on it.
   *
   * @param newIndex makes an empty one for each collection
   */
  public SpatialStoreBuilder<V> withIndex(Supplier<? extends DynamicIndex> newIndex) {
    this.newIndex = Objects.requireNonNull(newIndex, "newIndex");
    return this;
  }

  /**
   * Remembers each removal for this long, so that a late write cannot undo it. The processor must
   * then call {@link SpatialStore#expire} to forget them. By default none is remembered.
   */
  public SpatialStoreBuilder<V> withDeleteGrace(Duration grace) {
    if (grace.isNegative()) {
      throw new IllegalArgumentException("the delete grace must be 0 or more, but is " + grace);
    }
    this.deleteGrace = grace;
    return this;
  }

  @Override
  SpatialStoreBuilder<V> self() {
    return this;
  }

  @Override
  public SpatialStore<V> build() {
    return new LoggedSpatialStore<>(
        options(persistent ? checkpointLife() : null),
        new LivePartition(newIndex),
        deleteGrace,
        query -> query.selection,
        query -> query.selection,
        query -> query.selection);
  }

  /** An older checkpoint could have missed tombstones that compaction has removed since. */
  private Duration checkpointLife() {
    String kept =
        logConfig().getOrDefault(TopicConfig.DELETE_RETENTION_MS_CONFIG, TOMBSTONE_MILLIS);
    return Duration.ofMillis(Long.parseLong(kept) / 2);
  }

  @Override
  Map<String, String> topicDefaults() {
    return persistent ? Map.of(TopicConfig.DELETE_RETENTION_MS_CONFIG, TOMBSTONE_MILLIS) : Map.of();
  }
}
