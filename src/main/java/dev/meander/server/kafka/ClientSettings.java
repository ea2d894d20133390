package dev.meander.server.kafka;

import dev.meander.server.config.Settings;
import dev.meander.server.config.StartupException;
import dev.meander.server.model.Limits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.HostInfo;

/** The settings of each Kafka client: Meander's defaults, under the user's {@code kafka.*}. */
public record ClientSettings(Settings settings) {
  /** The least that brokers allow by default. It is how long a killed instance is waited for. */
  private static final int SESSION_MILLIS = 6000;

  public static final int HEARTBEAT_MILLIS = 500;

  /**
   * A request to a broker that hangs is given up, and sent to its successor, long before the
   * transaction times out. That would empty the thread's stores.
   */
  private static final int STREAM_REQUEST_MILLIS = 4000;

  /** About Streams' default, which would count each {@link Bundle} as one. */
  private static final int BUFFERED_RECORDS = 1024;

  private static final int TRANSACTION_MILLIS = 60_000;
  private static final int PRODUCER_BATCH_BYTES = 256 * 1024;

  public ClientSettings {
    settings.kafka().forEach(ClientSettings::requireHarmless);
  }

  /** The folder under which each instance takes one of its own. */
  public Path stateRoot() {
    Object given = settings.kafka().get(StreamsConfig.STATE_DIR_CONFIG);
    return given == null ? settings.dataDir().resolve("state") : Path.of(given.toString());
  }

  /**
   * For the instance that others reach at {@code self}.
   *
   * @param identity the same at each start of this instance, and different for all others
   */
  public StreamsConfig streams(
      Topology topology, Path stateFolder, HostInfo self, String identity) {
    Map<String, Object> config = streams();
    config.put(StreamsConfig.STATE_DIR_CONFIG, stateFolder.toString());
    config.put(StreamsConfig.APPLICATION_SERVER_CONFIG, self.host() + ":" + self.port());
    config.putIfAbsent(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, CommitPace.WHILE_BEHIND.toMillis());
    config.putIfAbsent(
        StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG,
        BUFFERED_RECORDS / Bundle.MOST_RECORDS);
    // A static member takes up its place after a crash without waiting out its old session. It then
    // gets its old tasks, so a changed topology has to be a new member.
    String layout = Integer.toHexString(topology.describe().toString().hashCode());
    String member = identity.replaceAll("[^A-Za-z0-9.-]", "_") + "-" + layout;
    config.putIfAbsent(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, member);
    return new StreamsConfig(config);
  }

  public CommitPace newCommitPace() {
    boolean isChosen = settings.kafka().containsKey(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG);
    return new CommitPace(!isChosen, System::nanoTime);
  }

  public Map<String, Object> streams() {
    Map<String, Object> config = new HashMap<>();
    config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    config.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings.stream().threads());
    config.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, settings.stream().standbyReplicas());
    config.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
    config.put(StreamsConfig.STATE_DIR_CONFIG, stateRoot().toString());
    // Without this, Streams would seldom let the stores save, and delete their files after a crash.
    config.put(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, true);
    config.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "zstd");
    config.put(ProducerConfig.COMPRESSION_ZSTD_LEVEL_CONFIG, 1);
    config.put(StreamsConfig.ENABLE_METRICS_PUSH_CONFIG, false);
    // A task has one input partition, so it has no other to wait for; the check is paid per record.
    config.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    config.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, SESSION_MILLIS);
    config.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, HEARTBEAT_MILLIS);
    config.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, STREAM_REQUEST_MILLIS);
    config.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_MILLIS);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    config.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Limits.BATCH_BYTES);
    config.put(ProducerConfig.BATCH_SIZE_CONFIG, PRODUCER_BATCH_BYTES);
    settings
        .topics()
        .replicationFactor()
        .ifPresent(factor -> config.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, (int) factor));
    config.putAll(settings.kafka());
    config.put(StreamsConfig.APPLICATION_ID_CONFIG, settings.applicationId());
    return config;
  }

  private static void requireHarmless(String name, Object value) {
    if (name.endsWith("partitioner.class") || name.endsWith("partitioner.ignore.keys")) {
      throw new StartupException(
          "kafka." + name + " cannot be set: an object's partition follows from its key");
    }
    if (name.endsWith(ProducerConfig.TRANSACTIONAL_ID_CONFIG)) {
      throw new StartupException(
          "kafka." + name + " cannot be set: each stream thread makes its own from application.id");
    }
    if (name.equals(StreamsConfig.APPLICATION_SERVER_CONFIG)) {
      throw new StartupException("kafka." + name + " cannot be set: use http.advertised.url");
    }
    if (name.equals(StreamsConfig.PROCESSING_GUARANTEE_CONFIG)
        && !StreamsConfig.EXACTLY_ONCE_V2.equals(value)) {
      throw new StartupException(
          "kafka.%s must be exactly_once_v2, but is %s: a fault would repeat or lose events"
              .formatted(name, value));
    }
    if (name.endsWith("group.protocol") && !"classic".equalsIgnoreCase(value.toString())) {
      throw new StartupException(
          "kafka.%s must be classic, but is %s: instances check their membership by that protocol"
              .formatted(name, value));
    }
  }

  /** How long an instance may be silent before the others take its partitions. */
  public Duration session() {
    String name = ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG;
    try {
      Object millis = new StreamsConfig(streams()).getMainConsumerConfigs("", "", 0).get(name);
      return Duration.ofMillis((Integer) ConfigDef.parseType(name, millis, ConfigDef.Type.INT));
    } catch (IllegalArgumentException e) {
      // Streams reports some settings that contradict each other in this way.
      throw new ConfigException(e.getMessage());
    }
  }

  public Map<String, Object> admin() {
    Map<String, Object> config = new HashMap<>();
    config.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, 10_000);
    withUsers(config, StreamsConfig.ADMIN_CLIENT_PREFIX);
    config.putIfAbsent(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, timeForRetries(config));
    return config;
  }

  /** For HTTP writes, which must not wait long, and must be on every replica once acknowledged. */
  public Map<String, Object> producer() {
    Map<String, Object> config = new HashMap<>();
    config.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Limits.BATCH_BYTES);
    config.put(ProducerConfig.BATCH_SIZE_CONFIG, PRODUCER_BATCH_BYTES / 4);
    config.put(ProducerConfig.LINGER_MS_CONFIG, 1);
    // Others may read the updates, and every Kafka client has gzip.
    config.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "gzip");
    config.put(ProducerConfig.COMPRESSION_GZIP_LEVEL_CONFIG, 1);
    config.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, 10_000);
    config.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, 5000);
    withUsers(config, StreamsConfig.PRODUCER_PREFIX);
    config.putIfAbsent(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, timeForRetries(config));
    config.put(ProducerConfig.ACKS_CONFIG, "all");
    config.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    config.put(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    return config;
  }

  /** Kafka's clients refuse a limit for a whole call that is shorter than one try of it. */
  private static int timeForRetries(Map<String, Object> config) {
    long oneTry =
        millis(config, CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG)
            + millis(config, ProducerConfig.LINGER_MS_CONFIG);
    return (int) Math.min(Integer.MAX_VALUE, Math.max(20_000, oneTry));
  }

  private static long millis(Map<String, Object> config, String name) {
    return (Long)
        ConfigDef.parseType(name, config.getOrDefault(name, 0L).toString(), ConfigDef.Type.LONG);
  }

  /** For reading committed records outside any group. */
  public Map<String, Object> reader() {
    Map<String, Object> config = new HashMap<>();
    config.put(ConsumerConfig.REQUEST_TIMEOUT_MS_CONFIG, 10_000);
    withUsers(config, StreamsConfig.CONSUMER_PREFIX);
    config.remove(ConsumerConfig.GROUP_ID_CONFIG);
    config.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    config.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
    config.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
    return config;
  }

  /** As Streams does: a setting with the client's prefix overrules the same one without. */
  private Map<String, Object> withUsers(Map<String, Object> config, String prefix) {
    Map<String, Object> given = settings.kafka();
    config.putAll(given);
    given.forEach(
        (name, value) -> {
          if (name.startsWith(prefix)) {
            config.put(name.substring(prefix.length()), value);
          }
        });
    return config;
  }
}
