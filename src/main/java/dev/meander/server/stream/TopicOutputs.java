package dev.meander.server.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meander.geo.Figure;
import dev.meander.geo.Shape;
import dev.meander.index.Rect;
import dev.meander.server.fences.FenceFormat;
import dev.meander.server.format.avro.AvroCodecs;
import dev.meander.server.kafka.DeadLetterHeaders;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.Fence;
import dev.meander.server.model.FenceEvent;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.RecordRoom;
import dev.meander.server.model.Update;
import java.time.InstantSource;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Everything that a processor sends to topics, all in its task's transaction. Records bear the
 * clock's time: with an old event time, retention would delete them at once.
 */
final class TopicOutputs {
  private static final Logger LOG = LoggerFactory.getLogger(TopicOutputs.class);
  private static final long WARNING_PAUSE_MILLIS = 10_000;

  /** One update may raise thousands of events, and all must fit in its transaction. */
  private static final int LARGEST_EVENT_WKB = 16 * 1024;

  private final ProcessorContext<byte[], byte[]> context;
  private final Sinks sinks;
  private final RecordRoom room;
  private final WaitingCodecs codecs;
  private final StreamMeters meters;
  private final InstantSource clock;
  private long quietUntil;

  /** The names of one processor's sinks. */
  record Sinks(String updates, String deadLetters, String events, String fences) {
    static Sinks of(String processor) {
      return new Sinks(
          processor + ".to-updates",
          processor + ".to-dead-letters",
          processor + ".to-events",
          processor + ".to-fences");
    }
  }

  TopicOutputs(
      ProcessorContext<byte[], byte[]> context,
      Sinks sinks,
      RecordRoom room,
      WaitingCodecs codecs,
      StreamMeters meters,
      InstantSource clock) {
    this.context = context;
    this.sinks = sinks;
    this.room = room;
    this.codecs = codecs;
    this.meters = meters;
    this.clock = clock;
  }

  void events(List<FenceEvent> events) {
    if (events.isEmpty()) {
      return;
    }
    // Most of them have one shape, which may be costly to measure.
    var abridged = new IdentityHashMap<Shape, Shape>(1);
    for (FenceEvent full : events) {
      FenceEvent event =
          full.withShape(abridged.computeIfAbsent(full.shape(), TopicOutputs::abridged));
      send(sinks.events, event.object(), (avro, headers) -> avro.encodeEvent(headers, event));
      meters.events(event.type()).increment();
    }
  }

  private static Shape abridged(Shape shape) {
    if (shape instanceof Figure && shape.toWkb().length > LARGEST_EVENT_WKB) {
      Rect envelope = shape.envelope();
      return Shape.box(envelope.minX(), envelope.minY(), envelope.maxX(), envelope.maxY());
    }
    return shape;
  }

  /** Publishes a fence to every instance or, given null, its removal. */
  void fence(String id, @Nullable Fence fence) {
    byte[] value = fence == null ? null : FenceFormat.encode(fence);
    context.forward(new Record<>(id.getBytes(UTF_8), value, clock.millis()), sinks.fences);
  }

  /** Sends an update to the partition that owns its object. */
  void toOwner(Update update) {
    send(sinks.updates, update.key(), (avro, headers) -> avro.encodeUpdate(headers, update));
  }

  /** The same for one that a producer has put on the wrong partition of the updates topic. */
  void forwardMisplaced(Update update) {
    toOwner(update);
    meters.forwarded.increment();
  }

  private void send(String sink, ObjectKey key, BiFunction<AvroCodecs, Headers, byte[]> encoder) {
    Record<byte[], byte[]> record =
        codecs.call(
            avro -> {
              var empty = new Record<>(key.toBytes(), new byte[0], clock.millis());
              return empty.withValue(encoder.apply(avro, empty.headers()));
            });
    context.forward(record, sink);
  }

  /** Sends a record to the dead letters, unchanged but for headers with its cause and origin. */
  void reject(ConsumerRecord<byte[], byte[]> record, BadInputException cause) {
    long now = clock.millis();
    boolean fits = size(record) <= room.deadLetterBytes();
    Record<byte[], byte[]> letter =
        fits
            ? new Record<>(record.key(), record.value(), now, record.headers())
            : new Record<>(null, null, now);
    String why =
        DeadLetterHeaders.shortened(cause)
            + (fits ? "" : " (too large to copy; read it at its origin)");
    new DeadLetterHeaders(why, record.topic(), record.partition(), record.offset())
        .addTo(letter.headers());
    context.forward(letter, sinks.deadLetters);
    meters.rejected.increment();
    if (now >= quietUntil) {
      quietUntil = now + WARNING_PAUSE_MILLIS;
      LOG.warn(
          "Dead letter from {}-{} at offset {}: {}",
          record.topic(),
          record.partition(),
          record.offset(),
          why);
    }
  }

  private static long size(ConsumerRecord<byte[], byte[]> record) {
    long bytes = length(record.key()) + length(record.value());
    for (Header header : record.headers()) {
      bytes += header.key().getBytes(UTF_8).length + length(header.value()) + 2L * Integer.BYTES;
    }
    return bytes;
  }

  private static long length(byte @Nullable [] bytes) {
    return bytes == null ? 0 : bytes.length;
  }
}
