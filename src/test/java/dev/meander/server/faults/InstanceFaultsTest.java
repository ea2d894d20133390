package dev.meander.server.faults;

import static dev.meander.server.Instances.awaitBalance;
import static dev.meander.server.Instances.newApplication;
import static dev.meander.server.Instances.partitions;
import static dev.meander.server.Instances.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.server.Api;
import dev.meander.server.Instances;
import dev.meander.server.KafkaAccess;
import dev.meander.server.MeanderProcess;
import dev.meander.server.Walkers;
import dev.meander.server.Walkers.Zone;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two real processes under {@link Traffic}, of which one is killed, paused, added or stopped. */
@Tag("slow")
class InstanceFaultsTest {
  private static final long SEED = 11;

  /** Three times the aim, for a busy machine. */
  private static final double MOST_SECONDS = 60;

  private final Map<String, String> settings = newApplication();
  private final Walkers walkers = new Walkers(SEED, 100);
  @TempDir private Path folder;
  private Node first;
  private Node second;
  private Traffic traffic;

  private void createNodes() {
    first = new Node(settings, folder.resolve("first"));
    second = new Node(settings, folder.resolve("second"));
  }

  /** An instance that returns gets its share at once, not after a minute of warming up. */
  private void startBoth() {
    settings.put("kafka.acceptable.recovery.lag", "1000000000");
    createNodes();
    first.start();
    second.start().awaitReady();
    awaitBalance(first.api, second.api);
    traffic = new Traffic(walkers.begin(first.api, 2), first.api, second.api);
    traffic.awaitProgress();
  }

  @AfterEach
  void stop() {
    if (traffic != null) {
      traffic.close();
    }
    first.close();
    second.close();
    assertThat(KafkaAccess.of(settings).deadLetters()).isEmpty();
    first.assertLogIsQuiet();
    second.assertLogIsQuiet();
  }

  @Test
  void killedInMidFeedAgainAndAgain() throws InterruptedException {
    Random random = new Random(SEED);
    startBoth();
    for (int round = 0; round < 4; round++) {
      Node victim = round % 2 == 0 ? first : second;
      Node survivor = round % 2 == 0 ? second : first;
      boolean restartsAtOnce = round == 3;
      Thread.sleep(random.nextInt(500));
      victim.process().kill();
      if (restartsAtOnce) {
        victim.start();
      }
      String fault = restartsAtOnce ? "kill -9 and a restart" : "kill -9";
      assertThat(traffic.secondsUntilServed(survivor.api, fault)).isLessThan(MOST_SECONDS);
      if (!restartsAtOnce) {
        victim.start();
      }
      awaitBalance(first.api, second.api);
      traffic.awaitProgress();
    }
    traffic.finish(first.api, second.api);
  }

  @Test
  void oneJoinsByWarmingUpAndTheOtherLeaves() {
    createNodes();
    walkers.begin(first.start().awaitReady().api, 20);
    // A partition of under 10,000 changelog records would move at once.
    first.api.post(
        "parked",
        IntStream.range(0, 60_000)
            .mapToObj(i -> Api.point("" + i, 100, -50, ""))
            .toArray(String[]::new));
    traffic = new Traffic(walkers, first.api, second.api);
    second.start().awaitReady();
    patiently().until(() -> partitions(second.api, "standby").size() == 2);
    awaitBalance(first.api, second.api);
    traffic.awaitProgress();

    first.process().signal("TERM");
    first.process().awaitExit();
    assertThat(traffic.secondsUntilServed(second.api, "a stop")).isLessThan(MOST_SECONDS);
    traffic.finish(second.api);
  }

  @Test
  void pausedPastItsSessionItNeverGivesAnOutdatedAnswerAsCurrent() {
    startBoth();
    first.api.post("fences", new Zone("yard", 9, 9, 11, 11).toJson());
    first.api.post("parked", Api.point("old", 10, 10, ""), Api.point("new", 20, 10, ""));
    first.api.post(
        "brief",
        IntStream.range(0, 20)
            .mapToObj(i -> Api.point("" + i, 10, 10, "\"ttl_s\":2"))
            .toArray(String[]::new));

    second.process().signal("STOP");
    assertThat(traffic.secondsUntilServed(first.api, "a pause")).isLessThan(MOST_SECONDS);
    patiently().until(() -> partitions(first.api, "active").size() == 4);
    traffic.awaitProgress();
    patiently().until(() -> first.api.events("&collection=brief").size() >= 40);
    first.api.post("fences", new Zone("yard", 19, 9, 21, 11).toJson());

    Executor ownThread = task -> new Thread(task).start();
    // These wait in the socket, and so are the first thing it does when it resumes.
    var read = CompletableFuture.runAsync(() -> traffic.read(second.api, false), ownThread);
    String inYard = "/collections/parked/items?fence=yard";
    var fenced =
        CompletableFuture.supplyAsync(() -> second.api.send("GET", inYard, null), ownThread);
    traffic.awaitProgress();
    second.process().signal("CONT");
    read.join();
    HttpResponse<String> answer = fenced.join();
    if (answer.statusCode() != 503) {
      assertThat(Api.ids(Api.json(answer.body()).get("features"))).containsExactly("new");
    }

    awaitBalance(first.api, second.api);
    traffic.finish(first.api, second.api);
    assertThat(second.api.events("&collection=brief")).as("an enter and an exit each").hasSize(40);
    assertThat(second.api.events("&collection=parked")).hasSize(3);
  }

  @Test
  void oneThatItsPeersCannotReachIsNamedAndNotWaitedFor() throws IOException {
    int port = MeanderProcess.freePort();
    try (Link link = new Link(port)) {
      String address = "http://127.0.0.1:" + link.port;
      first = new Node(settings, folder.resolve("first")).start();
      second =
          new Node(
                  Instances.with(settings, "http.advertised.url", address),
                  folder.resolve("second"),
                  port)
              .start();
      awaitBalance(first.api, second.api);
      walkers.begin(first.api, 2);

      int logged = first.process().output().length();
      link.cut();
      patiently()
          .until(
              () ->
                  first
                      .process()
                      .output()
                      .substring(logged)
                      .contains(address + " cannot be reached"));
      // A query that had waited would say that no answer came in time.
      assertThat(first.api.send("GET", Walkers.ITEMS, null).body())
          .contains(address + " cannot be reached");
      link.mend();

      patiently()
          .until(
              () ->
                  first.process().output().substring(logged).contains(address + " answers again"));
      walkers.check(first.api);
    }
  }

  @Test
  void aStandbyAnswersAsStaleUntilItHasTakenOver() {
    settings.put("stream.standby.replicas", "1");
    startBoth();
    for (Node node : List.of(first, second)) {
      patiently().until(() -> partitions(node.api, "standby").size() == 2);
    }
    traffic.awaitProgress();
    patiently()
        .until(() -> traffic.read(first.api, true).filter(it -> !it.has("stale")).isPresent());

    second.process().kill();
    assertThat(traffic.read(first.api, true))
        .hasValueSatisfying(it -> assertThat(it.get("stale").asBoolean()).isTrue());
    assertThat(traffic.secondsUntilServed(first.api, "kill -9, with a standby"))
        .isLessThan(MOST_SECONDS);
    traffic.finish(first.api);
  }
}
