package dev.meander.server.format.avro;

import dev.meander.geo.Shape;
import dev.meander.server.config.Settings;
import dev.meander.server.config.StartupException;
import dev.meander.server.config.TopicSettings;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.FenceEvent;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.Update;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns record values into updates and events and back, through the serde that the settings name.
 * Thread-safe.
 *
 * <p>A record that can never be read gives a {@link BadInputException}. Trouble with the registry
 * gives a {@link RegistryUnavailableException}, and the same call may succeed later. The headers
 * are those of the record that holds, or will hold, the value: a serde may keep the schema's id
 * there.
 */
public final class AvroCodecs implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AvroCodecs.class);

  private final Settings settings;
  private final TopicSettings topics;
  private final Serde<GenericRecord> serde;
  private final Serializer<GenericRecord> serializer;
  private final Deserializer<GenericRecord> deserializer;
  private final Map<Schema, Boolean> hasOwnLayout = new ConcurrentHashMap<>();
  private @Nullable Serde<GenericRecord> keySerde;

  /** Set if the registry has the events' schema of version 0.1, and will not take today's. */
  private volatile boolean leavesOutDetails;

  /** Does not call the registry yet. */
  public AvroCodecs(Settings settings) {
    this.settings = settings;
    topics = settings.topics();
    serde = newSerde(settings, false);
    serializer = serde.serializer();
    deserializer = serde.deserializer();
  }

  private static Serde<GenericRecord> newSerde(Settings settings, boolean isKey) {
    var serde = settings.serdeClass().map(AvroCodecs::instantiate).orElseGet(AvroSerde::new);
    try {
      serde.configure(settings.registry(), isKey);
    } catch (RuntimeException e) {
      throw new StartupException(
          "the registry.* settings are wrong: " + SerdeFailures.describe(e), e);
    }
    return serde;
  }

  /** Keys have subjects of their own. Few applications read any. */
  private synchronized Serde<GenericRecord> keySerde() {
    if (keySerde == null) {
      keySerde = newSerde(settings, true);
    }
    return keySerde;
  }

  public Update decodeUpdate(Headers headers, byte[] value) {
    if (serde instanceof AvroSerde own) {
      Framing.Payload payload = own.open(topics.updates(), headers, value);
      if (hasOwnLayout.computeIfAbsent(payload.schema(), UpdateRecords::hasOwnLayout)) {
        return UpdateRecords.read(payload.input());
      }
    }
    return UpdateRecords.fromRecord(decodeAny(topics.updates(), headers, value));
  }

  public byte[] encodeUpdate(Headers headers, Update update) {
    try {
      if (serde instanceof AvroSerde own) {
        dropSchemaName(headers);
        return UpdateRecords.write(
            update, new AvroOutput(own.prefix(topics.updates(), UpdateRecords.SCHEMA)));
      }
      return serialize(topics.updates(), headers, UpdateRecords.toRecord(update));
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw unavailable(e);
    }
  }

  public FenceEvent decodeEvent(Headers headers, byte[] value) {
    return EventRecords.fromRecord(decodeAny(topics.events(), headers, value));
  }

  public byte[] encodeEvent(Headers headers, FenceEvent event) {
    try {
      return serializeEvent(headers, event);
    } catch (RuntimeException e) {
      throw unavailable(e);
    }
  }

  private byte[] serializeEvent(Headers headers, FenceEvent event) {
    FenceEvent written = leavesOutDetails ? event.withoutDetails() : event;
    try {
      return serialize(topics.events(), headers, EventRecords.toRecord(written));
    } catch (RuntimeException refusal) {
      if (leavesOutDetails || SerdeFailures.isOutage(refusal)) {
        throw refusal;
      }
      byte[] plain =
          serialize(topics.events(), headers, EventRecords.toRecord(event.withoutDetails()));
      leavesOutDetails = true;
      LOG.warn(
          "Events lack their properties until avro/FenceEvent.avsc is registered and Meander is restarted: {}",
          SerdeFailures.describe(refusal));
      return plain;
    }
  }

  /**
   * A record of any topic, under the schema that wrote it. Its strings are some {@link
   * CharSequence}.
   */
  public GenericRecord decodeAny(String topic, Headers headers, byte[] value) {
    return decode(deserializer, topic, headers, value);
  }

  private static GenericRecord decode(
      Deserializer<GenericRecord> deserializer, String topic, Headers headers, byte[] value) {
    try {
      return deserializer.deserialize(topic, headers, value);
    } catch (BadInputException | RegistryUnavailableException e) {
      throw e;
    } catch (RuntimeException e) {
      if (SerdeFailures.isOutage(e)) {
        throw unavailable(e);
      }
      throw new BadInputException(
          "the value cannot be read as Avro: " + SerdeFailures.describe(e), e);
    }
  }

  /** A record's key: a generic record or a bare value, or empty if it names no schema. */
  public Optional<Object> decodeKey(String topic, Headers headers, byte[] key) {
    Headers asOfValue = Framing.ofKey(topic, headers, key);
    if (asOfValue == null) {
      return Optional.empty();
    }
    Serde<GenericRecord> keys = keySerde();
    try {
      if (keys instanceof AvroSerde own) {
        Framing.Payload payload = own.open(topic, asOfValue, key);
        return Optional.of(
            Objects.requireNonNullElse(
                BoundedReader.readDatum(payload.schema(), payload.input()), ""));
      }
      return Optional.of(decode(keys.deserializer(), topic, headers, key));
    } catch (BadInputException e) {
      throw new BadInputException("in the key, " + e.getMessage(), e);
    }
  }

  /**
   * Puts both schemas in the registry, where producers and consumers can find them.
   *
   * @throws StartupException if the registry answers, but will not have them
   */
  public void registerSchemas() {
    // Serialising a sample is the one way to register that every serde has.
    ObjectKey key = new ObjectKey("sample", "sample");
    FenceEvent event =
        new FenceEvent(
            FenceEvent.Type.ENTER,
            key,
            "sample",
            0,
            FenceEvent.Reason.MOVED,
            Shape.point(0, 0),
            new FenceEvent.Details(null, null, OptionalLong.empty()));
    Headers headers = new ProducerRecord<>(topics.updates(), "").headers();
    try {
      serializer.serialize(
          topics.updates(), headers, UpdateRecords.toRecord(new Update.Delete(key, 0)));
      serializeEvent(headers, event);
    } catch (RuntimeException e) {
      throw SerdeFailures.isOutage(e)
          ? unavailable(e)
          : new StartupException(SerdeFailures.describe(e), e);
    }
  }

  @Override
  public synchronized void close() {
    serde.close();
    if (keySerde != null) {
      keySerde.close();
    }
  }

  private byte[] serialize(String topic, Headers headers, GenericRecord record) {
    dropSchemaName(headers);
    return serializer.serialize(topic, headers, record);
  }

  /** One inherited from an input record would name the wrong schema, and overrule the prefix. */
  private static void dropSchemaName(Headers headers) {
    if (headers.lastHeader(Framing.HEADER) != null) {
      headers.remove(Framing.HEADER);
    }
  }

  /** A record is of our own making, so even a refusal is for the registry's operator to mend. */
  private static RegistryUnavailableException unavailable(RuntimeException failure) {
    return failure instanceof RegistryUnavailableException own
        ? own
        : new RegistryUnavailableException(
            "the schema registry is not usable: " + SerdeFailures.describe(failure), failure);
  }

  @SuppressWarnings("unchecked") // A class name cannot say what its serde is for.
  private static Serde<GenericRecord> instantiate(String className) {
    try {
      return Class.forName(className).asSubclass(Serde.class).getConstructor().newInstance();
    } catch (ClassNotFoundException | LinkageError e) {
      throw new StartupException(
          "serde.class " + className + " cannot be loaded; add its jars to CLASSPATH (" + e + ")",
          e);
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new StartupException(
          "serde.class must be a Serde<GenericRecord> with a public constructor that takes nothing, but is "
              + className,
          e);
    }
  }
}
