package dev.meander.server.write;

import dev.meander.server.config.TopicSettings;
import dev.meander.server.format.ErasureRecords;
import dev.meander.server.format.avro.AvroCodecs;
import dev.meander.server.format.avro.RegistryUnavailableException;
import dev.meander.server.kafka.AcknowledgedOffsets;
import dev.meander.server.kafka.ClientSettings;
import dev.meander.server.kafka.Deadline;
import dev.meander.server.kafka.Partitioning;
import dev.meander.server.model.Erasure;
import dev.meander.server.model.UnavailableException;
import dev.meander.server.model.Update;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;

/**
 * Writes to the updates topic like any other producer: there is no way into the stores but that.
 */
public final class UpdatesProducer implements AutoCloseable {
  private final TopicSettings topics;
  private final Partitioning partitioning;
  private final AvroCodecs codecs;
  private final AcknowledgedOffsets acknowledged;
  private final Producer<byte[], byte[]> producer;

  public UpdatesProducer(
      ClientSettings clients,
      TopicSettings topics,
      Partitioning partitioning,
      AvroCodecs codecs,
      AcknowledgedOffsets acknowledged) {
    this.acknowledged = acknowledged;
    this.topics = topics;
    this.partitioning = partitioning;
    this.codecs = codecs;
    this.producer = new KafkaProducer<>(clients.producer());
  }

  /** Returns the offset after the last record of each partition. */
  Map<TopicPartition, Long> send(List<Update> updates, Deadline deadline) {
    return sendAll(updates.stream().map(update -> record(update, partitioning::of)), deadline);
  }

  /** A collection's goes to every partition. */
  Map<TopicPartition, Long> send(Erasure erasure, Deadline deadline) {
    Update carrier = ErasureRecords.carrier(erasure);
    IntStream partitions =
        erasure instanceof Erasure.OfCollection
            ? IntStream.range(0, partitioning.count())
            : IntStream.of(partitioning.of(carrier.key().toBytes()));
    List<ProducerRecord<byte[], byte[]>> records =
        partitions.mapToObj(it -> record(carrier, key -> it)).toList();
    records.forEach(
        record -> record.headers().add(ErasureRecords.HEADER, ErasureRecords.header(erasure)));
    return sendAll(records.stream(), deadline);
  }

  private Map<TopicPartition, Long> sendAll(
      Stream<ProducerRecord<byte[], byte[]>> records, Deadline deadline) {
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    for (var each = records.iterator(); each.hasNext(); ) {
      Future<RecordMetadata> receipt = send(each.next());
      if (receipt.isDone()) {
        // A send that fails at once has waited for Kafka in vain, and so would all the rest.
        deadline.get("Kafka", receipt);
      }
      sent.add(receipt);
    }
    Map<TopicPartition, Long> ends = new HashMap<>();
    for (Future<RecordMetadata> receipt : sent) {
      RecordMetadata at = deadline.get("Kafka", receipt);
      ends.merge(new TopicPartition(at.topic(), at.partition()), at.offset() + 1, Math::max);
    }
    ends.forEach((partition, end) -> acknowledged.note(partition.partition(), end));
    return ends;
  }

  TopicPartition partition(int number) {
    return new TopicPartition(topics.updates(), number);
  }

  /** Sends a barrier after the committed fences, and returns its offset. */
  long sendFenceBarrier(Deadline deadline) {
    var barrier = new ProducerRecord<>(topics.fences(), 0, new byte[0], new byte[0]);
    return deadline.get("Kafka", send(barrier)).offset();
  }

  private ProducerRecord<byte[], byte[]> record(
      Update update, ToIntFunction<byte[]> partitionOfKey) {
    byte[] key = update.key().toBytes();
    int partition = partitionOfKey.applyAsInt(key);
    Headers headers = new ProducerRecord<>(topics.updates(), key).headers();
    try {
      byte[] value = codecs.encodeUpdate(headers, update);
      return new ProducerRecord<>(topics.updates(), partition, key, value, headers);
    } catch (RegistryUnavailableException e) {
      throw new UnavailableException(String.valueOf(e.getMessage()), e);
    }
  }

  private Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record) {
    try {
      return producer.send(record);
    } catch (KafkaException | IllegalStateException e) {
      throw new UnavailableException("Kafka takes no writes: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(5));
  }
}
