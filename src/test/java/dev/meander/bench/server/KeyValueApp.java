package dev.meander.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import dev.meander.server.config.Settings;
import dev.meander.server.format.avro.AvroCodecs;
import dev.meander.server.kafka.ClientSettings;
import dev.meander.server.kafka.TopicSetup;
import dev.meander.server.model.Update;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.Stores;

/**
 * The peer: decodes the same Avro, then gets and puts the time, the position and the properties in
 * one of Kafka's logged stores.
 */
public final class KeyValueApp implements StreamApp {
  private final Settings settings;
  private final KeyValueBytesStoreSupplier supplier;
  private final AvroCodecs codecs;
  private final boolean cached;
  private KafkaStreams streams;

  /** What the peer's owner might choose. Meander itself compresses with zstd. */
  public record Tuning(boolean cached, String compression) {
    public static final List<Tuning> ALL =
        List.of(
            new Tuning(false, "none"),
            new Tuning(false, "zstd"),
            new Tuning(true, "none"),
            new Tuning(true, "zstd"));

    @Override
    public String toString() {
      return (cached ? "cached, " : "uncached, ") + compression;
    }
  }

  public KeyValueApp(Broker broker, KeyValueBytesStoreSupplier supplier, Tuning tuning) {
    // Meander's stores need to be told of commits. Kafka's own would only be slowed by that.
    this.settings =
        broker.newApplication(
            Map.of(
                "kafka.compression.type",
                tuning.compression(),
                "kafka." + StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG,
                "false"));
    this.cached = tuning.cached();
    this.supplier = supplier;
    this.codecs = new AvroCodecs(settings);
    new TopicSetup(broker.admin, settings).prepare();
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public KafkaStreams start() {
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    Topology topology = new Topology();
    topology.addSource("in", bytes, bytes, settings.topics().updates());
    topology.addProcessor("keep", KeepLatest::new, "in");
    var store = Stores.keyValueStoreBuilder(supplier, Serdes.ByteArray(), Serdes.ByteArray());
    topology.addStateStore(cached ? store.withCachingEnabled() : store, "keep");
    streams = new KafkaStreams(topology, new StreamsConfig(new ClientSettings(settings).streams()));
    streams.start();
    return streams;
  }

  @Override
  public void awaitReady() {
    StreamRun.await(() -> streams.state() == KafkaStreams.State.RUNNING);
  }

  @Override
  public Shape position(String id) {
    var store =
        streams.store(
            StoreQueryParameters.fromNameAndType(
                supplier.name(), QueryableStoreTypes.<byte[], byte[]>keyValueStore()));
    ByteBuffer value = ByteBuffer.wrap(store.get((Traffic.COLLECTION + "/" + id).getBytes(UTF_8)));
    return Shape.point(value.getDouble(8), value.getDouble(16));
  }

  @Override
  public boolean timesRestore() {
    return supplier.metricsScope().equals("in-memory");
  }

  @Override
  public void stop() {
    streams.close(
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    streams = null;
  }

  private final class KeepLatest implements Processor<byte[], byte[], Void, Void> {
    private KeyValueStore<byte[], byte[]> store;

    @Override
    public void init(ProcessorContext<Void, Void> context) {
      store = context.getStateStore(supplier.name());
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
      Update.Upsert update = (Update.Upsert) codecs.decodeUpdate(record.headers(), record.value());
      byte[] current = store.get(record.key());
      if (current == null || ByteBuffer.wrap(current).getLong() <= update.time()) {
        LonLat at = (LonLat) update.shape();
        byte[] properties =
            update.properties().isEmpty() ? new byte[0] : update.properties().utf8();
        ByteBuffer value = ByteBuffer.allocate(24 + properties.length).putLong(update.time());
        store.put(
            record.key(), value.putDouble(at.lon()).putDouble(at.lat()).put(properties).array());
      }
    }
  }
}
