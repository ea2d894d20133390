package dev.meander.geo;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.MultiLineString;
import org.locationtech.jts.geom.MultiPoint;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Takes JTS geometries apart and puts them together. */
final class Geometries {
  static final GeometryFactory FACTORY = new GeometryFactory();

  /** Collections are walked by recursion, so their depth needs a limit. */
  private static final int MAX_NESTING = 32;

  private Geometries() {}

  static void checkNesting(int depth) {
    if (depth > MAX_NESTING) {
      throw new IllegalArgumentException(
          "geometry collections must not be nested more than " + MAX_NESTING + " deep");
    }
  }

  /** How many collections lie around the innermost member. */
  static int depth(Geometry geometry) {
    int depth = 0;
    for (int i = 0;
        geometry instanceof GeometryCollection && i < geometry.getNumGeometries();
        i++) {
      depth = Math.max(depth, 1 + depth(geometry.getGeometryN(i)));
    }
    return depth;
  }

  static LineString line(double lon1, double lat1, double lon2, double lat2) {
    return FACTORY.createLineString(
        new Coordinate[] {new Coordinate(lon1, lat1), new Coordinate(lon2, lat2)});
  }

  /** A polygon from its shell, followed by its holes. */
  static Polygon polygon(List<Coordinate[]> rings) {
    return FACTORY.createPolygon(
        FACTORY.createLinearRing(rings.get(0)),
        rings.stream().skip(1).map(FACTORY::createLinearRing).toArray(LinearRing[]::new));
  }

  /** The shell, followed by the holes that are not empty. */
  static List<Coordinate[]> rings(Polygon polygon) {
    List<Coordinate[]> rings = new ArrayList<>();
    rings.add(polygon.getExteriorRing().getCoordinates());
    for (int i = 0; i < polygon.getNumInteriorRing(); i++) {
      if (!polygon.getInteriorRingN(i).isEmpty()) {
        rings.add(polygon.getInteriorRingN(i).getCoordinates());
      }
    }
    return rings;
  }

  /** The points, lines and polygons, however deep in collections they are. */
  static List<Geometry> parts(Geometry geometry) {
    List<Geometry> parts = new ArrayList<>();
    if (geometry instanceof GeometryCollection) {
      for (int i = 0; i < geometry.getNumGeometries(); i++) {
        parts.addAll(parts(geometry.getGeometryN(i)));
      }
    } else if (!geometry.isEmpty()) {
      parts.add(geometry);
    }
    return parts;
  }

  /** A collection of the same type whose members are edited. Those that end up empty are gone. */
  static Geometry editMembers(Geometry collection, UnaryOperator<Geometry> edit) {
    List<Geometry> members = new ArrayList<>();
    for (int i = 0; i < collection.getNumGeometries(); i++) {
      Geometry member = edit.apply(collection.getGeometryN(i));
      if (!member.isEmpty()) {
        members.add(member);
      }
    }
    Geometry mixed = FACTORY.createGeometryCollection(members.toArray(Geometry[]::new));
    if (collection instanceof MultiPoint) {
      return FACTORY.createMultiPoint(parts(mixed).toArray(Point[]::new));
    }
    if (collection instanceof MultiLineString) {
      return FACTORY.createMultiLineString(parts(mixed).toArray(LineString[]::new));
    }
    if (collection instanceof MultiPolygon) {
      return FACTORY.createMultiPolygon(parts(mixed).toArray(Polygon[]::new));
    }
    return mixed;
  }

  /** A geometry of the same structure in which each point, line and ring is edited. */
  static Geometry editVertices(Geometry geometry, UnaryOperator<Coordinate[]> edit) {
    return editVertices(geometry, edit, 0);
  }

  private static Geometry editVertices(
      Geometry geometry, UnaryOperator<Coordinate[]> edit, int depth) {
    checkNesting(depth);
    if (geometry instanceof GeometryCollection) {
      return editMembers(geometry, member -> editVertices(member, edit, depth + 1));
    }
    if (geometry.isEmpty()) {
      return geometry;
    }
    if (geometry instanceof Polygon polygon) {
      return polygon(rings(polygon).stream().map(edit).toList());
    }
    Coordinate[] vertices = edit.apply(geometry.getCoordinates());
    return geometry instanceof Point
        ? FACTORY.createPoint(vertices[0])
        : FACTORY.createLineString(vertices);
  }
}
