package dev.meander.store;

import dev.meander.geo.Shape;
import java.util.Comparator;
import java.util.OptionalDouble;

/**
 * An object's state at one time.
 *
 * @param distanceMetres present in the results of {@link SpatialQuery#nearest}
 */
public record SpatialEntry<V>(
    String collection, String id, Shape shape, long time, V value, OptionalDouble distanceMetres) {

  /** The order of ids in results, for merging those of several partitions: by code point. */
  public static final Comparator<String> ID_ORDER = SpatialEntry::compareIds;

  private static int compareIds(String a, String b) {
    // Without surrogate pairs the order is that of String, which is several times as quick.
    if (a.codePointCount(0, a.length()) + b.codePointCount(0, b.length())
        == a.length() + b.length()) {
      return a.compareTo(b);
    }
    int shared = Math.min(a.length(), b.length());
    for (int i = 0; i < shared; i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return a.length() - b.length();
  }
}
