package dev.meander.store.internal.search;

import dev.meander.store.SpatialEntry;
import java.util.Comparator;

/** The orders in which results come. */
public final class EntryOrder {
  public static final Comparator<SpatialEntry<?>> BY_ID =
      (a, b) -> SpatialEntry.ID_ORDER.compare(a.id(), b.id());

  public static final Comparator<SpatialEntry<?>> BY_TIME =
      (a, b) -> a.time() != b.time() ? Long.compare(a.time(), b.time()) : BY_ID.compare(a, b);
  public static final Comparator<SpatialEntry<?>> BY_DISTANCE =
      (a, b) -> rank(a) != rank(b) ? Long.compare(rank(a), rank(b)) : BY_ID.compare(a, b);

  private EntryOrder() {}

  private static long rank(SpatialEntry<?> entry) {
    return Paging.rankOf(entry.distanceMetres().orElseThrow());
  }
}
