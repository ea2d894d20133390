package dev.meander.server.cluster;

import dev.meander.server.model.Feature;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.stream.MeanderTopology;
import dev.meander.server.stream.ObjectState;
import dev.meander.store.SpatialQuery;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;

/** One object's latest state. */
record FindQuestion(ObjectKey key) implements Question<Matches> {
  FindQuestion {
    Objects.requireNonNull(key);
  }

  @Override
  public Matches answer(LocalStores stores, Share share) {
    SpatialQuery<ObjectState> query = SpatialQuery.byId(key.collection(), key.id());
    List<Feature> found =
        stores.ask(MeanderTopology.LIVE_STORE, query, share).values().stream()
            .flatMap(result -> result.entries().stream())
            .map(entry -> Matches.feature(entry, OptionalDouble.empty()))
            .toList();
    return Matches.ofLatest(found, found.size(), false);
  }

  @Override
  public Class<Matches> answerType() {
    return Matches.class;
  }
}
