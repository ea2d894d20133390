package dev.meander.server.http;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.server.Api;
import dev.meander.server.TestServer;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class EventsTest {
  private final Client client = SharedServer.client();
  private final EventProducer producer = new EventProducer(SharedServer.settings());
  private String cursor;

  @BeforeEach
  void startAtTheEnd() throws IOException {
    try (LiveEvents live = listen("")) {
      cursor = live.lastEventId();
    }
  }

  @AfterEach
  void closeProducer() {
    producer.close();
  }

  private LiveEvents listen(String query, String... headers) throws IOException {
    return new LiveEvents(client.base(), query, headers);
  }

  private List<String> nextPage(String query) {
    JsonNode page = client.get("/events?cursor=" + cursor + query).ok();
    cursor = page.get("cursor").asText();
    return Api.ids(page.get("events"));
  }

  private static List<String> numbers(int from, int to) {
    return IntStream.range(from, to).mapToObj(Integer::toString).toList();
  }

  private static List<String> inOrder(List<JsonNode> events) {
    return events.stream()
        .map(event -> event.get("id").asInt())
        .sorted()
        .map(String::valueOf)
        .toList();
  }

  @Test
  void eventHasTheDocumentedForm() {
    producer.send("form", 5000, 5001).commit();
    assertThat(client.get("/events?fence=form").ok().get("events"))
        .containsExactly(
            Api.json(
                """
                {"type": "enter", "collection": "cars", "id": "5000", "fence": "form", "time": "1970-01-01T00:00:05Z",
                 "reason": "moved", "geometry": {"type": "Point", "coordinates": [1.0, 2.0]}}
                """));
  }

  @Test
  void pagesGiveEachCommittedEventOnceInTimeOrder() {
    producer.send("paged", 0, 1200).commit();
    producer.send("paged", 5000, 5100).abort();
    producer.sendBytes(new byte[] {1, 2, 3}).sendBytes(null).send("paged", 1200, 1500).commit();

    List<String> seen = new ArrayList<>();
    for (List<String> page; !(page = nextPage("&limit=170")).isEmpty(); ) {
      assertThat(page).hasSizeLessThanOrEqualTo(170);
      seen.addAll(page);
    }
    assertThat(seen).isEqualTo(numbers(0, 1500));

    producer.send("paged", 7, 8).commit();
    assertThat(nextPage("")).containsExactly("7");
  }

  @Test
  void pageIsEmptyOnlyWhenNothingMatchesHoweverFarOn() {
    producer.send("hay", 0, 20_000).send("needle", 1, 3).commit();
    String from = "/events?limit=5&cursor=" + cursor;

    assertThat(
            Api.ids(
                client
                    .get(from + "&fence=needle&type=exit,enter&collection=cars")
                    .ok()
                    .get("events")))
        .containsExactly("1", "2");
    assertThat(Api.ids(client.get(from + "&id=19999").ok().get("events"))).containsExactly("19999");
    assertThat(client.get(from + "&type=exit").ok().get("events")).isEmpty();
    assertThat(client.get(from + "&collection=boats").ok().get("events")).isEmpty();
  }

  @Test
  void openTransactionIsHiddenButOneThatIsCommittingIsAwaited() {
    producer.send("open", 0, 10);
    assertThat(nextPage("")).isEmpty();

    var commit =
        CompletableFuture.runAsync(
            producer::commit, CompletableFuture.delayedExecutor(50, MILLISECONDS));
    List<String> page = nextPage("");
    commit.join();

    assertThat(page).isEqualTo(numbers(0, 10));
  }

  @Test
  void badOrForeignCursorIsRefused() {
    assertThat(client.get("/events?cursor=abc").problem(400)).contains("cursor", "\"abc\"");
    assertThat(client.get("/events?cursor=AQAAACoAAAAA").problem(400)).contains("start again");
    assertThat(client.get("/events?fence=").problem(400)).contains("fence must be a fence's id");
    assertThat(client.get("/events?type=leave").problem(400)).contains("enter, exit", "\"leave\"");
    assertThat(
            client
                .with("Accept", "text/event-stream")
                .with("Last-Event-ID", "7")
                .get("/events")
                .problem(400))
        .contains("Last-Event-ID");
  }

  @Test
  void readerLearnsThatRetentionRemovedWhatItHadNotRead() throws Exception {
    producer.send("old", 0, 40).commit();
    String old = cursor;
    assertThat(nextPage("")).hasSize(40);
    try (Admin admin = Admin.create(SharedServer.settings().kafka())) {
      var topics = SharedServer.settings().topics();
      Map<TopicPartition, RecordsToDelete> everything =
          IntStream.range(0, topics.partitions())
              .boxed()
              .collect(
                  Collectors.toMap(
                      p -> new TopicPartition(topics.events(), p),
                      p -> RecordsToDelete.beforeOffset(-1)));
      admin.deleteRecords(everything).all().get();
    }
    producer.send("kept", 40, 41).commit();

    JsonNode page = client.get("/events?cursor=" + old).ok();
    assertThat(page.path("missed").asBoolean()).isTrue();
    assertThat(Api.ids(page.get("events"))).containsExactly("40");
    assertThat(client.get("/events?cursor=" + cursor).ok().has("missed")).isFalse();
  }

  @Test
  void liveStreamGivesNewCommittedEventsThatMatch() throws IOException {
    producer.send("live", 100, 110).commit();
    try (LiveEvents live = listen("fence=live")) {
      producer.send("live", 200, 210).abort();
      producer.send("other", 300, 310).send("live", 0, 10).commit();
      assertThat(inOrder(live.take(10))).isEqualTo(numbers(0, 10));

      producer.send("live", 10, 11).commit();
      assertThat(inOrder(live.take(1))).containsExactly("10");
    }
  }

  @Test
  void readersLearnOfARecordThatCannotBeRead() throws IOException {
    try (LiveEvents live = listen("")) {
      producer.sendBytes(new byte[] {1, 2, 3}).send("after", 0, 1).commit();
      assertThat(live.nextField("event: ")).isEqualTo("missed");
    }
    JsonNode page = client.get("/events?cursor=" + cursor).ok();
    assertThat(page.path("missed").asBoolean()).isTrue();
    assertThat(Api.ids(page.get("events"))).containsExactly("0");
    assertThat(client.get("/events?cursor=" + page.get("cursor").asText()).ok().has("missed"))
        .isFalse();
  }

  @Test
  void resumePointMovesPastWhatTheFilterLeavesOut() throws IOException {
    try (LiveEvents live = listen("fence=rare")) {
      producer.send("common", 0, 10).commit();
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () -> {
                cursor = live.nextField("id: ");
                assertThat(nextPage("")).isEmpty();
              });
    }
  }

  @Test
  void listenerResumesWithNoGapAndNoDouble() throws IOException {
    List<JsonNode> seen = new ArrayList<>();
    String resumeAt = cursor;
    for (int round = 0; round < 6; round++) {
      producer.send("resumed", round * 500, round * 500 + 250).commit();
      try (LiveEvents live = listen("cursor=" + cursor, "Last-Event-ID: " + resumeAt)) {
        producer.send("resumed", round * 500 + 250, round * 500 + 500).commit();
        seen.addAll(live.take(round < 5 ? 333 : 3000 - seen.size()));
        resumeAt = live.lastEventId();
      }
    }
    assertThat(inOrder(seen)).isEqualTo(numbers(0, 3000));
  }

  @Test
  @Tag("slow")
  void stalledListenerHoldsUpNobodyAndMissesNothing() throws IOException {
    // More than the sockets' buffers and the server's recent events hold together.
    String fence = "f".repeat(250);
    try (LiveEvents stalled = listen("");
        LiveEvents quick = listen("")) {
      producer.send(fence, 0, 40_000).commit();

      assertThat(inOrder(quick.take(40_000))).isEqualTo(numbers(0, 40_000));
      assertThat(inOrder(stalled.take(40_000))).isEqualTo(numbers(0, 40_000));
    }
  }

  @Test
  @Tag("slow")
  void listenerPastTheLimitIsToldToTryAgainAndStoppingEndsTheOthers() throws IOException {
    LiveEvents only;
    try (TestServer small = TestServer.start(Map.of("http.max.listeners", "1"))) {
      only = new LiveEvents(small.server().url(), "");
      Client.Answer refused =
          new Client(small.server().url()).with("Accept", "text/event-stream").get("/events");

      assertThat(refused.problem(503)).contains("http.max.listeners");
      assertThat(refused.header("Retry-After")).isEqualTo("1");
      assertThat(only.nextField("id: ")).as("a sign of life").isNotEmpty();
    }
    try (only) {
      assertThat(only.linesUntilTheEnd())
          .allMatch(line -> line.isEmpty() || line.startsWith("id: "));
    }
  }

  @Test
  @Tag("slow")
  void listenersHoldNoThreadAndLeaveNothingBehind() throws IOException {
    List<LiveEvents> crowd = new ArrayList<>();
    for (int i = 0; i < 400; i++) { // More than Jetty has threads.
      crowd.add(listen("fence=crowd"));
    }
    producer.send("crowd", 0, 1).commit();
    for (LiveEvents live : crowd) {
      assertThat(inOrder(live.take(1))).containsExactly("0");
      live.close();
    }

    await()
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () -> {
              assertThat(client.get("/metrics").text()).contains("meander_http_listeners 0.0");
              assertThat(Thread.getAllStackTraces().keySet())
                  .noneMatch(thread -> thread.getName().equals("meander-events-tail"));
            });
  }
}
