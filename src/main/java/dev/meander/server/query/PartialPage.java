package dev.meander.server.query;

import dev.meander.server.model.Feature;
import dev.meander.server.stream.ObjectState;
import dev.meander.store.HistoryResult;
import dev.meander.store.SpatialEntry;
import dev.meander.store.SpatialResult;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * Some partitions' answer to a search.
 *
 * @param features the first ones after the cursor, in order
 * @param hasMore whether matches follow them
 * @param latestTime that of history's last match on any page
 * @param keptSince for history
 */
record PartialPage(
    List<Feature> features, long matched, boolean hasMore, long latestTime, long keptSince) {
  static PartialPage ofLatest(List<Feature> features, long matched, boolean hasMore) {
    return new PartialPage(features, matched, hasMore, Long.MIN_VALUE, Long.MIN_VALUE);
  }

  static <V> PartialPage of(SpatialResult<V> page, Function<SpatialEntry<V>, Feature> featureOf) {
    return ofLatest(features(page.entries(), featureOf), page.matched(), page.hasMore());
  }

  static <V> PartialPage of(HistoryResult<V> page, Function<SpatialEntry<V>, Feature> featureOf) {
    return new PartialPage(
        features(page.entries(), featureOf),
        page.matched(),
        page.hasMore(),
        page.latestTime(),
        page.keptSince());
  }

  private static <V> List<Feature> features(
      List<SpatialEntry<V>> entries, Function<SpatialEntry<V>, Feature> featureOf) {
    List<Feature> features = new ArrayList<>(entries.size());
    for (SpatialEntry<V> entry : entries) {
      features.add(featureOf.apply(entry));
    }
    return features;
  }

  SpatialResult<Feature> asLatest(String collection) {
    return new SpatialResult<>(entries(collection), matched, hasMore);
  }

  HistoryResult<Feature> asHistory(String collection) {
    return new HistoryResult<>(entries(collection), matched, hasMore, latestTime, keptSince);
  }

  private List<SpatialEntry<Feature>> entries(String collection) {
    return features.stream()
        .map(
            it ->
                new SpatialEntry<>(
                    collection, it.id(), it.shape(), it.time(), it, it.distanceMetres()))
        .toList();
  }

  static Feature feature(SpatialEntry<ObjectState> entry, OptionalDouble distanceMetres) {
    ObjectState state = entry.value();
    return new Feature(
        entry.id(),
        entry.time(),
        entry.shape(),
        state.ttlSeconds(),
        state.properties(),
        distanceMetres);
  }
}
