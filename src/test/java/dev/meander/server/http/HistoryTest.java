package dev.meander.server.http;

import static dev.meander.server.http.Client.point;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.server.Api;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoryTest {
  private static final Client CLIENT = SharedServer.client();

  @BeforeAll
  static void drive() {
    CLIENT.write(
        "trips",
        fix("a", 1, "08:00"),
        fix("b", 1, "08:05"),
        fix("a", 2, "08:10"),
        fix("a", 9, "08:20"));
  }

  private static String fix(String id, double lon, String clock) {
    return point(id, lon, 0, "{'time':'2017-03-21T" + clock + ":00Z'}");
  }

  private static String label(JsonNode fix) {
    return fix.get("id").asText() + fix.at("/properties/time").asText().substring(14, 16);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          f=json                                                      | a00 b05 a10 a20
          id=a                                                        | a00 a10 a20
          bbox=0,-1,3,1                                               | a00 b05 a10
          bbox=0,-1,3,1&distinct=true                                 | b05 a10
          near=2,0&radius_m=10                                        | a10
          datetime=2017-03-21T08:05:00Z                               | b05
          datetime=2017-03-21T08:05:00Z/2017-03-21T08:10:00Z          | b05 a10
          datetime=2017-03-21T10:10:00+02:00/..                       | a10 a20
          datetime=/2017-03-21T10:05:00%2B02:00                       | a00 b05
          at=2017-03-21T08:15:00Z                                     | b05 a10
          at=2017-03-21T08:15:00Z&point=1,0                           | b05
          at=2017-03-21T08:15:00Z&max_age_s=300                       | a10
          at=2017-03-21T08:15:00Z&max_age_s=1e300                     | b05 a10
          """)
  void querySelectsFixesInTimeOrderOverAllPages(String query, String expected) {
    List<JsonNode> fixes = CLIENT.everyPage("/collections/trips/history?limit=1&" + query);
    assertThat(fixes).map(HistoryTest::label).containsExactly(expected.split(" "));
  }

  @Test
  void answerSaysSinceWhenFixesAreKept() {
    JsonNode answer = CLIENT.get("/collections/trips/history").ok();
    assertThat(Instant.parse(answer.get("kept_since").asText())).isBefore(Instant.now());
  }

  @Test
  void anObjectThatReportsBetweenTwoPagesOfDistinctComesOnce() {
    CLIENT.write("visitors", fix("a", 1, "08:00"), fix("b", 1, "08:05"), fix("c", 1, "08:10"));
    String next = CLIENT.get("/collections/visitors/history?distinct=true&limit=1").link("next");
    CLIENT.write("visitors", fix("a", 1, "08:15"), fix("b", 1, "08:20"));

    assertThat(CLIENT.everyPage(next)).map(HistoryTest::label).containsExactly("b05", "c10");
  }

  @Test
  void nextLinkPinsTheWindowThatEndedNow() {
    CLIENT.write("recent", point("a", 0, 0), point("b", 0, 0));
    String next = CLIENT.get("/collections/recent/history?last=1h&limit=1").link("next");
    CLIENT.write("recent", point("later", 0, 0));

    assertThat(next).contains("datetime=").doesNotContain("last=");
    assertThat(Api.ids(CLIENT.everyPage(next))).containsExactly("b");
  }
}
