package dev.meander.server.format;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.Limits;
import java.util.OptionalLong;

/** Reads {@code radius_m} and {@code ttl_s} from an object's properties. Null counts as absent. */
public final class ReservedProperties {
  private ReservedProperties() {}

  /** The circle around the shape if the properties give a radius, and else the shape. */
  public static Shape withRadius(Shape shape, JsonNode properties) {
    if (!properties.hasNonNull("radius_m")) {
      return shape;
    }
    if (!(shape instanceof LonLat centre)) {
      throw new BadInputException(
          "radius_m makes a Point a circle, but the geometry is a "
              + shape.toGeometry().getGeometryType());
    }
    JsonNode radius = properties.path("radius_m");
    double metres = radius.doubleValue();
    if (!radius.isNumber() || metres < 0 || !Double.isFinite(metres)) {
      throw Json.expected("radius_m", "a number of metres, 0 or more", radius);
    }
    return Shape.circle(centre, metres);
  }

  public static OptionalLong ttlSeconds(JsonNode properties) {
    if (!properties.hasNonNull("ttl_s")) {
      return OptionalLong.empty();
    }
    JsonNode ttl = properties.path("ttl_s");
    if (!ttl.canConvertToExactIntegral() || !ttl.canConvertToLong()) {
      throw Json.expected(
          "ttl_s", "a whole number of seconds from 1 to " + Limits.TTL_SECONDS, ttl);
    }
    return OptionalLong.of(ttl.longValue());
  }
}
