package dev.meander.server.http;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.server.Api;
import dev.meander.server.http.transport.Route;
import dev.meander.server.query.PeerService;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Holds the OpenAPI document against the table of routes, and against what they answer. */
class OpenApiTest {
  private static final Map<String, String> COMPANIONS =
      Map.of(
          "near", "&radius_m=500",
          "radius_m", "&near=-97.74,30.27",
          "grid", "&bbox=-98,30,-97,31",
          "k", "&near=-97.74,30.27",
          "max_age_s", "&at=2017-03-21T08:00:00Z");

  private final Client client = SharedServer.client();
  private final JsonNode document = client.get("/api").ok();

  private record Operation(String method, String path, JsonNode json) {}

  private List<Operation> operations() {
    List<Operation> operations = new ArrayList<>();
    document
        .get("paths")
        .forEachEntry(
            (path, methods) ->
                methods.forEachEntry(
                    (method, json) ->
                        operations.add(
                            new Operation(method.toUpperCase(Locale.ROOT), path, json))));
    return operations;
  }

  private List<JsonNode> queryParameters(Operation operation) {
    return operation
        .json()
        .path("parameters")
        .valueStream()
        .map(this::resolve)
        .filter(parameter -> parameter.get("in").asText().equals("query"))
        .toList();
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? document.requiredAt(node.get("$ref").asText().substring(1)) : node;
  }

  @Test
  void documentListsEveryRouteWithItsParametersAndWhetherItNeedsToken() {
    List<String> real =
        SharedServer.routes().stream()
            .filter(
                route ->
                    !route.path().toString().startsWith("/map/")
                        && route.path().match(PeerService.PATH) == null)
            .map(
                route ->
                    signature(
                        route.method().name(),
                        route.path().toString(),
                        route.parameters(),
                        route.role() == Route.Role.ANYONE))
            .toList();

    assertThat(operations())
        .map(
            operation ->
                signature(
                    operation.method(),
                    operation.path(),
                    queryParameters(operation).stream()
                        .map(parameter -> parameter.get("name").asText())
                        .toList(),
                    operation.json().has("security")))
        .containsExactlyInAnyOrderElementsOf(real);
  }

  private static String signature(
      String method, String path, List<String> parameters, boolean open) {
    return method
        + " "
        + path
        + " "
        + parameters.stream().sorted().toList()
        + (open ? " open" : "");
  }

  @Test
  void everyExampleIsAnsweredAsDocumented() {
    String bus = Client.point("2619", -97.74, 30.27, "{'ttl_s':600}");
    client.write(
        "fences", Client.box("Downtown", -97.8, 30.2, -97.7, 30.3, "{'collections':['buses']}"));
    for (Operation operation : operations()) {
      client.write("buses", bus);
      String path =
          operation.path().replace("{collectionId}", "buses").replace("{featureId}", "2619");
      for (String query : exampleQueries(operation)) {
        Client.Answer answer =
            client.send(
                operation.method(), path + query, operation.json().has("requestBody") ? bus : "");

        assertThat(answer.status()).as(answer::describe).isIn(200, 202);
        String type = answer.header("Content-Type").replaceAll("^(text/\\w+);.*", "$1");
        JsonNode schema =
            resolve(operation.json().get("responses").required("" + answer.status()))
                .get("content")
                .required(type)
                .get("schema");
        if (type.contains("json")) {
          assertConforms(answer.json(), schema, path + query);
        }
      }
    }
    assertConforms(
        client.send("POST", "/collections/buses/items", "{}").json(),
        document.at("/components/schemas/Problem"),
        "problem");
  }

  private List<String> exampleQueries(Operation operation) {
    List<String> queries = new ArrayList<>(List.of(""));
    String required = "";
    for (JsonNode parameter : queryParameters(operation)) {
      String name = parameter.get("name").asText();
      JsonNode example = parameter.get("example");
      if (example != null) {
        String value =
            example.isArray()
                ? example.valueStream().map(JsonNode::asText).collect(joining(","))
                : example.asText();
        if (parameter.path("required").asBoolean()) {
          required += "&" + name + "=" + Api.encode(value);
        } else {
          queries.add("?" + name + "=" + Api.encode(value) + COMPANIONS.getOrDefault(name, ""));
        }
      }
    }
    String always = required;
    return queries.stream()
        .map(it -> it.isEmpty() ? always.replaceFirst("&", "?") : it + always)
        .toList();
  }

  /** Stricter than JSON Schema in one way: a member that the schema does not name is a fault. */
  private void assertConforms(JsonNode value, JsonNode reference, String place) {
    JsonNode schema = resolve(reference);
    if (value.isNull() && schema.path("nullable").asBoolean()) {
      return;
    }
    if (schema.has("type")) {
      assertThat(value.getNodeType().name())
          .as(place)
          .isEqualToIgnoringCase(schema.get("type").asText().replace("integer", "number"));
    }
    if (schema.has("enum")) {
      assertThat(schema.get("enum")).as(place).contains(value);
    }
    schema
        .path("required")
        .forEach(
            name -> assertThat(value.has(name.asText())).as("%s has %s", place, name).isTrue());
    if (schema.has("items")) {
      value.forEach(item -> assertConforms(item, schema.get("items"), place + "[]"));
    }
    if (schema.has("properties") && !schema.has("additionalProperties")) {
      value.forEachEntry(
          (name, member) ->
              assertConforms(member, schema.get("properties").required(name), place + "." + name));
    }
  }
}
