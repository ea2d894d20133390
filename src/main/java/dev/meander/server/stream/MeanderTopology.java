package dev.meander.server.stream;

import dev.meander.geo.Box;
import dev.meander.index.DynamicIndex;
import dev.meander.index.H2RTree;
import dev.meander.index.HilbertRTree;
import dev.meander.server.config.IndexSettings;
import dev.meander.server.config.Settings;
import dev.meander.server.config.SourceSettings;
import dev.meander.server.config.TopicSettings;
import dev.meander.server.model.Limits;
import dev.meander.store.SpatialStores;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.state.StoreBuilder;

/**
 * Builds the topology. Records stay bytes until a processor decodes them, so that a bad one can
 * reach the dead letters unchanged.
 *
 * <pre>
 * a user's topic --> source-NAME --> updates --> apply --> events, fences, dead letters
 *                                       ^----------'  (misplaced)
 * </pre>
 */
public final class MeanderTopology {
  public static final String LIVE_STORE = "live";
  public static final String HISTORY_STORE = "history";

  private static final String APPLY = "apply";

  private final Topology topology = new Topology();
  private final Set<String> inputs = new HashSet<>();
  private final Wiring wiring;
  private final TopicSettings topics;

  private MeanderTopology(Wiring wiring) {
    this.wiring = wiring;
    this.topics = wiring.settings().topics();
  }

  public static Topology build(Wiring wiring) {
    MeanderTopology builder = new MeanderTopology(wiring);
    builder.addUpdates();
    GlobalFenceStore.addTo(builder.topology, builder.topics.fences(), wiring.fences());
    wiring.settings().sources().forEach(builder::addSource);
    return builder.topology;
  }

  /** The stores of one partition, with the settings that their changelogs need. */
  public static List<StoreBuilder<?>> stores(Wiring wiring) {
    Settings settings = wiring.settings();
    Map<String, String> changelog =
        Map.of(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(Limits.BATCH_BYTES));
    List<StoreBuilder<?>> stores = new ArrayList<>();
    stores.add(
        SpatialStores.latest(LIVE_STORE, new ObjectStateSerde())
            .withIndex(() -> newIndex(settings.index()))
            .withDeleteGrace(settings.objects().deleteGrace())
            .withClock(wiring.clock())
            .withLoggingEnabled(changelog));
    if (settings.history().enabled()) {
      // Any instance may come to hold every partition.
      long cap = Math.max(1, settings.history().maxBytes() / wiring.partitioning().count());
      stores.add(
          SpatialStores.history(
                  HISTORY_STORE, new ObjectStateSerde(), settings.history().retention())
              .withMemoryCap(cap)
              .withClock(wiring.clock())
              .withLoggingEnabled(changelog));
    }
    return stores;
  }

  private static DynamicIndex newIndex(IndexSettings index) {
    return switch (index.kind()) {
      case HILBERT ->
          HilbertRTree.builder(Box.WORLD.envelope()).splitOrder(index.splitOrder()).build();
      case H2R ->
          H2RTree.builder(index.gridExtent(), index.gridColumns(), index.gridRows())
              .splitOrder(index.splitOrder())
              .build();
    };
  }

  private void addUpdates() {
    Outlets.Sinks sinks = Outlets.Sinks.of(APPLY);
    topology.addProcessor(APPLY, () -> new UpdateProcessor(wiring, sinks), input(topics.updates()));
    stores(wiring).forEach(store -> topology.addStateStore(store, APPLY));
    addCommonSinks(APPLY, sinks);
    ByteArraySerializer bytes = new ByteArraySerializer();
    topology.addSink(sinks.events(), topics.events(), bytes, bytes, likeTheInput(), APPLY);
    addSink(sinks.fences(), topics.fences(), APPLY);
  }

  /** Readers' cursors name these partitions, so any that are added to the topic stay unused. */
  @SuppressWarnings("removal") // the interface's one abstract method is deprecated
  private StreamPartitioner<byte[], byte[]> likeTheInput() {
    return (topic, key, value, count) -> Optional.of(Set.of(wiring.partitioning().of(key)));
  }

  private void addSource(SourceSettings source) {
    String name = "source-" + source.name();
    Outlets.Sinks sinks = Outlets.Sinks.of(name);
    topology.addProcessor(
        name, () -> new SourceProcessor(source, wiring, sinks), input(source.topic()));
    addCommonSinks(name, sinks);
  }

  /** A record's timestamp is the default event time, so none is missing or in the future. */
  private String input(String topic) {
    String name = "from-" + topic;
    if (!inputs.add(name)) {
      return name;
    }
    topology.addSource(
        AutoOffsetReset.earliest(),
        name,
        (record, partitionTime) -> {
          long now = wiring.clock().millis();
          return record.timestamp() < 0 ? now : Math.min(record.timestamp(), now);
        },
        new ByteArrayDeserializer(),
        new ByteArrayDeserializer(),
        topic);
    return name;
  }

  private void addCommonSinks(String processor, Outlets.Sinks sinks) {
    addSink(sinks.updates(), topics.updates(), processor);
    addSink(sinks.deadLetters(), topics.deadLetters(), processor);
  }

  private void addSink(String name, String topic, String processor) {
    topology.addSink(name, topic, new ByteArraySerializer(), new ByteArraySerializer(), processor);
  }
}
