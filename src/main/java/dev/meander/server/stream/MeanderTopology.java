package dev.meander.server.stream;

import dev.meander.server.config.Settings;
import dev.meander.server.config.SourceSettings;
import dev.meander.server.config.TopicSettings;
import dev.meander.server.fences.FenceIndex;
import dev.meander.server.fences.UpdateRules;
import dev.meander.server.kafka.CommitPace;
import dev.meander.server.kafka.Partitioning;
import dev.meander.server.kafka.StoreNames;
import dev.meander.server.model.RecordRoom;
import dev.meander.server.visits.VisitLog;
import dev.meander.store.SpatialStore;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.StoreBuilder;

/**
 * Builds the topology, and hands each task's processors what they use. Records stay bytes until a
 * processor decodes them, so that a bad one can reach the dead letters unchanged.
 *
 * <pre>
 * a user's topic --> source-NAME --> updates --> apply --> events, fences, dead letters
 *                                       ^----------'  (misplaced)
 * </pre>
 */
public final class MeanderTopology {
  private static final String APPLY = "apply";

  private final Topology topology = new Topology();
  private final Set<String> inputs = new HashSet<>();
  private final Settings settings;
  private final TopicSettings topics;
  private final Partitioning partitioning;
  private final RecordRoom room;
  private final WaitingCodecs codecs;
  private final StreamMeters meters;
  private final InstantSource clock;
  private final UpdateRules rules;

  public MeanderTopology(
      Settings settings,
      Partitioning partitioning,
      RecordRoom room,
      WaitingCodecs codecs,
      StreamMeters meters,
      InstantSource clock) {
    this.settings = settings;
    this.topics = settings.topics();
    this.partitioning = partitioning;
    this.room = room;
    this.codecs = codecs;
    this.meters = meters;
    this.clock = clock;
    this.rules = new UpdateRules(settings.objects(), room, clock);
  }

  public Topology build(
      List<StoreBuilder<?>> stores,
      FenceIndex fences,
      ObjectMemory memory,
      RunningTasks running,
      UpkeepSchedule upkeep,
      CommitPace pace) {
    TopicOutputs.Sinks sinks = TopicOutputs.Sinks.of(APPLY);
    UpdateProcessor.TrackerFactory newTracker =
        (context, outputs) -> {
          SpatialStore<ObjectState> live = context.getStateStore(StoreNames.LIVE);
          VisitLog visits =
              settings.history().keepsVisits()
                  ? new VisitLog(context.getStateStore(StoreNames.VISITS), clock)
                  : null;
          return new ObjectTracker(
              live,
              settings.history().enabled() ? context.getStateStore(StoreNames.HISTORY) : null,
              new FenceTracker(live, fences, room, outputs, visits, clock),
              new FencePublisher(live, fences, outputs),
              memory,
              settings.objects().defaultTtl(),
              meters,
              clock);
        };
    topology.addProcessor(
        APPLY,
        () ->
            new UpdateProcessor(
                codecs, rules, partitioning, running, upkeep, pace, outputsTo(sinks), newTracker),
        input(topics.updates()));
    stores.forEach(store -> topology.addStateStore(store, APPLY));
    addCommonSinks(APPLY, sinks);
    ByteArraySerializer bytes = new ByteArraySerializer();
    topology.addSink(sinks.events(), topics.events(), bytes, bytes, likeTheInput(), APPLY);
    addSink(sinks.fences(), topics.fences(), APPLY);
    fences.table().addTo(topology);
    settings.sources().forEach(source -> addSource(source, pace));
    return topology;
  }

  /** Readers' cursors name these partitions, so any that are added to the topic stay unused. */
  @SuppressWarnings("removal") // the interface's one abstract method is deprecated
  private StreamPartitioner<byte[], byte[]> likeTheInput() {
    return (topic, key, value, count) -> Optional.of(Set.of(partitioning.of(key)));
  }

  private void addSource(SourceSettings source, CommitPace pace) {
    String name = "source-" + source.name();
    TopicOutputs.Sinks sinks = TopicOutputs.Sinks.of(name);
    topology.addProcessor(
        name,
        () -> new SourceProcessor(source, codecs, rules, pace, outputsTo(sinks)),
        input(source.topic()));
    addCommonSinks(name, sinks);
  }

  private Function<ProcessorContext<byte[], byte[]>, TopicOutputs> outputsTo(
      TopicOutputs.Sinks sinks) {
    return context -> new TopicOutputs(context, sinks, room, codecs, meters, clock);
  }

  private String input(String topic) {
    String name = "from-" + topic;
    if (!inputs.add(name)) {
      return name;
    }
    topology.addSource(
        AutoOffsetReset.earliest(),
        name,
        (record, partitionTime) -> UpdateRules.arrival(record.timestamp(), clock.millis()),
        new ByteArrayDeserializer(),
        new ByteArrayDeserializer(),
        topic);
    return name;
  }

  private void addCommonSinks(String processor, TopicOutputs.Sinks sinks) {
    addSink(sinks.updates(), topics.updates(), processor);
    addSink(sinks.deadLetters(), topics.deadLetters(), processor);
  }

  private void addSink(String name, String topic, String processor) {
    topology.addSink(name, topic, new ByteArraySerializer(), new ByteArraySerializer(), processor);
  }
}
