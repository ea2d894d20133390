package dev.meander.server.format.records;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.meander.geo.LonLat;
import java.util.List;

/** Builds GeoJSON, so that a row or a record is held to the very rules of a written Feature. */
public final class FeatureTree {
  /** Names with a meaning to Meander, which a record's own field must not be mistaken for. */
  private static final List<String> DISPLACED = List.of("time", "distance_m");

  private FeatureTree() {}

  /** Renames a leftover {@code time} or {@code distance_m} to {@code source_time} and so on. */
  public static ObjectNode of(String id, JsonNode geometry, ObjectNode properties) {
    renameReserved(properties);
    ObjectNode feature = JsonNodeFactory.instance.objectNode().put("type", "Feature").put("id", id);
    feature.set("geometry", geometry);
    feature.set("properties", properties);
    return feature;
  }

  public static ObjectNode point(LonLat position) {
    ObjectNode point = JsonNodeFactory.instance.objectNode().put("type", "Point");
    point.putArray("coordinates").add(position.lon()).add(position.lat());
    return point;
  }

  private static void renameReserved(ObjectNode properties) {
    for (String name : DISPLACED) {
      JsonNode value = properties.remove(name);
      if (value != null && !value.isNull()) {
        String free = "source_" + name;
        while (properties.has(free)) {
          free += "_";
        }
        properties.set(free, value);
      }
    }
  }
}
