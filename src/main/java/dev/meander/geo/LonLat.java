package dev.meander.geo;

import dev.meander.index.Rect;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * A point. Points are equal when their coordinates are; {@link #intersects} also knows that (180,
 * 0) and (-180, 0) are one place.
 *
 * @param lon degrees east, from -180 to 180
 * @param lat degrees north, from -90 to 90
 */
public record LonLat(double lon, double lat) implements Shape {

  public LonLat {
    lon = Ranges.longitude(lon);
    lat = Ranges.latitude(lat, lon);
  }

  @Override
  public Rect envelope() {
    return new Rect(lon, lat, lon, lat);
  }

  @Override
  public List<Rect> windows() {
    boolean hasOtherNames = Math.abs(lon) == 180 || Math.abs(lat) == 90;
    return hasOtherNames ? new Box(lon, lat, lon, lat).windows() : List.of(envelope());
  }

  @Override
  public boolean covers(double lon, double lat) {
    return lat == this.lat && (Math.abs(lat) == 90 || Sphere.lonGap(lon, this.lon) == 0);
  }

  @Override
  public double distanceMetres(LonLat point) {
    return distanceMetres(point.lon, point.lat);
  }

  /** The great-circle distance to another point. */
  public double distanceMetres(double lon, double lat) {
    return Sphere.distance(this.lon, this.lat, lon, lat);
  }

  /**
   * A lower bound for best-first search: about a micrometre less than the distance to a planar
   * rectangle, so that rounding never lifts it above the distance to a shape inside.
   */
  public double distanceMetresToBounds(double minLon, double minLat, double maxLon, double maxLat) {
    return Sphere.lowerBound(
        this,
        Math.max(minLon, -180),
        Math.max(minLat, -90),
        Math.min(maxLon, 180),
        Math.min(maxLat, 90));
  }

  @Override
  public Geometry toGeometry() {
    return Geometries.FACTORY.createPoint(new Coordinate(lon, lat));
  }
}
