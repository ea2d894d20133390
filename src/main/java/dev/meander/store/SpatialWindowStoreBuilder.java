package dev.meander.store;

import dev.meander.store.internal.changelog.Millis;
import dev.meander.store.internal.changelog.StoreOptions;
import dev.meander.store.internal.history.HistoryChores;
import dev.meander.store.internal.history.HistoryLimits;
import dev.meander.store.internal.history.HistoryPartition;
import dev.meander.store.internal.history.LoggedWindowStore;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.Serde;

/** Sets up a {@link SpatialWindowStore}. Get one from {@link SpatialStores}. */
public final class SpatialWindowStoreBuilder<V>
    extends LoggedStoreBuilder<V, SpatialWindowStore<V>, SpatialWindowStoreBuilder<V>> {
  /** Allows for clocks that differ between the application and the brokers. */
  private static final Duration CHANGELOG_SLACK = Duration.ofHours(1);

  private static final long PERSISTENT_MEMORY_CAP = 64L << 20;

  private final long retentionMillis;
  private final boolean persistent;
  private long memoryCapBytes;
  private long diskCapBytes = Long.MAX_VALUE;
  private BooleanSupplier compactChangelog;

  SpatialWindowStoreBuilder(
      String name, Serde<V> valueSerde, Duration retention, boolean persistent) {
    super(name, valueSerde);
    if (retention.compareTo(Duration.ofMillis(1)) < 0) {
      throw new IllegalArgumentException("the retention must be positive, but is " + retention);
    }
    this.retentionMillis = Millis.of(retention);
    this.persistent = persistent;
    this.memoryCapBytes = persistent ? PERSISTENT_MEMORY_CAP : Long.MAX_VALUE;
    this.compactChangelog = () -> persistent;
  }

  /**
   * Bounds the heap that a partition takes. A store in memory then drops its oldest fixes, and by
   * default has no cap. A persistent one writes them to its files sooner, and by default has 64 MB.
   */
  public SpatialWindowStoreBuilder<V> withMemoryCap(long bytes) {
    this.memoryCapBytes = positive("memory", bytes);
    return this;
  }

  /**
   * Has a persistent store drop its oldest fixes once a partition's files take more than this. By
   * default there is no cap.
   */
  public SpatialWindowStoreBuilder<V> withDiskCap(long bytes) {
    requirePersistent("a disk cap");
    this.diskCapBytes = positive("disk", bytes);
    return this;
  }

  /**
   * Has a persistent store log one record for each fix while the condition is false, as a store in
   * memory does. Version 0.1 reads no other kind, so this serves while some instance still runs it.
   */
  public SpatialWindowStoreBuilder<V> withCompactChangelogWhen(BooleanSupplier allowed) {
    requirePersistent("a compact changelog");
    this.compactChangelog = Objects.requireNonNull(allowed, "allowed");
    return this;
  }

  private static long positive(String cap, long bytes) {
    if (bytes < 1) {
      throw new IllegalArgumentException("the " + cap + " cap must be positive, but is " + bytes);
    }
    return bytes;
  }

  private void requirePersistent(String what) {
    if (!persistent) {
      throw new IllegalStateException("only SpatialStores.persistentHistory has " + what);
    }
  }

  @Override
  SpatialWindowStoreBuilder<V> self() {
    return this;
  }

  @Override
  public SpatialWindowStore<V> build() {
    // Older files hold nothing that is still kept.
    StoreOptions<V> options =
        options(persistent ? Duration.ofMillis(retentionMillis).plus(CHANGELOG_SLACK) : null);
    HistoryPartition partition =
        new HistoryPartition(limits(), options.clock(), HistoryChores.SHARED);
    return new LoggedWindowStore<>(
        options, partition, compactChangelog, query -> query.selection, query -> query.selection);
  }

  /** The broker stamps the records, since an input's own timestamp may be years old. */
  @Override
  Map<String, String> topicDefaults() {
    long keptMillis = retentionMillis + CHANGELOG_SLACK.toMillis() + limits().periodMillis();
    return Map.of(
        TopicConfig.CLEANUP_POLICY_CONFIG, "compact,delete",
        TopicConfig.RETENTION_MS_CONFIG, Long.toString(keptMillis),
        TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
  }

  private HistoryLimits limits() {
    return new HistoryLimits(
        retentionMillis, persistent ? diskCapBytes : memoryCapBytes, memoryCapBytes, persistent);
  }
}
