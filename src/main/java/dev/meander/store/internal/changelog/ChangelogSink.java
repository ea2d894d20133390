package dev.meander.store.internal.changelog;

import java.util.List;
import java.util.function.LongSupplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateRestoreCallback;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * Poses as a key-value store, so that Kafka's own wrappers do what the public API offers in no
 * other way. It holds nothing: a store reads and writes its {@link StoreContents} itself.
 */
final class ChangelogSink implements KeyValueStore<Bytes, byte[]> {
  private final String name;
  private final StateRestoreCallback restore;
  private final Runnable onPut;
  private final Position none = Position.emptyPosition();
  private final LongSupplier entries;
  private volatile boolean open;

  private ChangelogSink(
      String name, StateRestoreCallback restore, Runnable onPut, LongSupplier entries) {
    this.entries = entries;
    this.name = name;
    this.restore = restore;
    this.onPut = onPut;
  }

  /** A store whose puts reach the changelog, if there is one, and the metrics. */
  static KeyValueStore<Bytes, byte[]> logging(StoreOptions<?> options, StoreContents contents) {
    LongSupplier entries = () -> contents.summary().entries();
    var builder =
        new ChangelogSink(options.name(), new Restorer(contents), () -> {}, entries).wrappers();
    return (options.logged() ? builder : builder.withLoggingDisabled()).build();
  }

  /**
   * A store in which a put has the action run before the next commit, inside its transaction. That
   * is when Streams flushes its record cache. It may flush sooner, and with no cache does so at
   * once.
   */
  static KeyValueStore<Bytes, byte[]> beforeCommit(String name, Runnable action) {
    return new ChangelogSink(name, (key, value) -> {}, action, () -> 0)
        .wrappers()
        .withLoggingDisabled()
        .withCachingEnabled()
        .build();
  }

  private StoreBuilder<KeyValueStore<Bytes, byte[]>> wrappers() {
    KeyValueBytesStoreSupplier supplier =
        new KeyValueBytesStoreSupplier() {
          @Override
          public String name() {
            return name;
          }

          @Override
          public KeyValueStore<Bytes, byte[]> get() {
            return ChangelogSink.this;
          }

          @Override
          public String metricsScope() {
            return "spatial";
          }
        };
    return Stores.keyValueStoreBuilder(supplier, Serdes.Bytes(), Serdes.ByteArray());
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    context.register(root, restore);
    open = true;
  }

  @Override
  public void put(Bytes key, byte @Nullable [] value) {
    onPut.run();
  }

  @Override
  @SuppressWarnings("deprecation") // abstract before Streams 4.3
  public void flush() {}

  @Override
  public void close() {
    open = false;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean persistent() {
    return false;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public Position getPosition() {
    return none;
  }

  @Override
  public long approximateNumEntries() {
    return entries.getAsLong();
  }

  @Override
  public byte[] putIfAbsent(Bytes key, byte[] value) {
    throw onlyPut();
  }

  @Override
  public void putAll(List<KeyValue<Bytes, byte[]>> entries) {
    throw onlyPut();
  }

  @Override
  public byte[] delete(Bytes key) {
    throw onlyPut();
  }

  @Override
  public byte[] get(Bytes key) {
    throw onlyPut();
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
    throw onlyPut();
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> all() {
    throw onlyPut();
  }

  private static UnsupportedOperationException onlyPut() {
    return new UnsupportedOperationException("a changelog sink takes only put");
  }
}
