package dev.meander.server.format.geojson;

import static dev.meander.server.format.geojson.JsonText.FEATURE;
import static dev.meander.server.format.geojson.JsonText.GEOMETRY;
import static dev.meander.server.format.geojson.JsonText.ID;
import static dev.meander.server.format.geojson.JsonText.POINT;
import static dev.meander.server.format.geojson.JsonText.PROPERTIES;
import static dev.meander.server.format.geojson.JsonText.ascii;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.meander.geo.Circle;
import dev.meander.geo.Figure;
import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import dev.meander.server.format.ReservedProperties;
import dev.meander.server.model.Feature;
import java.io.IOException;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/**
 * Writes GeoJSON into a generator that writes to a stream. Every answer passes through here, so the
 * fixed parts are encoded once, a point never becomes a JTS geometry, and stored properties are
 * copied in without being parsed.
 */
public final class FeatureWriter {
  private static final byte[] TYPE = ascii("{\"type\":\"");
  private static final byte[] COORDINATES = ascii("\",\"coordinates\":");
  private static final byte[] GEOMETRIES = ascii("\",\"geometries\":");
  private static final byte[] RADIUS = ascii(",\"radius_m\":");
  private static final byte[] TTL = ascii(",\"ttl_s\":");
  private static final byte[] DISTANCE = ascii(",\"distance_m\":");

  private static final int BUFFER_BYTES = 4096;

  /** Holds any point. Each event's geometry gets a buffer of its own, and most are points. */
  private static final int POINT_BUFFER_BYTES = 128;

  private final JsonText out;

  private interface Element {
    void write(int index) throws IOException;
  }

  private FeatureWriter(JsonGenerator json, int bufferBytes) throws IOException {
    out = new JsonText(json, bufferBytes);
  }

  /** Writes an array of features, and returns their number. */
  public static long write(JsonGenerator json, Iterable<Feature> features) throws IOException {
    FeatureWriter writer = forValue(json, BUFFER_BYTES);
    long count = 0;
    writer.out.raw('[');
    for (Feature feature : features) {
      if (count++ > 0) {
        writer.out.raw(',');
      }
      writer.feature(feature);
    }
    writer.out.raw(']');
    writer.out.end();
    return count;
  }

  /** Writes a geometry object. A circle gives its centre. */
  public static void write(JsonGenerator json, Shape shape) throws IOException {
    FeatureWriter writer =
        forValue(json, shape instanceof Figure ? BUFFER_BYTES : POINT_BUFFER_BYTES);
    writer.shape(shape);
    writer.out.end();
  }

  /** Writes a feature into an open object, to which the caller may add members such as links. */
  public static void writeMembers(JsonGenerator json, Feature feature) throws IOException {
    json.writeStringField("type", "Feature");
    FeatureWriter writer = new FeatureWriter(json, BUFFER_BYTES);
    writer.fromIdToTime(feature);
    writer.afterTime(feature);
    writer.out.end();
  }

  private static FeatureWriter forValue(JsonGenerator json, int bufferBytes) throws IOException {
    json.writeRawValue(""); // for the colon or comma before it
    return new FeatureWriter(json, bufferBytes);
  }

  private void feature(Feature feature) throws IOException {
    if (!(feature.shape() instanceof LonLat point
        && out.tryPoint(feature.id(), point, feature.time()))) {
      out.raw(FEATURE);
      fromIdToTime(feature);
    }
    afterTime(feature);
    out.raw('}');
  }

  private void fromIdToTime(Feature feature) throws IOException {
    out.raw(ID);
    out.escaped(feature.id());
    out.raw(GEOMETRY);
    shape(feature.shape());
    out.raw(PROPERTIES);
    out.time(feature.time());
  }

  private void afterTime(Feature feature) throws IOException {
    out.raw('"');
    if (ReservedProperties.hasRadius(feature.shape())) {
      out.raw(RADIUS);
      out.number(feature.shape().radiusMetres());
    }
    if (feature.ttlSeconds().isPresent()) {
      out.raw(TTL);
      out.number(feature.ttlSeconds().getAsLong());
    }
    if (feature.distanceMetres().isPresent()) {
      out.raw(DISTANCE);
      out.number(feature.distanceMetres().getAsDouble());
    }
    if (!feature.properties().isEmpty()) {
      byte[] object = feature.properties().utf8();
      out.raw(',');
      out.raw(object, 1, object.length - 2);
    }
    out.raw('}');
  }

  private void shape(Shape shape) throws IOException {
    if (shape instanceof LonLat point) {
      out.raw(POINT);
      position(point.lon(), point.lat());
      out.raw('}');
    } else if (shape instanceof Circle circle) {
      shape(circle.centre());
    } else {
      geometry(shape.toGeometry());
    }
  }

  private void geometry(Geometry geometry) throws IOException {
    out.raw(TYPE);
    out.escaped(geometry.getGeometryType());
    if (geometry.getGeometryType().equals(Geometry.TYPENAME_GEOMETRYCOLLECTION)) {
      out.raw(GEOMETRIES);
      array(geometry.getNumGeometries(), i -> geometry(geometry.getGeometryN(i)));
    } else {
      out.raw(COORDINATES);
      coordinates(geometry);
    }
    out.raw('}');
  }

  private void coordinates(Geometry geometry) throws IOException {
    if (geometry instanceof Point point) {
      position(point.getX(), point.getY());
    } else if (geometry instanceof LineString) {
      Coordinate[] vertices = geometry.getCoordinates();
      array(vertices.length, i -> position(vertices[i].x, vertices[i].y));
    } else if (geometry instanceof Polygon polygon) {
      array(1 + polygon.getNumInteriorRing(), i -> coordinates(wound(polygon, i)));
    } else {
      array(geometry.getNumGeometries(), i -> coordinates(geometry.getGeometryN(i)));
    }
  }

  /** RFC 7946 has the outer ring, the first, run counterclockwise, and the holes clockwise. */
  private static LinearRing wound(Polygon polygon, int index) {
    LinearRing ring = index == 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(index - 1);
    return Orientation.isCCW(ring.getCoordinateSequence()) == (index == 0) ? ring : ring.reverse();
  }

  private void position(double lon, double lat) throws IOException {
    out.raw('[');
    out.number(lon);
    out.raw(',');
    out.number(lat);
    out.raw(']');
  }

  private void array(int length, Element element) throws IOException {
    out.raw('[');
    for (int i = 0; i < length; i++) {
      if (i > 0) {
        out.raw(',');
      }
      element.write(i);
    }
    out.raw(']');
  }
}
