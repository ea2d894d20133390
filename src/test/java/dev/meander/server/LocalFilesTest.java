package dev.meander.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files under {@code data.dir}, with a real broker. */
class LocalFilesTest {
  private final Walkers walkers = new Walkers(3, 200);
  @TempDir private Path data;
  private Map<String, String> application;

  @BeforeEach
  void name() {
    application = Instances.newApplication("data.dir", data.toString());
  }

  private void fill() {
    try (TestServer server = TestServer.start(application)) {
      walkers.begin(server.api(), 20);
      Instances.patiently()
          .until(
              () ->
                  files("/checkpoint").size() == 4 * 3
                      && Instances.metric(server.api(), "meander_history_bytes") == 0);
    }
  }

  private List<Path> files(String suffix) throws IOException {
    try (Stream<Path> all = Files.walk(data)) {
      return all.filter(it -> it.toString().endsWith(suffix)).toList();
    } catch (UncheckedIOException deletedMeanwhile) {
      return files(suffix);
    }
  }

  private static double restoredRecords(TestServer server) {
    return Instances.metric(server.api(), "meander_restored_records");
  }

  @Test
  void aRestartReadsOnlyTheChangelogsTailUnlessTheFilesAreGone() throws IOException {
    fill();
    try (TestServer server = TestServer.start(application)) {
      walkers.check(server.api());
      assertThat(restoredRecords(server)).isLessThan(walkers.count());
      assertThat(Instances.metric(server.api(), "meander_history_disk_bytes")).isPositive();
    }
    Utils.delete(data.toFile());
    try (TestServer server = TestServer.start(application)) {
      walkers.check(server.api());
      assertThat(restoredRecords(server)).isGreaterThan(walkers.count());
    }
    KafkaAccess kafka = KafkaAccess.of(application);
    assertThat(kafka.read(kafka.changelog("history")))
        .as("records for 4,000 fixes")
        .hasSizeLessThan(400);
  }

  @Test
  void aFileThatGoesBadUnderARunningServerIsRestoredAndNeverAnsweredFrom() throws IOException {
    fill();
    try (TestServer server = TestServer.start(application)) {
      Api api = server.api();
      for (Path file : files(".segment")) {
        try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
          open.seek(open.length() / 2);
          open.write(new byte[64]);
        }
      }
      double restored = Instances.metric(api, "meander_restored_records");

      // The query that finds the damage waits for the restore, or is refused if that takes long.
      var answer =
          Instances.patiently()
              .until(
                  () -> api.send("GET", Walkers.HISTORY + "?limit=10000", null),
                  it -> it.statusCode() != 503);
      assertThat(Walkers.Fix.allOf(Api.json(answer.body()).get("features")))
          .isEqualTo(walkers.history());
      assertThat(Instances.metric(api, "meander_restored_records")).isGreaterThan(restored);
      Instances.patiently().until(api::isReady);
      walkers.walk(api, 2).check(api);
    }
  }

  @Tag("slow")
  @Test
  void timersAndConfirmationsGoOnAfterAStartFromFiles() {
    String rules = "\"radius_m\":100,\"silence_counts\":true,";
    try (TestServer server =
        TestServer.start(Instances.with(application, "topic.partitions", "1"))) {
      Api api = server.api();
      api.post(
          "fences",
          Api.point("yard", 1, 1, rules + "\"dwell_s\":20"),
          Api.point("gate", 1, 1, rules + "\"confirm_s\":21"));
      long before = System.currentTimeMillis();
      String time = "\"time\":\"" + Walkers.timeOf(0) + "\"";
      api.post(
          "vans",
          Stream.of("a", "b", "c").map(id -> Api.point(id, 1, 1, time)).toArray(String[]::new));
      Instances.patiently()
          .until(
              () ->
                  files("live/checkpoint").stream()
                      .anyMatch(it -> it.toFile().lastModified() > before));
    }

    try (TestServer server = TestServer.start(application)) {
      Instances.patiently().until(() -> server.api().events("").size() >= 9);
      assertThat(restoredRecords(server)).as("read from the changelogs").isLessThan(5);
      assertThat(server.api().events("&id=a"))
          .map(it -> Stream.of("type", "fence", "time").map(name -> it.get(name).asText()).toList())
          .containsExactly(
              List.of("enter", "yard", "" + Walkers.timeOf(0)),
              List.of("dwell", "yard", "" + Walkers.timeOf(20)),
              List.of("enter", "gate", "" + Walkers.timeOf(0)));
      assertThat(Instances.metric(server.api(), "meander_events_total"))
          .as("raised after the start")
          .isPositive();
    }
  }

  @Test
  void filesOfAChangelogThatWasMadeAnewAreNotUsed() {
    fill();
    KafkaAccess kafka = KafkaAccess.of(application);
    var topics = kafka.settings().topics();
    List<String> names =
        List.of(
            kafka.changelog("live"),
            kafka.changelog("history"),
            kafka.changelog("visits"),
            topics.updates(),
            topics.events(),
            topics.fences());
    kafka.admin(it -> it.deleteTopics(names).all());
    Instances.patiently()
        .until(() -> Collections.disjoint(kafka.admin(it -> it.listTopics().names()), names));
    Walkers others = new Walkers(4, 150);
    // Another folder meanwhile, so that the new changelogs grow past the old offsets.
    try (TestServer server =
        TestServer.start(
            Instances.with(application, "data.dir", data.resolve("other").toString()))) {
      others.begin(server.api(), 60);
    }

    try (TestServer server = TestServer.start(application)) {
      others.checkState(server.api());
    }
  }

  @Test
  void theDiskCapCutsHistoryAndSaysSo() {
    try (TestServer server =
        TestServer.start(Instances.with(application, "history.max.disk", "40k"))) {
      Api api = server.api();
      Instant start = Instant.now();
      walkers.begin(api, 40);

      Instances.patiently()
          .until(() -> Instances.metric(api, "meander_history_cut_seconds") > 86_000);
      JsonNode page = api.get(Walkers.HISTORY + "?limit=1");
      assertThat(page.get("numberMatched").asInt()).isBetween(200, 7000);
      assertThat(Instant.parse(page.get("kept_since").asText())).isAfter(start);
    }
  }

  @Test
  void instancesThatShareAFolderKeepFilesOfTheirOwnAlsoForStandbys() throws IOException {
    Map<String, String> settings = Instances.with(application, "stream.standby.replicas", "1");
    try (TestServer first = TestServer.start(settings);
        TestServer second = TestServer.start(settings)) {
      Instances.awaitBalance(first.api(), second.api());
      walkers.begin(first.api(), 5);

      Instances.patiently()
          .until(
              () ->
                  files("history/checkpoint").size() == 8 && files("live/checkpoint").size() == 8);
      assertThat(files(".segment").stream().map(Path::getParent).distinct())
          .filteredOn(it -> it.endsWith("history"))
          .hasSize(8);
    }
  }

  @Test
  void aFolderThatTakesNothingStopsTheServerWithItsNameAndLosesNothing() throws IOException {
    Map<String, String> settings =
        Instances.with(
            application,
            "history.max.memory",
            "200k",
            "topic.partitions",
            "1",
            "http.port",
            "" + MeanderProcess.freePort());
    try (TestServer server = TestServer.start(settings)) {
      Api api = server.api();
      walkers.begin(api, 1);
      Path history = files("0_0/history").get(0);
      Utils.delete(history.toFile());
      Files.createFile(history);

      String steps =
          IntStream.range(0, 100).mapToObj(i -> walkers.step()).collect(Collectors.joining("\n"));
      assertThat(api.send("POST", Walkers.ITEMS, steps).statusCode()).isEqualTo(202);

      assertThat(server.server().engine().failure())
          .succeedsWithin(Duration.ofMinutes(2))
          .asString()
          .contains("history cannot be written to " + history);
      Files.delete(history);
    }
    try (TestServer server = TestServer.start(settings)) {
      Instances.awaitApplied(server.api());
      walkers.check(server.api());
    }
  }
}
