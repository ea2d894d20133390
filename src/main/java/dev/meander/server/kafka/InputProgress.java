package dev.meander.server.kafka;

import dev.meander.server.config.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * How far the application as a whole has got through its input, by its committed offsets. A store's
 * own position would not do: it is empty after a restore, and ignores records that write nothing.
 */
public final class InputProgress implements AutoCloseable {
  private static final Duration CALL_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration PROBE_TIMEOUT = Duration.ofMillis(250);
  private static final long FRESH_NANOS = Duration.ofMillis(10).toNanos();

  private final Admin admin;
  private final String group;
  private final List<String> topics = new ArrayList<>();
  private final Consumer<byte[], byte[]> probe;

  /** Every record before these offsets has been applied and committed. */
  private final Map<TopicPartition, Long> done = new ConcurrentHashMap<>();

  private volatile Map<TopicPartition, Long> lastEnds = Map.of();
  private Future<Map<TopicPartition, OffsetAndMetadata>> lastRequest =
      CompletableFuture.completedFuture(Map.of());
  private long requestedAt = System.nanoTime() - FRESH_NANOS;

  public InputProgress(Admin admin, Settings settings) {
    this.admin = admin;
    this.group = settings.applicationId();
    topics.add(settings.topics().updates());
    settings.sources().forEach(source -> topics.add(source.topic()));
    Map<String, Object> config = new ClientSettings(settings).reader();
    config.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 1);
    config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
    this.probe = new KafkaConsumer<>(config);
  }

  /** Where each input partition ends now, open transactions included. */
  public Map<TopicPartition, Long> ends() {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    Deadline deadline = Deadline.in(CALL_TIMEOUT);
    deadline
        .get("Kafka", admin.describeTopics(Set.copyOf(topics)).allTopicNames())
        .forEach(
            (topic, description) ->
                description
                    .partitions()
                    .forEach(
                        it ->
                            wanted.put(
                                new TopicPartition(topic, it.partition()), OffsetSpec.latest())));
    Map<TopicPartition, Long> ends = new HashMap<>();
    deadline
        .get("Kafka", admin.listOffsets(wanted).all())
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    lastEnds = ends;
    return ends;
  }

  /** Fetches the committed offsets. */
  void refresh() {
    Deadline.in(CALL_TIMEOUT)
        .get("Kafka", committedOffsets())
        .forEach(
            (partition, committed) -> {
              if (committed != null) {
                done.merge(partition, committed.offset(), Math::max);
              }
            });
  }

  /** Callers that come together share one request, and none waits for it under the lock. */
  private synchronized Future<Map<TopicPartition, OffsetAndMetadata>> committedOffsets() {
    if (lastRequest.isDone() && System.nanoTime() - requestedAt >= FRESH_NANOS) {
      requestedAt = System.nanoTime();
      lastRequest = admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata();
    }
    return lastRequest;
  }

  public boolean hasReached(Map<TopicPartition, Long> offsets) {
    return behind(offsets).isEmpty();
  }

  public void await(Map<TopicPartition, Long> offsets, Deadline deadline) {
    deadline.await(
        "the stream to apply what Kafka has acknowledged",
        () -> {
          refresh();
          return hasReached(offsets);
        });
  }

  /**
   * Skips offsets that hold nothing to process: transaction markers, aborted and expired records. A
   * task that has processed no record yet never commits past those. For one thread only.
   */
  void skipEmptyOffsets(Map<TopicPartition, Long> upTo) {
    List<TopicPartition> partitions = new ArrayList<>(behind(upTo));
    for (boolean skipped = true; skipped && !partitions.isEmpty(); ) {
      probe.assign(partitions);
      partitions.forEach(partition -> probe.seek(partition, done(partition)));
      var records = probe.poll(PROBE_TIMEOUT);
      skipped = false;
      for (TopicPartition partition : partitions) {
        var found = records.records(partition);
        long next =
            found.isEmpty() ? probe.position(partition, CALL_TIMEOUT) : found.get(0).offset();
        skipped |= next > done(partition);
        done.merge(partition, next, Math::max);
      }
      // A fetch may bring one batch of one partition only, so the others get their turn.
      skipped |= partitions.removeAll(records.partitions());
      partitions.retainAll(behind(upTo));
    }
  }

  /** Offsets not yet committed, by topic and partition, as last seen. */
  public Map<TopicPartition, Long> lag() {
    Map<TopicPartition, Long> lag = new HashMap<>(lastEnds);
    lag.replaceAll((partition, end) -> Math.max(0, end - done(partition)));
    return lag;
  }

  private List<TopicPartition> behind(Map<TopicPartition, Long> offsets) {
    return offsets.entrySet().stream()
        .filter(wanted -> done(wanted.getKey()) < wanted.getValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  private long done(TopicPartition partition) {
    return done.getOrDefault(partition, 0L);
  }

  @Override
  public void close() {
    probe.close(CloseOptions.timeout(Duration.ZERO));
  }
}
