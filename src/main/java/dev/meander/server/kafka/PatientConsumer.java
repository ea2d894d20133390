package dev.meander.server.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * A stream thread's consumer, which holds a partition back until its next records are {@link
 * InputPreparation prepared}. The thread meanwhile commits, rebalances and serves the others. It
 * also keeps the {@link CommitPace}, and hands its records over in {@link Bundle bundles}.
 */
final class PatientConsumer extends KafkaConsumer<byte[], byte[]> {
  private final InputPreparation preparation;
  private final CommitPace pace;
  private final boolean bundles;
  private final Map<TopicPartition, Future<?>> heldBack = new HashMap<>();

  /** Streams pauses partitions too, as while their tasks restore. These it has not. */
  private final Set<TopicPartition> toResume = new HashSet<>();

  private final Runnable onClose;

  PatientConsumer(
      Map<String, Object> config,
      GroupMembership membership,
      InputPreparation preparation,
      CommitPace pace,
      boolean bundles) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.preparation = preparation;
    this.pace = pace;
    this.bundles = bundles;
    onClose =
        membership.expect(String.valueOf(config.get(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG)));
  }

  @Override
  public void close() {
    onClose.run();
    super.close();
  }

  @Override
  public void close(CloseOptions options) {
    onClose.run();
    super.close(options);
  }

  @Override
  public void pause(Collection<TopicPartition> partitions) {
    partitions.forEach(toResume::remove);
    super.pause(partitions);
  }

  @Override
  public void resume(Collection<TopicPartition> partitions) {
    if (heldBack.isEmpty()) {
      super.resume(partitions);
      return;
    }
    partitions.stream().filter(heldBack::containsKey).forEach(toResume::add);
    super.resume(partitions.stream().filter(it -> !heldBack.containsKey(it)).toList());
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    if (!heldBack.isEmpty()) {
      releasePrepared();
    }
    ConsumerRecords<byte[], byte[]> fetched = super.poll(pace.beforePoll(timeout));
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> ready = new HashMap<>();
    long lag = 0;
    for (TopicPartition partition : fetched.partitions()) {
      lag = Math.max(lag, currentLag(partition).orElse(0));
      List<ConsumerRecord<byte[], byte[]>> records = fetched.records(partition);
      Future<?> prepared = preparation.start(records);
      if (prepared.isDone()) {
        ready.put(partition, bundles ? Bundle.pack(records) : records);
      } else {
        seek(partition, records.get(0).offset());
        super.pause(Set.of(partition));
        heldBack.put(partition, prepared);
        toResume.add(partition);
      }
    }
    pace.noteLag(lag);
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(fetched.nextOffsets());
    next.keySet().removeAll(heldBack.keySet());
    return new ConsumerRecords<>(ready, next);
  }

  private void releasePrepared() {
    heldBack.values().removeIf(Future::isDone);
    toResume.retainAll(assignment());
    List<TopicPartition> released =
        toResume.stream().filter(it -> !heldBack.containsKey(it)).toList();
    released.forEach(toResume::remove);
    super.resume(released);
  }
}
