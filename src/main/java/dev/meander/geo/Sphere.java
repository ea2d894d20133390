package dev.meander.geo;

import dev.meander.index.Rect;

/** Great-circle distances. Arguments are degrees, and results are metres. */
final class Sphere {
  static final double RADIUS_METRES = 6_371_008.8;
  static final double METRES_PER_DEGREE = Math.toRadians(RADIUS_METRES);

  /** Far more than the rounding error of any distance here, and far less than anyone measures. */
  static final double ROUNDING_METRES = 1e-6;

  private Sphere() {}

  static double distance(double lon1, double lat1, double lon2, double lat2) {
    double cosines = cosLat(lat1) * cosLat(lat2);
    double lonGap = lonGap(lon1, lon2);
    double haversine = haversine(lat1 - lat2) + cosines * haversine(lonGap);
    if (haversine <= 0.5) {
      return arc(haversine);
    }
    // The haversine flattens out towards the antipode, so measure from there instead.
    return Math.PI * RADIUS_METRES
        - arc(haversine(lat1 + lat2) + cosines * haversine(180 - lonGap));
  }

  /** The distance to the nearest point of a rectangle that does not cross the antimeridian. */
  static double distance(LonLat from, double minLon, double minLat, double maxLon, double maxLat) {
    double lon = from.lon();
    if (lon >= minLon && lon <= maxLon) {
      return gap(from.lat(), from.lat(), minLat, maxLat) * METRES_PER_DEGREE;
    }
    double side = lonGap(lon, minLon) <= lonGap(lon, maxLon) ? minLon : maxLon;
    return distanceToMeridian(from, side, minLat, maxLat);
  }

  /** Never more than the computed distance to any point of the rectangle. */
  static double lowerBound(
      LonLat from, double minLon, double minLat, double maxLon, double maxLat) {
    return Math.max(0, distance(from, minLon, minLat, maxLon, maxLat) - ROUNDING_METRES);
  }

  /** Never more than the distance between any point of one rectangle and any of the other. */
  static double lowerBound(Rect a, Rect b) {
    double around = 360 - (Math.max(a.maxX(), b.maxX()) - Math.min(a.minX(), b.minX()));
    double lonGap = Math.min(gap(a.minX(), a.maxX(), b.minX(), b.maxX()), around);
    double latGap = gap(a.minY(), a.maxY(), b.minY(), b.maxY());
    double cosines = cosLat(Math.max(-a.minY(), a.maxY())) * cosLat(Math.max(-b.minY(), b.maxY()));
    double haversine = haversine(latGap) + cosines * haversine(lonGap);
    return arc(Math.min(1, haversine) * (1 - 1e-14)) - ROUNDING_METRES;
  }

  /** A distance as an angle, rounded up so that bounds never cut off a covered point. */
  static double reachDegrees(double metres) {
    return (metres + ROUNDING_METRES) * (1 / METRES_PER_DEGREE);
  }

  /** The angle between two meridians, from 0 to 180. */
  static double lonGap(double lon1, double lon2) {
    double gap = Math.abs(lon1 - lon2);
    return gap <= 180 ? gap : (180 - Math.abs(lon1)) + (180 - Math.abs(lon2));
  }

  /** Exactly 0 at a pole, so that longitude counts for nothing there. */
  static double cosLat(double lat) {
    return Math.abs(lat) == 90 ? 0 : Math.cos(Math.toRadians(lat));
  }

  static double haversine(double degrees) {
    double half = Math.toRadians(degrees) / 2;
    double square = half * half;
    // Up to 127 km, what four terms of the series leave out is far below the last bit.
    double sine =
        square < 1e-4
            ? half - half * square * (1.0 / 6 - square * (1.0 / 120 - square * (1.0 / 5040)))
            : Math.sin(half);
    return sine * sine;
  }

  private static double distanceToMeridian(LonLat from, double lon, double minLat, double maxLat) {
    double lonGap = Math.toRadians(lonGap(from.lon(), lon));
    if (lonGap >= Math.PI / 2) {
      return Math.min(from.distanceMetres(lon, minLat), from.distanceMetres(lon, maxLat));
    }
    // The perpendicular from the point meets the meridian at the latitude atan2(up, along).
    double cosLat = cosLat(from.lat());
    double up = Math.sin(Math.toRadians(from.lat()));
    double along = cosLat * Math.cos(lonGap);
    if (up >= along * Math.tan(Math.toRadians(maxLat))) {
      return from.distanceMetres(lon, maxLat);
    }
    if (up <= along * Math.tan(Math.toRadians(minLat))) {
      return from.distanceMetres(lon, minLat);
    }
    double sine = cosLat * Math.sin(lonGap);
    double cosine = Math.sqrt(up * up + along * along);
    return arc(sine * sine / (2 * (1 + cosine)));
  }

  /** The length of the arc that has this haversine. */
  private static double arc(double haversine) {
    double sine = Math.sqrt(haversine);
    // Math.asin is slow. Up to 127 km, four terms of its series are exact to the last bit.
    double halfAngle =
        haversine < 1e-4
            ? sine * (1 + haversine * (1.0 / 6 + haversine * (3.0 / 40 + haversine * (5.0 / 112))))
            : Math.asin(sine);
    return 2 * RADIUS_METRES * halfAngle;
  }

  private static double gap(double min1, double max1, double min2, double max2) {
    return Math.max(0, Math.max(min2 - max1, min1 - max2));
  }
}
