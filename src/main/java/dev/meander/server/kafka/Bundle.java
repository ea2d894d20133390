package dev.meander.server.kafka;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.LogAndFailProcessingExceptionHandler;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Neighbouring records of one partition, which pass through Kafka Streams as one. That spares them
 * its queues and metrics, and lets a processor prepare for them together.
 *
 * <p>They travel as the header of an empty record that has the <em>first</em> one's offset. While
 * that record waits, Streams commits its offset; after it, that of whatever follows. So a bundle is
 * committed whole or not at all.
 */
public final class Bundle implements Header {
  static final int MOST_RECORDS = 64;

  /** Large records gain nothing, and each may take long. */
  static final int MOST_BYTES = 64 * 1024;

  private static final String KEY = "meander.bundle";

  private final List<ConsumerRecord<byte[], byte[]>> records;

  private Bundle(List<ConsumerRecord<byte[], byte[]>> records) {
    this.records = records;
  }

  /** A handler that goes on after a failure would drop the rest of the bundle too. */
  static boolean isSafeUnder(StreamsConfig streams) {
    return streams.getClass(StreamsConfig.PROCESSING_EXCEPTION_HANDLER_CLASS_CONFIG)
        == LogAndFailProcessingExceptionHandler.class;
  }

  /** What to give Streams in place of one partition's records. */
  static List<ConsumerRecord<byte[], byte[]>> pack(List<ConsumerRecord<byte[], byte[]>> records) {
    List<ConsumerRecord<byte[], byte[]>> packed = new ArrayList<>();
    for (int from = 0, to = 0; from < records.size(); from = to) {
      int limit = Math.min(records.size(), from + MOST_RECORDS);
      for (long bytes = 0; to < limit && bytes < MOST_BYTES; to++) {
        bytes += records.get(to).serializedValueSize();
      }
      packed.add(to - from == 1 ? records.get(from) : carrierOf(records.subList(from, to)));
    }
    return packed;
  }

  private static ConsumerRecord<byte[], byte[]> carrierOf(
      List<ConsumerRecord<byte[], byte[]>> records) {
    ConsumerRecord<byte[], byte[]> first = records.get(0);
    Headers headers = new ProducerRecord<>(first.topic(), "").headers().add(new Bundle(records));
    return new ConsumerRecord<>(
        first.topic(),
        first.partition(),
        first.offset(),
        first.timestamp(),
        first.timestampType(),
        ConsumerRecord.NULL_SIZE,
        ConsumerRecord.NULL_SIZE,
        null,
        null,
        headers,
        first.leaderEpoch());
  }

  /** The records that a processor has been given as this one. */
  public static List<ConsumerRecord<byte[], byte[]>> unpack(
      Record<byte[], byte[]> record, RecordMetadata origin) {
    if (record.headers().lastHeader(KEY) instanceof Bundle bundle) {
      return bundle.records;
    }
    return List.of(
        new ConsumerRecord<>(
            origin.topic(),
            origin.partition(),
            origin.offset(),
            record.timestamp(),
            TimestampType.CREATE_TIME,
            ConsumerRecord.NULL_SIZE,
            ConsumerRecord.NULL_SIZE,
            record.key(),
            record.value(),
            record.headers(),
            Optional.empty()));
  }

  @Override
  public String key() {
    return KEY;
  }

  @Override
  public byte @Nullable [] value() {
    return null;
  }
}
