package dev.meander.server.format.avro;

import dev.meander.server.model.BadInputException;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Confluent's wire format. A value's schema is named in the header {@link #HEADER} or, without
 * that, in a prefix to the value. Either holds a 0 and a 4-byte id, or a 1 and a 16-byte GUID,
 * big-endian.
 */
final class Framing {
  static final String HEADER = "__value_schema_id";
  private static final String KEY_HEADER = "__key_schema_id";

  private static final byte BY_ID = 0;
  private static final byte BY_GUID = 1;
  private static final int ID_BYTES = 5;
  private static final int GUID_BYTES = 17;

  /** A value's Avro bytes, and the schema that they were written with. */
  record Payload(Schema schema, AvroInput input) {}

  private Framing() {}

  static byte[] prefix(int id) {
    return ByteBuffer.allocate(ID_BYTES).put(BY_ID).putInt(id).array();
  }

  /** The headers under which a key reads as a value does; null if the key names no schema. */
  static @Nullable Headers ofKey(String topic, Headers headers, byte[] key) {
    Headers own = new ProducerRecord<>(topic, key).headers();
    Header named = headers.lastHeader(KEY_HEADER);
    if (named != null && named.value() != null) {
      return own.add(HEADER, named.value());
    }
    return key.length > ID_BYTES && (key[0] == BY_ID || key[0] == BY_GUID) ? own : null;
  }

  /** How many bytes at the start name a schema; 0 if they do not. */
  static int nameLength(byte[] bytes) {
    int length =
        bytes.length == 0 ? 0 : bytes[0] == BY_ID ? ID_BYTES : bytes[0] == BY_GUID ? GUID_BYTES : 0;
    return length <= bytes.length ? length : 0;
  }

  static Payload open(
      String topic, @Nullable Headers headers, byte[] value, RegistryClient registry) {
    Header header = headers == null ? null : headers.lastHeader(HEADER);
    if (header != null && header.value() != null) {
      return new Payload(
          schema(header.value(), "the header " + HEADER, topic, registry), new AvroInput(value, 0));
    }
    Schema schema = schema(value, "the value", topic, registry);
    return new Payload(schema, new AvroInput(value, nameLength(value)));
  }

  private static Schema schema(byte[] bytes, String place, String topic, RegistryClient registry) {
    ByteBuffer name = ByteBuffer.wrap(bytes);
    int length = nameLength(bytes);
    if (length == ID_BYTES) {
      return registry.schema(topic, name.getInt(1));
    }
    if (length == GUID_BYTES) {
      return registry.schema(new UUID(name.getLong(1), name.getLong(1 + Long.BYTES)));
    }
    throw new BadInputException(
        place
            + " must start with a zero byte and a 4-byte schema id (Confluent's Avro framing), but "
            + describe(bytes));
  }

  private static String describe(byte[] bytes) {
    if (bytes.length == 0 || bytes[0] == BY_ID || bytes[0] == BY_GUID) {
      return "has only " + bytes.length + " bytes";
    }
    return bytes[0] == '{'
        ? "looks like JSON, which is read through the source.NAME.* settings"
        : "starts with 0x%02x".formatted(bytes[0]);
  }
}
