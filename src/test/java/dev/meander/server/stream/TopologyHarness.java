package dev.meander.server.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meander.ManualClock;
import dev.meander.geo.Shape;
import dev.meander.server.TestServer;
import dev.meander.server.config.Settings;
import dev.meander.server.fences.FenceFormat;
import dev.meander.server.fences.FenceIndex;
import dev.meander.server.format.Json;
import dev.meander.server.format.avro.AvroCodecs;
import dev.meander.server.kafka.CommitPace;
import dev.meander.server.kafka.GroupVersion;
import dev.meander.server.kafka.Partitioning;
import dev.meander.server.kafka.StoreNames;
import dev.meander.server.model.Fence;
import dev.meander.server.model.FenceEvent;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.RecordRoom;
import dev.meander.server.model.Update;
import dev.meander.server.model.VisitReport;
import dev.meander.server.model.VisitSearch;
import dev.meander.server.visits.EndedVisits;
import dev.meander.server.visits.FirstVisits;
import dev.meander.store.HistoryQuery;
import dev.meander.store.SpatialEntry;
import dev.meander.store.SpatialQuery;
import dev.meander.store.SpatialStore;
import dev.meander.store.SpatialWindowStore;
import dev.meander.store.StoreHarness;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.test.TestRecord;

/** The real topology under {@link TopologyTestDriver}, with a real registry and a manual clock. */
final class TopologyHarness implements AutoCloseable {
  final ManualClock clock = new ManualClock();
  final Settings settings;
  final AvroCodecs codecs;
  Long heldBackAt;
  boolean holdsLease = true;
  final ObjectMemory memory = new ObjectMemory(1);
  private final Map<String, List<KeyValue<byte[], byte[]>>> logs = new HashMap<>();
  private final List<FenceEvent> events = new ArrayList<>();

  private FenceIndex fences;
  private TopologyTestDriver driver;

  TopologyHarness(Map<String, String> overrides) {
    var cluster = TestServer.cluster();
    settings =
        Settings.of(overrides).withCluster(cluster.bootstrapServers(), cluster.registryUrl());
    codecs = new AvroCodecs(settings);
    open();
  }

  private void open() {
    Partitioning one = new Partitioning(1);
    GroupVersion version = new GroupVersion();
    version.markCurrent();
    StreamMeters meters = new StreamMeters(new SimpleMeterRegistry());
    fences = new FenceIndex(FenceTable.of("meander.fences"));
    Topology topology =
        new MeanderTopology(
                settings, one, RecordRoom.FULL, new WaitingCodecs(codecs), meters, clock)
            .build(
                PartitionStores.builders(settings, one, version, clock).stream()
                    .<StoreBuilder<?>>map(this::restored)
                    .toList(),
                fences,
                memory,
                new RunningTasks(),
                new UpkeepSchedule(
                    () -> holdsLease, () -> heldBackAt == null ? clock.millis() : heldBackAt),
                new CommitPace(false, System::nanoTime));
    Properties config = new Properties();
    config.put(StreamsConfig.APPLICATION_ID_CONFIG, settings.applicationId());
    driver = new TopologyTestDriver(topology, config, clock.instant());
  }

  /** The driver restores nothing, so each store is filled as it opens, before its task starts. */
  private StoreBuilder<?> restored(StoreBuilder<?> builder) {
    return (StoreBuilder<?>)
        intercept(builder, StoreBuilder.class, "build", store -> restored((StateStore) store));
  }

  private Object restored(StateStore store) {
    Class<?> type = store instanceof SpatialStore ? SpatialStore.class : SpatialWindowStore.class;
    return intercept(
        store,
        type,
        "init",
        nothing -> {
          StoreHarness.restore(store, log(StoreNames.changelog("meander", store.name())));
          if (store.name().equals(StoreNames.LIVE)) {
            StoreHarness.restore(fences.table(), log("meander.fences"));
          }
          return nothing;
        });
  }

  /** Stands in for the target, and passes what one of its methods returns through a function. */
  private static Object intercept(
      Object target, Class<?> type, String name, UnaryOperator<Object> after) {
    return Proxy.newProxyInstance(
        type.getClassLoader(),
        new Class<?>[] {type},
        (proxy, method, arguments) -> {
          Object result = method.invoke(target, arguments);
          return method.getName().equals(name) ? after.apply(result) : result;
        });
  }

  private List<KeyValue<byte[], byte[]>> log(String topic) {
    return logs.computeIfAbsent(topic, name -> new ArrayList<>());
  }

  private void collectLogs() {
    logs.forEach(
        (topic, log) -> read(topic).forEach(it -> log.add(KeyValue.pair(it.key(), it.value()))));
  }

  /** Starts afresh from the changelogs and the fences topic alone. */
  void restart() {
    collectEvents();
    collectLogs();
    driver.close();
    open();
  }

  /** Appends to the fences topic, for the next restart to find. */
  void storeFence(Fence fence) {
    collectLogs();
    log("meander.fences").add(KeyValue.pair(fence.id().getBytes(UTF_8), FenceFormat.encode(fence)));
  }

  void upsert(String key, Shape shape, long time, String properties) {
    send(
        new Update.Upsert(
            key(key), time, shape, OptionalLong.empty(), Json.properties(properties)));
  }

  void upsertWithTtl(String key, Shape shape, long time, long seconds) {
    send(new Update.Upsert(key(key), time, shape, OptionalLong.of(seconds), Json.properties("{}")));
  }

  void delete(String key, long time) {
    send(new Update.Delete(key(key), time));
  }

  void send(Update update) {
    pipe("meander.updates", update.key().toBytes(), encode(update));
  }

  byte[] encode(Update update) {
    return codecs.encodeUpdate(new TestRecord<>("", "").headers(), update);
  }

  void pipe(String topic, byte[] key, byte[] value) {
    driver
        .createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(key, value, clock.instant());
  }

  /** Lets time pass, and then one round of upkeep run. */
  void pass(Duration duration) {
    clock.advance(duration);
    driver.advanceWallClockTime(UpkeepSchedule.INTERVAL);
  }

  /** The events since the last call, once upkeep has run. */
  List<FenceEvent> takeEvents() {
    pass(Duration.ZERO);
    collectEvents();
    List<FenceEvent> taken = List.copyOf(events);
    events.clear();
    return taken;
  }

  /** The same as lines like "enter depot moved". */
  List<String> takeEventLines() {
    return takeEvents().stream().map(TopologyHarness::line).toList();
  }

  static String line(FenceEvent event) {
    return event.type().name().toLowerCase(Locale.ROOT)
        + " "
        + event.fence()
        + " "
        + event.reason().name().toLowerCase(Locale.ROOT);
  }

  private void collectEvents() {
    read("meander.events").forEach(it -> events.add(codecs.decodeEvent(it.headers(), it.value())));
  }

  List<TestRecord<byte[], byte[]>> read(String topic) {
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    return driver.createOutputTopic(topic, bytes, bytes).readRecordsToList();
  }

  @SuppressWarnings("unchecked")
  List<SpatialEntry<ObjectState>> objects(String collection) {
    var live = (SpatialStore<ObjectState>) driver.getAllStateStores().get("live");
    return live.search(SpatialQuery.all(collection)).entries();
  }

  @SuppressWarnings("unchecked")
  List<SpatialEntry<ObjectState>> history(HistoryQuery<ObjectState> query) {
    var history = (SpatialWindowStore<ObjectState>) driver.getAllStateStores().get("history");
    return history.search(query).entries();
  }

  /** The ended visits of a search's first page. */
  @SuppressWarnings("unchecked")
  List<VisitReport> endedVisits(VisitSearch search) {
    var visits = (SpatialWindowStore<Long>) driver.getAllStateStores().get("visits");
    var found = new FirstVisits(search);
    new EndedVisits(query -> List.of(visits.search(query)), search, found).find();
    return found.visits();
  }

  private static ObjectKey key(String text) {
    return ObjectKey.parse(text.getBytes(UTF_8));
  }

  @Override
  public void close() {
    driver.close();
    codecs.close();
  }
}
