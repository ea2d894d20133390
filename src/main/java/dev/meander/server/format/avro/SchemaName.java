package dev.meander.server.format.avro;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * What a key or a value says of its schema, in {@link Framing Confluent's wire format}. Once one
 * record with this name has been decoded, the others need no registry.
 */
public record SchemaName(String topic, boolean isOfKey, ByteBuffer bytes) {

  /** Null if the value names no schema. */
  public static @Nullable SchemaName ofValue(
      String topic, Headers headers, byte @Nullable [] value) {
    return value == null ? null : of(topic, false, headers, value);
  }

  /** Null if the key names no schema. */
  public static @Nullable SchemaName ofKey(String topic, Headers headers, byte @Nullable [] key) {
    Headers asOfValue = key == null ? null : Framing.ofKey(topic, headers, key);
    return key == null || asOfValue == null ? null : of(topic, true, asOfValue, key);
  }

  /** Whether a value of the same topic has this name. It costs less than making the value's own. */
  public boolean names(Headers headers, byte @Nullable [] value) {
    byte[] named = value == null ? null : holderOfName(headers, value);
    return named != null
        && Framing.nameLength(named) == bytes.limit()
        && bytes.equals(ByteBuffer.wrap(named, 0, bytes.limit()));
  }

  private static byte[] holderOfName(Headers headers, byte[] data) {
    Header header = headers.lastHeader(Framing.HEADER);
    return header == null || header.value() == null ? data : header.value();
  }

  private static @Nullable SchemaName of(
      String topic, boolean isOfKey, Headers headers, byte[] data) {
    byte[] named = holderOfName(headers, data);
    int length = Framing.nameLength(named);
    return length == 0
        ? null
        : new SchemaName(topic, isOfKey, ByteBuffer.wrap(Arrays.copyOf(named, length)));
  }
}
