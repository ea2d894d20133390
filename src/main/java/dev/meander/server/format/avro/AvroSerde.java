package dev.meander.server.format.avro;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * A thin stand-in for Confluent's {@code GenericAvroSerde}, which is not on Maven Central: the same
 * wire format, registry API and setting names, for record values. Keys can be read too. Thread-safe
 * once configured.
 */
public final class AvroSerde implements Serde<GenericRecord> {
  private @Nullable RegistryClient registry;

  @Override
  public void configure(Map<String, ?> settings, boolean isKey) {
    registry = new RegistryClient(new SerdeConfig(settings), isKey);
  }

  @Override
  public Serializer<GenericRecord> serializer() {
    return (topic, record) -> record == null ? null : write(topic, record);
  }

  @Override
  public Deserializer<GenericRecord> deserializer() {
    return new Deserializer<>() {
      @Override
      public @Nullable GenericRecord deserialize(String topic, byte @Nullable [] value) {
        return deserialize(topic, null, value);
      }

      @Override
      public @Nullable GenericRecord deserialize(
          String topic, @Nullable Headers headers, byte @Nullable [] value) {
        if (value == null) {
          return null;
        }
        Framing.Payload payload = open(topic, headers, value);
        return BoundedReader.read(payload.schema(), payload.input());
      }
    };
  }

  Framing.Payload open(String topic, @Nullable Headers headers, byte[] value) {
    return Framing.open(topic, headers, value, registry());
  }

  byte[] prefix(String topic, Schema schema) {
    return Framing.prefix(registry().id(topic, schema));
  }

  private byte[] write(String topic, GenericRecord record) {
    Schema schema = record.getSchema();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
    bytes.writeBytes(prefix(topic, schema));
    try {
      new GenericDatumWriter<GenericRecord>(schema)
          .write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private RegistryClient registry() {
    return Objects.requireNonNull(registry, "the serde must be configured first");
  }
}
