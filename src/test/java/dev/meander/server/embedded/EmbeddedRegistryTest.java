package dev.meander.server.embedded;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.meander.server.config.StartupException;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmbeddedRegistryTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final String VIN = "{'name':'vin','type':'string'}";
  private static final String FUEL = "{'name':'fuel','type':'int'}";
  private static final String OPTIONAL_FUEL = "{'name':'fuel','type':'int','default':0}";

  @TempDir Path folder;
  private EmbeddedRegistry registry;

  @BeforeEach
  void start() {
    registry = EmbeddedRegistry.start(folder, 0);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void schemaHasOneIdInEverySubjectAndLayout() throws Exception {
    int id = register("a", truck(VIN)).path("id").asInt();

    assertThat(register("a", truck("  " + VIN)).path("version").asInt()).isEqualTo(1);
    assertThat(register("b%2Fc", truck(VIN)).path("id").asInt()).isEqualTo(id);
    assertThat(register("a", truck(VIN, OPTIONAL_FUEL)).path("id").asInt()).isNotEqualTo(id);
    assertThat(get("/subjects")).hasToString("[\"a\",\"b/c\"]");
    assertThat(get("/subjects/a/versions")).hasToString("[1,2]");
    assertThat(get("/subjects/a/versions/latest/schema").path("fields")).hasSize(2);
    assertThat(get("/schemas/ids/" + id + "/versions")).hasSize(2);
    assertThat(call("POST", "/subjects/a", truck(VIN)).path("version").asInt()).isEqualTo(1);
  }

  @Test
  void whatNoRouteCanTakeIsRefusedInTheFormOfTheApi() throws Exception {
    assertThat(errorCode(get("/subject"))).isEqualTo(404);
    assertThat(errorCode(get("/subjects/%FF/versions"))).isEqualTo(400);
    assertThat(errorCode(register("a", Map.of("schema", " ".repeat(1_000_000))))).isEqualTo(413);
  }

  @Test
  void schemasAndLevelsSurviveARestart() throws Exception {
    JsonNode first = register("a", truck(VIN));
    call("PUT", "/config/a", Map.of("compatibility", "NONE"));

    registry.close();
    start();

    assertThat(get("/schemas/ids/" + first.path("id")).path("schema").asText())
        .isEqualTo(truck(VIN).get("schema"));
    assertThat(get("/schemas/guids/" + first.path("guid").asText()).path("id"))
        .isEqualTo(first.path("id"));
    assertThat(register("a", truck(FUEL)).path("id").asInt())
        .isEqualTo(first.path("id").asInt() + 1);
  }

  /** Data folders hold this layout, so the text is never edited. */
  @Test
  void fileOfTheFirstReleaseIsRead() throws Exception {
    registry.close();
    Files.writeString(
        folder.resolve("schemas.json"),
        """
        {"schemas": [
           {"id": 1, "guid": "06b496fb-9541-3be8-aebc-0e7466bcbc4a",
            "text": {"schema": "{\\"type\\":\\"fixed\\",\\"name\\":\\"Vin\\",\\"size\\":17}",
                     "references": []}},
           {"id": 2, "guid": "37287990-e0df-3efe-b497-0af8a5a2c258",
            "text": {"schema": "{\\"type\\":\\"array\\",\\"items\\":\\"Vin\\"}",
                     "references": [{"name": "Vin", "subject": "vin", "version": 1}]}}],
         "versions": [
           {"subject": "vin", "version": 1, "id": 1, "deleted": false},
           {"subject": "convoy", "version": 1, "id": 2, "deleted": false},
           {"subject": "old", "version": 1, "id": 1, "deleted": true}],
         "defaultLevel": "FULL",
         "levels": {"vin": "NONE"}}
        """);
    start();

    assertThat(get("/subjects")).map(JsonNode::asText).containsExactlyInAnyOrder("convoy", "vin");
    assertThat(get("/subjects/old/versions?deleted=true")).hasToString("[1]");
    assertThat(get("/subjects/vin/versions/1/referencedby")).hasToString("[2]");
    assertThat(get("/config").path("compatibilityLevel").asText()).isEqualTo("FULL");
    assertThat(get("/config/vin").path("compatibilityLevel").asText()).isEqualTo("NONE");
    JsonNode convoy = get("/schemas/ids/2");
    Map<String, JsonNode> again =
        Map.of("schema", convoy.path("schema"), "references", convoy.path("references"));
    assertThat(register("other", again).path("id").asInt()).isEqualTo(2);
  }

  @Test
  void damagedFileStopsTheStartRatherThanReusingIds() throws IOException {
    Files.writeString(folder.resolve("schemas.json"), "{\"schemas\": [");

    assertThatThrownBy(() -> EmbeddedRegistry.start(folder, 0))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("schemas.json");
  }

  @ParameterizedTest
  @CsvSource({
    "NONE, true, true, true",
    "BACKWARD, true, true, false",
    "BACKWARD_TRANSITIVE, false, true, false",
    "FORWARD, true, false, false",
    "FULL, true, false, false",
    "FULL_TRANSITIVE, false, false, false"
  })
  void levelDecidesWhatMayFollow(
      String level, boolean dropDefault, boolean dropField, boolean retype) throws Exception {
    register("a", truck(VIN));
    register("a", truck(VIN, OPTIONAL_FUEL));
    call("PUT", "/config", Map.of("compatibility", level));

    assertThat(mayFollow(truck(VIN, FUEL))).isEqualTo(dropDefault);
    assertThat(mayFollow(truck(OPTIONAL_FUEL))).isEqualTo(dropField);
    assertThat(mayFollow(truck("{'name':'vin','type':'long'}"))).isEqualTo(retype);
  }

  @Test
  void refusalsCarryConfluentsErrorCodes() throws Exception {
    register("a", truck(VIN));

    assertThat(errorCode(get("/subjects/b/versions"))).isEqualTo(40401);
    assertThat(errorCode(call("POST", "/subjects/b", truck(VIN)))).isEqualTo(40401);
    assertThat(errorCode(get("/subjects/a/versions/2"))).isEqualTo(40402);
    assertThat(errorCode(get("/schemas/ids/7"))).isEqualTo(40403);
    assertThat(errorCode(call("POST", "/subjects/a", truck(FUEL)))).isEqualTo(40403);
    assertThat(errorCode(get("/config/a"))).isEqualTo(40408);
    assertThat(errorCode(get("/associations"))).isEqualTo(404);
    assertThat(errorCode(register("a", truck(VIN, FUEL)))).isEqualTo(409);
    assertThat(errorCode(register("a", Map.of("schema", "{")))).isEqualTo(42201);
    assertThat(errorCode(register("a", Map.of("schema", "\"Undefined\"")))).isEqualTo(42201);
    assertThat(errorCode(register("a", Map.of("schema", "{}", "schemaType", "JSON"))))
        .isEqualTo(42201);
    assertThat(errorCode(get("/subjects/a/versions/0"))).isEqualTo(42202);
    assertThat(errorCode(call("PUT", "/config", Map.of("compatibility", "SOME")))).isEqualTo(42203);
  }

  @Test
  void referenceMustExistAndThenKeepsItsTarget() throws Exception {
    Map<String, Object> convoy =
        Map.of(
            "schema",
            "{\"type\":\"array\",\"items\":\"Truck\"}",
            "references",
            List.of(Map.of("name", "Truck", "subject", "truck", "version", 1)));
    assertThat(errorCode(register("convoy", convoy))).isEqualTo(42201);

    register("truck", truck(VIN));
    JsonNode id = register("convoy", convoy).path("id");

    assertThat(get("/schemas/ids/" + id).at("/references/0/subject").asText()).isEqualTo("truck");
    assertThat(get("/subjects/truck/versions/1/referencedby")).containsExactly(id);
    assertThat(errorCode(call("DELETE", "/subjects/truck", null))).isEqualTo(42206);
  }

  @Test
  void deletedSubjectLeavesItsRecordsReadable() throws Exception {
    JsonNode id = register("a", truck(VIN)).path("id");

    assertThat(errorCode(call("DELETE", "/subjects/a?permanent=true", null))).isEqualTo(40405);
    assertThat(call("DELETE", "/subjects/a", null)).hasToString("[1]");
    assertThat(get("/subjects")).isEmpty();
    assertThat(register("a", truck(FUEL)).path("version").asInt()).isEqualTo(2);
    assertThat(call("DELETE", "/subjects/a/versions/1?permanent=true", null)).hasToString("1");
    assertThat(get("/subjects/a/versions?deleted=true")).hasToString("[2]");
    assertThat(get("/schemas/ids/" + id).path("schema").asText()).contains("vin");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Host: localhost\r\nOrigin: https://example.com", "Host: example.com"})
  void webPageFromAnotherOriginIsRefused(String headers) throws IOException {
    URI url = URI.create(registry.url());
    try (Socket socket = new Socket(url.getHost(), url.getPort())) {
      socket
          .getOutputStream()
          .write(
              ("GET /subjects HTTP/1.1\r\n" + headers + "\r\nConnection: close\r\n\r\n")
                  .getBytes(US_ASCII));

      assertThat(new String(socket.getInputStream().readAllBytes(), US_ASCII))
          .startsWith("HTTP/1.1 403")
          .doesNotContain("[]");
    }
  }

  private static Map<String, Object> truck(String... fields) {
    String schema = "{'type':'record','name':'Truck','fields':[" + String.join(",", fields) + "]}";
    return Map.of("schema", schema.replace('\'', '"'));
  }

  private static int errorCode(JsonNode answer) {
    return answer.path("error_code").asInt();
  }

  private boolean mayFollow(Object schema) throws Exception {
    return call("POST", "/compatibility/subjects/a/versions", schema)
        .required("is_compatible")
        .asBoolean();
  }

  private JsonNode register(String subject, Object schema) throws Exception {
    return call("POST", "/subjects/" + subject + "/versions", schema);
  }

  private JsonNode get(String path) throws Exception {
    return call("GET", path, null);
  }

  private JsonNode call(String method, String path, Object body) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(registry.url() + path))
            .method(
                method,
                HttpRequest.BodyPublishers.ofString(
                    body == null ? "" : JSON.writeValueAsString(body)))
            .build();
    HttpResponse<String> response = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
    JsonNode answer = JSON.readTree(response.body());
    assertThat(answer.path("error_code").asText("200"))
        .startsWith(String.valueOf(response.statusCode()));
    return answer;
  }
}
