package dev.meander.server.stream;

import dev.meander.server.config.SourceSettings;
import dev.meander.server.config.StartupException;
import dev.meander.server.format.avro.AvroCodecs;
import dev.meander.server.format.avro.SchemaName;
import dev.meander.server.kafka.DaemonThreads;
import dev.meander.server.kafka.InputPreparation;
import dev.meander.server.model.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Does the stream's waiting for the registry, on a thread of its own. A stream thread that waited
 * would see its transaction time out, and then lose its stores.
 *
 * <p>Every serde remembers the schemas that it has met, so decoding one record of each is enough.
 */
public final class SchemaLookups implements InputPreparation, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SchemaLookups.class);

  /** Records that are not Avro at all may each seem to name another schema. */
  private static final int MOST_NAMES = 10_000;

  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(new DaemonThreads("meander-schemas"));
  private final Set<SchemaName> lookedUp = ConcurrentHashMap.newKeySet();
  private final WaitingCodecs codecs;
  private final Set<String> topicsWhoseKeysAreRead;
  private final FutureTask<Boolean> registration = new FutureTask<>(this::register, true);

  public SchemaLookups(WaitingCodecs codecs, List<SourceSettings> sources) {
    this.codecs = codecs;
    this.topicsWhoseKeysAreRead =
        sources.stream()
            .filter(SourceSettings::readsKeys)
            .map(SourceSettings::topic)
            .collect(Collectors.toSet());
  }

  /** Starts to register Meander's own schemas, so that producers find them before any write. */
  public void registerOwn() {
    thread.execute(registration);
  }

  private void register() {
    try {
      codecs.run(AvroCodecs::registerSchemas);
    } catch (StartupException refused) {
      // The stream may never need the one that is missing.
      LOG.warn("The schemas are not registered yet: {}", refused.getMessage());
    }
  }

  /** Whether updates and events can be encoded without waiting. */
  public boolean canEncode() {
    return registration.isDone();
  }

  @Override
  public Future<?> start(List<ConsumerRecord<byte[], byte[]>> records) {
    Map<SchemaName, ConsumerRecord<byte[], byte[]>> samples = new HashMap<>();
    boolean keysAreRead = topicsWhoseKeysAreRead.contains(records.get(0).topic());
    SchemaName last = null;
    for (var record : records) {
      if (last == null || !last.names(record.headers(), record.value())) {
        last = SchemaName.ofValue(record.topic(), record.headers(), record.value());
        addIfNew(last, record, samples);
      }
      if (keysAreRead) {
        addIfNew(SchemaName.ofKey(record.topic(), record.headers(), record.key()), record, samples);
      }
    }
    return samples.isEmpty() ? registration : thread.submit(() -> lookUp(samples));
  }

  private <R> void addIfNew(@Nullable SchemaName name, R record, Map<SchemaName, R> samples) {
    if (name != null && !lookedUp.contains(name)) {
      samples.putIfAbsent(name, record);
    }
  }

  private void lookUp(Map<SchemaName, ConsumerRecord<byte[], byte[]>> samples) {
    if (lookedUp.size() > MOST_NAMES) {
      lookedUp.clear();
    }
    samples.forEach(
        (name, record) -> {
          try {
            codecs.call(
                avro ->
                    name.isOfKey()
                        ? avro.decodeKey(record.topic(), record.headers(), record.key())
                        : avro.decodeAny(record.topic(), record.headers(), record.value()));
          } catch (BadInputException e) {
            LOG.debug("The stream will make a dead letter of this record", e);
          } finally {
            lookedUp.add(name);
          }
        });
  }

  @Override
  public void close() {
    codecs.close();
    thread.shutdownNow();
  }
}
