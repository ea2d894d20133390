package dev.meander.store.internal.history;

import dev.meander.geo.Box;
import dev.meander.geo.Shape;
import dev.meander.index.Rect;
import dev.meander.store.SpatialEntry;
import dev.meander.store.internal.search.Conditions;
import dev.meander.store.internal.segment.BodyReader;
import dev.meander.store.internal.segment.Extent;
import dev.meander.store.internal.segment.Piece;
import dev.meander.store.internal.segment.PieceKind;
import java.util.List;
import java.util.function.Predicate;

/** A query's conditions, as tests on extents and on pieces. For one thread. */
final class FixMatcher {
  final long from;
  final long to;
  private final Conditions conditions;
  private final BodyReader bodies;
  private final Decoder decoder;
  private final List<List<Rect>> windowsByArea;
  private final boolean areasAreBoxes;

  /** Makes the entry that a predicate is shown. */
  interface Decoder {
    SpatialEntry<?> entry(Piece piece, int row);
  }

  FixMatcher(Conditions conditions, BodyReader bodies, Decoder decoder) {
    this.decoder = decoder;
    this.conditions = conditions;
    this.from = conditions.from();
    this.to = conditions.to();
    this.bodies = bodies;
    this.windowsByArea = conditions.areas().stream().map(Shape::windows).toList();
    this.areasAreBoxes = conditions.areas().stream().allMatch(Box.class::isInstance);
  }

  /** Whether every fix in the window matches. */
  boolean testsTimeAlone() {
    return windowsByArea.isEmpty() && conditions.predicate() == null;
  }

  boolean mayHoldMatches(Extent extent) {
    if (!extent.mayHoldFixesBetween(from, to)) {
      return false;
    }
    for (List<Rect> windows : windowsByArea) {
      if (!anyMeets(windows, extent)) {
        return false;
      }
    }
    return true;
  }

  private static boolean anyMeets(List<Rect> windows, Extent extent) {
    for (Rect window : windows) {
      if (window.minX() <= extent.maxX()
          && extent.minX() <= window.maxX()
          && window.minY() <= extent.maxY()
          && extent.minY() <= window.maxY()) {
        return true;
      }
    }
    return false;
  }

  /** Dead rows aside. A box's windows are exact, and those of other areas only enclose them. */
  boolean holdsOnlyMatches(Extent extent) {
    if (!areasAreBoxes
        || conditions.predicate() != null
        || extent.firstTime() < from
        || extent.lastTime() > to) {
      return false;
    }
    for (List<Rect> windows : windowsByArea) {
      if (!anyCovers(windows, extent)) {
        return false;
      }
    }
    return true;
  }

  private static boolean anyCovers(List<Rect> windows, Extent extent) {
    for (Rect window : windows) {
      if (window.contains(extent.minX(), extent.minY())
          && window.contains(extent.maxX(), extent.maxY())) {
        return true;
      }
    }
    return false;
  }

  /** The rows that match. */
  long matches(Piece piece) {
    return matchesAmong(piece, -1L);
  }

  long matchesAmong(Piece piece, long candidates) {
    Predicate<SpatialEntry<?>> predicate = conditions.predicate();
    long rows = piece.kind() == PieceKind.MARKS ? 0 : candidates & piece.rowsBetween(from, to);
    for (long untested = testsTimeAlone() ? 0 : rows; untested != 0; untested &= untested - 1) {
      int row = Long.numberOfTrailingZeros(untested);
      boolean inside =
          piece.kind() == PieceKind.POINTS
              ? conditions.admitsPoint(piece.lon(row), piece.lat(row))
              : conditions.admitsShape(piece.shape(row, bodies));
      rows &=
          inside && (predicate == null || predicate.test(decoder.entry(piece, row)))
              ? -1L
              : ~(1L << row);
    }
    return rows;
  }
}
