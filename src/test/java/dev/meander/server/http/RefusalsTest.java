package dev.meander.server.http;

import static dev.meander.server.http.Client.feature;
import static dev.meander.server.http.Client.point;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.server.http.params.SearchParameters;
import dev.meander.server.model.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalsTest {
  private static final String ITEMS = "/collections/limits/items";

  private final Client client = SharedServer.client();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          items?box=1,2,3,4                    | unknown parameter "box"; this route takes bbox,
          items?limit=1&limit=2                | limit may be given once
          items?bbox=1,2,3                     | bbox must be four numbers, west,south,east,north, but is "1,2,3"
          items?bbox=1,2,3,NaN                 | bbox must be four numbers
          items?bbox=1,2,3,4d                  | bbox must be four numbers
          items?bbox=1,4,3,2                   | bbox: south must not be greater than north
          items?point=30.6,-96.3               | point: latitude must be between -90 and 90, but is -96.3; are
          items?near=1,2                       | near needs radius_m, k or both
          items?k=3                            | k needs near
          items?radius_m=3                     | radius_m needs near
          items?near=1,2&k=0                   | k must be a whole number, 1 or more, but is "0"
          items?near=1,2&radius_m=-1           | radius_m must be a number of metres, 0 or more
          items?limit=1.5                      | limit must be a whole number
          items?fence=unknown                  | there is no "unknown"
          items?datetime=yesterday             | datetime must be RFC 3339
          items?datetime=2017-02-30            | does not exist
          items?grid=2,2                       | grid needs bbox
          items?grid=2&bbox=0,0,1,1            | grid must be two whole numbers
          items?grid=257,256&bbox=0,0,1,1      | must have 1 to 65536 cells, but has 257 by 256
          items?grid=2,2&bbox=0,0,1,1&offset=1 | grid and offset cannot be combined
          items?offset=1&startindex=1          | cannot be combined
          items?crs=EPSG:3857                  | crs must be http://www.opengis.net/def/crs/OGC/1.3/CRS84
          history?bbox-crs=EPSG:4326           | bbox-crs must be http://www.opengis.net/def/crs/OGC/1.3/CRS84
          items?datetime=2024                  | but is "2024", which looks like a date
          items?datetime=20240501/20240502     | datetime must be RFC 3339
          history?at=20240501120000            | at must be RFC 3339
          items?datetime=20/10                 | the start not after the end
          items?last=15                        | last must be a duration
          items?last=15m&datetime=10           | datetime and last cannot be combined
          items?stale=yes                      | stale must be false or true, but is "yes"
          items?f=xml                          | f must be json or geojson or csv
          items?cursor=abc                     | cursor must come from a next link
          items?fence=%FF                      | fence must be percent-encoded UTF-8
          history?near=1,2                     | near needs radius_m
          history?near=1,2&k=1                 | unknown parameter "k"
          history?max_age_s=5                  | max_age_s needs at
          history?at=10&last=1h                | at and last cannot be combined
          history?id=                          | id must be 1 to 256 bytes
          tree?level=-1                        | level must be a whole number, 0 or more
          """)
  void badQueryNamesTheParameterAndWhatWasExpected(String query, String detail) {
    assertThat(client.get("/collections/limits/" + query).problem(400)).contains(detail);
  }

  @Test
  void cursorOfAnotherOrderingIsRefused() {
    client.write("orders", point("a", 1, 1), point("b", 2, 2));
    String next = client.get("/collections/orders/items?limit=1").link("next");

    assertThat(client.get(next + "&near=0,0&k=2").problem(400)).contains("cursor");
    assertThat(client.get(next.replace("/items", "/history")).problem(400)).contains("cursor");
  }

  @Test
  void unknownRouteMethodAndCollectionNameAreProblems() {
    assertThat(client.get("/collection").problem(404)).contains("\"/collection\"", "/api");
    assertThat(client.get("/collections/a.b/items").problem(400)).contains("collection", "\"a.b\"");
    for (String method : List.of("PATCH", "PROPFIND", "TRACE")) {
      Client.Answer answer = client.send(method, ITEMS, "");
      assertThat(answer.problem(405)).contains(method);
      assertThat(answer.header("Allow").split(", "))
          .containsExactlyInAnyOrder("GET", "HEAD", "POST");
    }
  }

  @Test
  void whatJettyRefusesIsProblemToo() {
    assertThat(client.get(ITEMS + "?fence=" + "x".repeat(20_000)).problem(414)).contains("URI");
    assertThat(client.with("X-Padding", "x".repeat(20_000)).get(ITEMS).problem(431))
        .contains("Header");
    for (String line :
        List.of(
            "GET /%zz HTTP/1.1",
            "GET /../x HTTP/1.1", "GET /?f=%z HTTP/1.1", "GET " + ITEMS + "/%FF HTTP/1.1")) {
      assertThat(client.raw(line, "Host: localhost"))
          .as(line)
          .startsWith("HTTP/1.1 400")
          .contains("application/problem+json", "\"detail\"");
    }
  }

  @Test
  void malformedAddressIsCalledThat() {
    assertThat(client.get(ITEMS + "/a%00").problem(400)).contains("address is malformed");
  }

  @Test
  @Tag("slow")
  void bodyThatStallsIsATimeOut() throws IOException {
    try (Socket socket = new Socket(client.base().getHost(), client.base().getPort())) {
      socket.setSoTimeout(120_000);
      String start = "POST " + ITEMS + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n{";
      socket.getOutputStream().write(start.getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
          .isEqualTo("HTTP/1.1 408");
    }
  }

  @Test
  void bodyThatIsDeclaredTooLargeIsRefusedBeforeItIsSent() {
    String answer =
        client.raw("POST " + ITEMS + " HTTP/1.1", "Host: localhost", "Content-Length: 9999999999");
    assertThat(answer)
        .startsWith("HTTP/1.1 413")
        .contains("Content Too Large", Limits.BODY_BYTES + " bytes");
  }

  @Test
  void clientThatSendsTooMuchStillReadsTheRefusal() {
    byte[] body = new byte[Limits.BODY_BYTES + (8 << 20)];
    Arrays.fill(body, (byte) ' ');
    var chunked = BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body));

    assertThat(client.send("POST", ITEMS, BodyPublishers.ofByteArray(body)).problem(413))
        .contains("in parts");
    assertThat(client.send("POST", ITEMS, chunked).problem(413)).contains("in parts");
  }

  @Test
  void featurePastLimitIsRefusedByName() {
    String line =
        "{'type':'LineString','coordinates':["
            + "[0,0],[1,1],".repeat(Limits.VERTICES / 2)
            + "[2,2]]}";

    assertThat(refusal(point("x".repeat(257), 1, 1))).contains("id", "256 bytes");
    assertThat(refusal(point("a", 1, 1, "{'a':'" + "x".repeat(Limits.PROPERTIES_BYTES) + "'}")))
        .contains("properties may take");
    assertThat(refusal(point("a", 1, 1, "{'a':" + "[".repeat(100_000) + "}")))
        .contains("nesting", "64");
    assertThat(refusal(feature("a", line, "{}"))).contains("250000 positions");
    assertThat(refusal(point("a", 1, 1, "{'a':[" + "0,".repeat(2_100_000) + "0]}")))
        .contains("far larger");
  }

  private String refusal(String body) {
    return client.send("POST", ITEMS, body).problem(400);
  }

  @Test
  @Tag("slow")
  void tooManyFeaturesAreRefused() {
    String body = point("a", 1, 1).repeat(Limits.FEATURES_PER_REQUEST + 1);
    assertThat(client.send("POST", ITEMS, body).problem(413)).contains("200000 features");
  }

  @Test
  void compressedBodyIsRefused() {
    assertThat(client.with("Content-Encoding", "gzip").send("POST", ITEMS, "{}").problem(415))
        .contains("gzip");
  }

  @Test
  void randomQueriesAreAnsweredOrRefusedButNeverFail() {
    client.write(
        "fuzzed", point("a", 1, 1), point("b", 180, 90), Client.box("c", -10, -10, 10, 10, "{}"));
    Random random = new Random(20170321);
    int answered = 0;
    for (int i = 0; i < 1500; i++) {
      boolean history = random.nextBoolean();
      List<String> names = history ? SearchParameters.ON_HISTORY : SearchParameters.ON_ITEMS;
      StringJoiner query = new StringJoiner("&", history ? "history?" : "items?", "");
      random
          .ints(1 + random.nextInt(3), 0, names.size())
          .mapToObj(names::get)
          .forEach(name -> query.add(randomParameter(name, random)));
      Client.Answer answer = client.get("/collections/fuzzed/" + query);
      assertThat(answer.status()).as(answer::describe).isIn(200, 400);
      answered += answer.status() == 200 ? 1 : 0;
    }
    assertThat(answered).isGreaterThan(50);
  }

  /** Mostly of the right form with extreme values, so that it gets past the first check. */
  private static String randomParameter(String name, Random random) {
    String[] atoms = {
      "0",
      "1",
      "-0",
      "90",
      "-90",
      "180",
      "-180",
      "1e-320",
      "45.5",
      "1e308",
      "2147483648",
      "true",
      "hits",
      "15m",
      "..",
      "",
      "9999-12-31T23:59:60Z",
      "0000-01-01T00:00:00%2B18:00",
      "%00",
      "%F0%9F%9A%8C"
    };
    int parts =
        switch (random.nextInt(8) == 0 ? "" : name) {
          case "bbox" -> 4;
          case "point", "near", "datetime", "grid" -> 2;
          default -> 1;
        };
    StringJoiner value = new StringJoiner(name.equals("datetime") ? "/" : ",");
    int choices = random.nextBoolean() ? 9 : atoms.length;
    random.ints(parts, 0, choices).forEach(atom -> value.add(atoms[atom]));
    return name
        + "="
        + value
        + (name.equals("near") ? "&radius_m=" + atoms[random.nextInt(11)] : "");
  }
}
