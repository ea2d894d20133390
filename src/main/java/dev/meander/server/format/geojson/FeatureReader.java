package dev.meander.server.format.geojson;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.geo.Antimeridian;
import dev.meander.geo.Shape;
import dev.meander.server.format.Json;
import dev.meander.server.format.ReservedProperties;
import dev.meander.server.format.Rfc3339;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.Update;
import org.jspecify.annotations.Nullable;

/** Reads a GeoJSON Feature as the new state of an object. */
public final class FeatureReader {
  private FeatureReader() {}

  /**
   * A null {@code time}, {@code radius_m} or {@code ttl_s} counts as absent, since that is how
   * tables export an empty cell.
   *
   * @param id overrules the feature's own
   * @param now the time of a feature that gives none
   * @throws BadInputException with the member at fault and the cause
   */
  public static Update.Upsert read(
      String collection, @Nullable String id, JsonNode feature, Antimeridian rule, long now) {
    if (!feature.isObject()) {
      throw Json.expected("a feature", "a JSON object", feature);
    }
    if (!feature.path("type").asText().equals("Feature")) {
      throw Json.expected("type", "\"Feature\"", feature.path("type"));
    }
    ObjectKey key = new ObjectKey(collection, id != null ? id : id(feature.path("id")));
    Shape shape = GeometryReader.read(feature.path("geometry"), rule);
    JsonNode properties = feature.path("properties");
    return new Update.Upsert(
        key,
        properties.hasNonNull("time") ? Rfc3339.parse(properties.path("time")) : now,
        ReservedProperties.withRadius(shape, properties),
        ReservedProperties.ttlSeconds(properties),
        Json.properties(properties));
  }

  private static String id(JsonNode id) {
    if (!id.isTextual() && !id.isNumber()) {
      throw Json.expected("id", "a string or a number", id);
    }
    return id.asText();
  }
}
