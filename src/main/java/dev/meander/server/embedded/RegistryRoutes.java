package dev.meander.server.embedded;

import static org.eclipse.jetty.http.HttpMethod.DELETE;
import static org.eclipse.jetty.http.HttpMethod.GET;
import static org.eclipse.jetty.http.HttpMethod.POST;
import static org.eclipse.jetty.http.HttpMethod.PUT;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.meander.server.embedded.SchemaCatalog.Entry;
import dev.meander.server.embedded.SchemaCatalog.Version;
import dev.meander.server.format.avro.SchemaText;
import dev.meander.server.http.transport.PathTemplate;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;

/** The part of Confluent's Schema Registry API that producers, consumers and their tools use. */
final class RegistryRoutes {
  static final ObjectMapper JSON = new ObjectMapper();

  private static final int BODY_BYTES = 1_000_000;

  private final SchemaCatalogFile file;
  private final List<Endpoint> endpoints = new ArrayList<>();

  /** A method on a path, and what becomes the JSON of its answer. */
  record Endpoint(HttpMethod method, PathTemplate path, Function<RegistryCall, Object> answer) {}

  private RegistryRoutes(SchemaCatalogFile file) {
    this.file = file;
  }

  static List<Endpoint> of(SchemaCatalogFile file) {
    RegistryRoutes routes = new RegistryRoutes(file);
    routes.install();
    return routes.endpoints;
  }

  private void install() {
    route(GET, "/", request -> Map.of());
    route(GET, "/mode", request -> Map.of("mode", "READWRITE"));
    installSchemas();
    installSubjects();
    installCompatibility();
  }

  private void installSchemas() {
    route(GET, "/schemas", request -> visible(request).map(this::describe).toList());
    route(GET, "/schemas/types", request -> List.of("AVRO"));
    route(GET, "/schemas/ids/{id}", request -> describe(schema(request)));
    route(
        GET, "/schemas/ids/{id}/schema", request -> new RawValue(schema(request).text().schema()));
    route(
        GET,
        "/schemas/ids/{id}/subjects",
        request -> uses(request).map(Version::subject).distinct().toList());
    route(
        GET,
        "/schemas/ids/{id}/versions",
        request ->
            uses(request)
                .map(use -> Map.of("subject", use.subject(), "version", use.version()))
                .toList());
    route(
        GET,
        "/schemas/guids/{guid}",
        request ->
            describe(
                file.current()
                    .schema(entry -> entry.guid().equalsIgnoreCase(request.pathParam("guid")))));
  }

  private void installSubjects() {
    String versions = "/subjects/{subject}/versions";
    route(
        GET,
        "/subjects",
        request -> visible(request).map(Version::subject).distinct().sorted().toList());
    route(POST, "/subjects/{subject}", this::lookUp);
    route(
        DELETE,
        "/subjects/{subject}",
        request -> delete(request, versions(request), RegistryError.SUBJECT_NOT_SOFT_DELETED));
    route(GET, versions, request -> versions(request).stream().map(Version::version).toList());
    route(POST, versions, this::register);
    route(GET, versions + "/{version}", request -> describe(version(request)));
    route(
        GET,
        versions + "/{version}/schema",
        request -> new RawValue(file.current().schemaOf(version(request)).text().schema()));
    route(
        GET,
        versions + "/{version}/referencedby",
        request ->
            file.current()
                .referrers(version(request))
                .filter(referrer -> !referrer.deleted())
                .map(Version::id)
                .distinct()
                .toList());
    route(
        DELETE,
        versions + "/{version}",
        request ->
            delete(request, List.of(version(request)), RegistryError.VERSION_NOT_SOFT_DELETED)
                .get(0));
  }

  private void installCompatibility() {
    route(
        POST,
        "/compatibility/subjects/{subject}/versions",
        request -> verdict(request, file.current().live()));
    route(
        POST,
        "/compatibility/subjects/{subject}/versions/{version}",
        request ->
            verdict(
                request,
                request.pathParam("version").equals("latest")
                    ? file
                        .current()
                        .live()
                        .filter(version -> version.subject().equals(subject(request)))
                        .reduce((older, newer) -> newer)
                        .stream()
                    : Stream.of(version(request))));
    route(GET, "/config", request -> Map.of("compatibilityLevel", file.current().defaultLevel()));
    route(
        PUT,
        "/config",
        request -> {
          Compatibility level = level(request);
          file.change(catalog -> catalog.withDefaultLevel(level));
          return Map.of("compatibility", level);
        });
    route(GET, "/config/{subject}", this::subjectLevel);
    route(
        PUT,
        "/config/{subject}",
        request -> {
          Compatibility level = level(request);
          file.change(catalog -> catalog.withLevel(subject(request), level));
          return Map.of("compatibility", level);
        });
    route(
        DELETE,
        "/config/{subject}",
        request -> {
          Object before = subjectLevel(request);
          file.change(catalog -> catalog.withLevel(subject(request), null));
          return before;
        });
  }

  private ObjectNode register(RegistryCall request) {
    String subject = subject(request);
    SchemaText text = SchemaText.fromJson(body(request));
    return describe(
        file.change(catalog -> catalog.register(subject, text)).find(subject, text).orElseThrow());
  }

  private ObjectNode lookUp(RegistryCall request) {
    String subject = versions(request).get(0).subject();
    return file.current()
        .find(subject, SchemaText.fromJson(body(request)))
        .map(this::describe)
        .orElseThrow(() -> new RegistryError(RegistryError.SCHEMA_NOT_FOUND, "Schema not found"));
  }

  private List<Integer> delete(
      RegistryCall request, List<Version> doomed, int codeIfNotSoftDeleted) {
    if (!request.flag("permanent")) {
      file.change(catalog -> catalog.softDelete(doomed));
    } else if (doomed.stream().allMatch(Version::deleted)) {
      file.change(catalog -> catalog.hardDelete(doomed));
    } else {
      throw new RegistryError(codeIfNotSoftDeleted, "Delete it without permanent=true first");
    }
    return doomed.stream().map(Version::version).toList();
  }

  private Map<String, Object> verdict(RegistryCall request, Stream<Version> earlier) {
    List<String> objections =
        file.current().objections(subject(request), SchemaText.fromJson(body(request)), earlier);
    return request.flag("verbose")
        ? Map.of("is_compatible", objections.isEmpty(), "messages", objections)
        : Map.of("is_compatible", objections.isEmpty());
  }

  private Map<String, Compatibility> subjectLevel(RegistryCall request) {
    String subject = subject(request);
    if (!file.current().levels().containsKey(subject) && !request.flag("defaultToGlobal")) {
      throw new RegistryError(
          RegistryError.NO_SUBJECT_COMPATIBILITY,
          "Subject '" + subject + "' has no compatibility level of its own");
    }
    return Map.of("compatibilityLevel", file.current().level(subject));
  }

  private Entry schema(RegistryCall request) {
    return file.current()
        .schema(entry -> String.valueOf(entry.id()).equals(request.pathParam("id")));
  }

  private Stream<Version> uses(RegistryCall request) {
    int id = schema(request).id();
    return visible(request).filter(version -> version.id() == id);
  }

  private Stream<Version> visible(RegistryCall request) {
    SchemaCatalog catalog = file.current();
    return request.flag("deleted") || request.flag("permanent")
        ? catalog.versions().stream()
        : catalog.live();
  }

  /** Never empty. */
  private List<Version> versions(RegistryCall request) {
    String subject = subject(request);
    List<Version> versions =
        visible(request).filter(version -> version.subject().equals(subject)).toList();
    if (versions.isEmpty()) {
      throw new RegistryError(
          RegistryError.SUBJECT_NOT_FOUND, "Subject '" + subject + "' not found");
    }
    return versions;
  }

  private Version version(RegistryCall request) {
    String wanted = request.pathParam("version");
    boolean latest = wanted.equals("latest") || wanted.equals("-1");
    if (!latest && !wanted.matches("[1-9]\\d{0,8}")) {
      throw new RegistryError(
          RegistryError.INVALID_VERSION,
          "The version must be a number from 1, or latest, but is '" + wanted + "'");
    }
    return versions(request).stream()
        .filter(version -> latest || version.version() == Integer.parseInt(wanted))
        .reduce((older, newer) -> newer)
        .orElseThrow(
            () ->
                new RegistryError(
                    RegistryError.VERSION_NOT_FOUND, "Version " + wanted + " not found"));
  }

  private Compatibility level(RegistryCall request) {
    return Compatibility.named(body(request).path("compatibility").asText());
  }

  private JsonNode body(RegistryCall request) {
    try {
      byte[] body = Request.asInputStream(request.request()).readNBytes(BODY_BYTES + 1);
      if (body.length > BODY_BYTES) {
        throw new RegistryError(
            HttpStatus.PAYLOAD_TOO_LARGE_413, "The body may take " + BODY_BYTES + " bytes");
      }
      return JSON.readTree(body);
    } catch (IOException e) {
      throw new RegistryError(HttpStatus.BAD_REQUEST_400, "The body must be JSON");
    }
  }

  private static String subject(RegistryCall request) {
    return request.pathParam("subject");
  }

  private ObjectNode describe(Version version) {
    return describe(file.current().schemaOf(version))
        .put("subject", version.subject())
        .put("version", version.version());
  }

  private ObjectNode describe(Entry entry) {
    ObjectNode answer =
        JSON.createObjectNode()
            .put("id", entry.id())
            .put("guid", entry.guid())
            .put("schemaType", "AVRO")
            .put("schema", entry.text().schema());
    return entry.text().references().isEmpty()
        ? answer
        : answer.putPOJO("references", entry.text().references());
  }

  private void route(HttpMethod method, String path, Function<RegistryCall, Object> answer) {
    endpoints.add(new Endpoint(method, new PathTemplate(path), answer));
  }
}
