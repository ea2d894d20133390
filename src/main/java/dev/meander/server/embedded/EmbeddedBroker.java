package dev.meander.server.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;

import dev.meander.server.config.StartupException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/** Apache Kafka itself, as one KRaft node in this process. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final int NODE_ID = 1;
  private static final String CONTROLLER = "CONTROLLER";

  private static final Map<String, String> ONE_NODE =
      Map.ofEntries(
          entry("process.roles", "broker,controller"),
          entry("node.id", String.valueOf(NODE_ID)),
          entry("controller.listener.names", CONTROLLER),
          entry("inter.broker.listener.name", "CLIENT"),
          entry("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT"),
          entry("offsets.topic.replication.factor", "1"),
          entry("offsets.topic.num.partitions", "1"),
          entry("transaction.state.log.replication.factor", "1"),
          entry("transaction.state.log.min.isr", "1"),
          entry("transaction.state.log.num.partitions", "1"),
          entry("share.coordinator.state.topic.replication.factor", "1"),
          entry("share.coordinator.state.topic.min.isr", "1"),
          // No other could take over, so a pause must never fence it; see KilledBrokerSession.
          entry("broker.session.timeout.ms", String.valueOf(Integer.MAX_VALUE)),
          // A mistyped topic is an error, not a new topic with the wrong partition count.
          entry("auto.create.topics.enable", "false"),
          // The heap is shared with the trees.
          entry("log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20)),
          // Enough for a segment. Each is made at this size, which by default is 10 MB.
          entry("log.index.size.max.bytes", String.valueOf(256 << 10)),
          // What compaction has replaced would else take its room for another minute.
          entry("log.segment.delete.delay.ms", "5000"),
          entry("num.network.threads", "2"),
          entry("num.io.threads", "4"));

  /**
   * After a kill, the sessions and transactions of the dead process must end, and its logs be
   * checked.
   */
  private static final Map<String, String> QUICK_RESTART =
      Map.of(
          "broker.heartbeat.interval.ms", "500",
          "group.initial.rebalance.delay.ms", "0",
          "group.min.session.timeout.ms", "1000",
          "transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000",
          "log.segment.bytes", String.valueOf(16 << 20));

  private final KafkaRaftServer server;
  private final String bootstrapServers;

  private EmbeddedBroker(KafkaRaftServer server, String bootstrapServers) {
    this.server = server;
    this.bootstrapServers = bootstrapServers;
  }

  /**
   * Returns once the broker serves. Its ports may differ from those of the last run.
   *
   * @param port 0 for any free port
   * @param overrides broker properties; the listeners are named CLIENT and CONTROLLER
   */
  public static EmbeddedBroker start(Path folder, int port, Map<String, String> overrides) {
    String logs = folder.toAbsolutePath().normalize().toString();
    if (logs.contains(",")) {
      throw new StartupException(
          "Kafka cannot use a folder with a comma in its path: "
              + logs
              + "; choose another --data-dir");
    }
    String address = freeAddress(port);
    String controller = freeAddress(0);
    Properties properties = new Properties();
    properties.putAll(ONE_NODE);
    properties.putAll(QUICK_RESTART);
    properties.put("log.dirs", logs);
    properties.put("listeners", "CLIENT://" + address + "," + CONTROLLER + "://" + controller);
    properties.put("controller.quorum.voters", NODE_ID + "@" + controller);
    properties.putAll(overrides);
    try {
      if (Files.exists(folder.resolve("meta.properties"))) {
        KilledBrokerSession.end(properties);
      } else {
        format(logs);
      }
      return new EmbeddedBroker(startServer(KafkaConfig.fromProps(properties, false)), address);
    } catch (Exception e) {
      throw new StartupException(
          "the embedded Kafka broker cannot start in " + folder + ": " + e.getMessage(), e);
    }
  }

  private static String freeAddress(int port) {
    return Loopback.HOST + ":" + Loopback.freePort(port, "Kafka broker", "--kafka-port");
  }

  private static void format(String logs) throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(NODE_ID)
        .setClusterId(Uuid.randomUuid().toString())
        .setControllerListenerName(CONTROLLER)
        .setMetadataLogDirectory(logs)
        .addDirectory(logs)
        .run();
  }

  private static KafkaRaftServer startServer(KafkaConfig config) {
    KafkaRaftServer server = new KafkaRaftServer(config, Time.SYSTEM);
    try {
      server.startup();
      return server;
    } catch (RuntimeException e) {
      server.shutdown();
      throw e;
    }
  }

  public String bootstrapServers() {
    return bootstrapServers;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
