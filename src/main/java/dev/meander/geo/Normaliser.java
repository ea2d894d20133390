package dev.meander.geo;

import java.util.Arrays;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.Polygonal;

/**
 * Brings a geometry into the form that a {@link Figure} holds: two dimensions, in range, no empty
 * member, no ambiguous edge, every polygon valid. A geometry in that form is left as it is, so a
 * figure can be written, read and validated again any number of times. Stored figures are read that
 * way, so these rules may never get stricter.
 */
final class Normaliser {
  /** Repair and halving both round, so each can leave a little work for the other. */
  private static final int MAX_REPAIRS = 4;

  private Normaliser() {}

  static Geometry normalise(Geometry geometry, Antimeridian rule) {
    Geometry copy = Geometries.editVertices(geometry, Normaliser::inRange);
    if (copy.isEmpty()) {
      throw new IllegalArgumentException(
          "a geometry needs at least one position, but this %s is empty"
              .formatted(geometry.getGeometryType()));
    }
    Geometry normal =
        withValidPolygons(
            switch (rule) {
              case REFUSE -> LongEdges.refuse(copy);
              case SHORTEST -> AntimeridianCutter.cut(copy);
              case PLANAR -> LongEdges.halve(copy);
            });
    // Cutting and repairing make collections, which may be one level too many.
    Geometries.checkNesting(Geometries.depth(normal));
    return normal;
  }

  private static Coordinate[] inRange(Coordinate[] vertices) {
    return Arrays.stream(vertices)
        .map(v -> new Coordinate(Ranges.longitude(v.x), Ranges.latitude(v.y, v.x)))
        .toArray(Coordinate[]::new);
  }

  private static Geometry withValidPolygons(Geometry geometry) {
    if (geometry instanceof Polygonal) {
      return validArea(geometry);
    }
    return geometry instanceof GeometryCollection
        ? Geometries.editMembers(geometry, Normaliser::withValidPolygons)
        : geometry;
  }

  private static Geometry validArea(Geometry polygons) {
    Geometry area = polygons;
    for (int repairs = 0; !area.isValid(); repairs++) {
      if (repairs == MAX_REPAIRS) {
        throw new IllegalArgumentException("the polygon intersects itself beyond repair");
      }
      area = Geometries.editVertices(PolygonRepair.repair(area), Normaliser::inRange);
      area = LongEdges.halve(area);
    }
    return area;
  }
}
