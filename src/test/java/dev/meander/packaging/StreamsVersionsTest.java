package dev.meander.packaging;

import static java.util.Comparator.comparingDouble;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.meander.geo.Box;
import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import dev.meander.server.TestServer;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A user's program, with the installed jar and the user's own Kafka Streams, on a real broker. */
@Tag("slow")
class StreamsVersionsTest {
  private static final String FIRST_TO_KEEP_FILES = "4.4.0";
  private static final int PARTITIONS = 2;
  private static final int FIXES_PER_RUN = 4000;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final String broker = TestServer.cluster().bootstrapServers();
  private final String id = TestServer.newApplicationId();
  private final Random random = new Random(1);
  private final Map<String, LibraryUser> users = new HashMap<>();
  private final Map<String, Placed> zones = new TreeMap<>();
  private final List<Placed> fixes = new ArrayList<>();
  private long clock = System.currentTimeMillis() - 1_000_000;
  private KafkaProducer<String, String> producer;
  private Process fleet;

  @TempDir Path folder;

  private record Placed(String id, long time, Shape shape) {
    @Override
    public String toString() {
      return id + "@" + time;
    }
  }

  @BeforeEach
  void createTopicsAndZones() throws Exception {
    // A new partition may refuse a first batch and take the second, and then never takes the first.
    Map<String, Object> config =
        Map.of("bootstrap.servers", broker, "max.in.flight.requests.per.connection", 1);
    try (Admin admin = Admin.create(config)) {
      admin
          .createTopics(
              Stream.of("-zones", "-buses", "-tagged")
                  .map(suffix -> new NewTopic(id + suffix, PARTITIONS, (short) 1))
                  .toList())
          .all()
          .get();
    }
    producer = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer());
    for (int i = 0; i < 30; i++) {
      int west = random.nextInt(8);
      int south = random.nextInt(8);
      Box box = Shape.box(west, south, west + 2, south + 2);
      String name = "zone" + i % 20;
      send("-zones", name, "%d,%d,%d,%d".formatted(west, south, west + 2, south + 2));
      zones.put(name, new Placed(name, clock, box));
    }
    send("-zones", "zone3", null);
    send("-zones", "zone4", "no shape at all");
    zones.keySet().removeAll(List.of("zone3", "zone4"));
  }

  @AfterEach
  void stop() {
    producer.close();
    if (fleet != null) {
      kill();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.7.2", "3.9.1", "4.1.2", "4.3.2", FIRST_TO_KEEP_FILES})
  void nothingIsLostOrDoubledByACleanStopOrAKill(String version) throws Exception {
    runOn(version);
    assertThat(localFiles(".segment")).as("history that has left the heap").isNotEmpty();
    if (version.equals(FIRST_TO_KEEP_FILES)) {
      awaitCheckpoints();
    }
    close();

    Properties afterClose = runOn(version);
    kill();
    Properties afterKill = runOn(version);

    for (Properties answers : List.of(afterClose, afterKill)) {
      assertThat(count(answers, "restored.latest")).isGreaterThanOrEqualTo(FIXES_PER_RUN);
      assertThat(count(answers, "skipped.persistent-latest") > 0)
          .as("whether the restore began past the changelog's start")
          .isEqualTo(version.equals(FIRST_TO_KEEP_FILES));
    }
    assertEachFixIsTaggedOnce();
  }

  @Test
  void localFilesMisleadNeitherADowngradeNorAnUpgrade() throws Exception {
    runOn(FIRST_TO_KEEP_FILES);
    awaitCheckpoints();
    close();

    runOn("3.9.1");
    assertThat(localFiles("checkpoint")).isEmpty();
    kill();

    runOn(FIRST_TO_KEEP_FILES);
    assertEachFixIsTaggedOnce();
  }

  /** Sends more fixes, starts the program, and holds its answers against brute force. */
  private Properties runOn(String version) throws IOException {
    sendFixes();
    if (!users.containsKey(version)) {
      users.put(version, new LibraryUser(folder, "-Dkafka=" + version));
    }
    Path output = Files.createTempFile(folder, "fleet", ".log");
    fleet =
        users
            .get(version)
            .java("Fleet.java", broker, id, folder.resolve("state"), fixes.size())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    await()
        .atMost(PATIENCE)
        .until(() -> !fleet.isAlive() || Files.readAllLines(output).contains("done"));
    String printed = Files.readString(output);
    assertThat(printed.lines()).contains("done");
    Properties answers = new Properties();
    answers.load(new StringReader(printed));
    assertThat(answers)
        .containsEntry("kafka", "kafka-streams-" + version + ".jar")
        .containsEntry("zones", zones.values().toString())
        .containsEntry("latest", nearest())
        .containsEntry("persistent-latest", nearest())
        .containsEntry("history", inTheBox())
        .containsEntry("persistent-history", inTheBox());
    return answers;
  }

  private void sendFixes() {
    for (int i = 0; i < FIXES_PER_RUN; i++) {
      // Some buses report only in one run, so that later ones know them only from a restore.
      String bus = "bus" + (fixes.size() / FIXES_PER_RUN * 50 + random.nextInt(100));
      LonLat point = Shape.point(random.nextDouble(10), random.nextDouble(10));
      UUID remark = new UUID(random.nextLong(), random.nextLong());
      send("-buses", bus, point.lon() + "," + point.lat() + ";" + remark);
      fixes.add(new Placed(bus, clock, point));
    }
    producer.flush();
  }

  private void send(String suffix, String key, String value) {
    producer.send(new ProducerRecord<>(id + suffix, null, ++clock, key, value));
  }

  private String nearest() {
    Map<String, Placed> latest = new HashMap<>();
    fixes.forEach(fix -> latest.put(fix.id, fix));
    return latest.values().stream()
        .sorted(comparingDouble(fix -> fix.shape.distanceMetres(Shape.point(5, 5))))
        .limit(20)
        .toList()
        .toString();
  }

  private String inTheBox() {
    return meeting(fixes.stream(), Shape.box(2, 2, 4, 4));
  }

  private static String meeting(Stream<Placed> all, Shape shape) {
    return all.filter(it -> it.shape.intersects(shape)).toList().toString();
  }

  private void assertEachFixIsTaggedOnce() throws Exception {
    close();
    List<String> tagged = new ArrayList<>();
    Map<String, Object> config =
        Map.of("bootstrap.servers", broker, "isolation.level", "read_committed");
    try (var consumer =
        new KafkaConsumer<>(config, new StringDeserializer(), new StringDeserializer())) {
      var partitions =
          List.of(new TopicPartition(id + "-tagged", 0), new TopicPartition(id + "-tagged", 1));
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      while (System.nanoTime() < deadline
          && (tagged.size() < fixes.size()
              || consumer.endOffsets(partitions).entrySet().stream()
                  .anyMatch(end -> consumer.position(end.getKey()) < end.getValue()))) {
        consumer
            .poll(Duration.ofMillis(100))
            .forEach(it -> tagged.add(it.key() + "@" + it.timestamp() + it.value()));
      }
    }
    assertThat(tagged.stream().sorted().toList())
        .isEqualTo(
            fixes.stream()
                .map(fix -> fix + meeting(zones.values().stream(), fix.shape))
                .sorted()
                .toList());
  }

  private static long count(Properties answers, String name) {
    return Long.parseLong(answers.getProperty(name, "0"));
  }

  private void awaitCheckpoints() {
    await()
        .atMost(PATIENCE)
        .ignoreExceptions()
        .until(() -> localFiles("checkpoint").size() == 2 * PARTITIONS);
  }

  /** The stores' own, and not the hidden ones of Kafka Streams. */
  private List<String> localFiles(String suffix) {
    return await()
        .ignoreExceptions()
        .until(() -> namesUnder(folder.resolve("state")), names -> true)
        .stream()
        .filter(name -> name.endsWith(suffix) && !name.startsWith("."))
        .toList();
  }

  /** Fails if a merge deletes a file meanwhile. */
  private static List<String> namesUnder(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }

  private void close() throws IOException, InterruptedException {
    fleet.getOutputStream().close();
    assertThat(fleet.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    assertThat(fleet.exitValue()).isZero();
  }

  private void kill() {
    fleet.destroyForcibly().onExit().join();
  }
}
