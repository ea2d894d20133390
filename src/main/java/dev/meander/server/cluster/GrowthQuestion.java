package dev.meander.server.cluster;

import dev.meander.server.model.Feature;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.stream.Footprint;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** How much room some writes need. Each instance answers for the objects in its share. */
record GrowthQuestion(List<Write> writes) implements Question<GrowthQuestion.Growth> {
  /** An object, and the {@link Footprint} that it is to have. */
  record Write(ObjectKey key, long bytes) {
    Write {
      Objects.requireNonNull(key);
    }
  }

  record Growth(long bytes) {}

  GrowthQuestion {
    writes = List.copyOf(writes);
  }

  @Override
  public Growth answer(LocalStores stores, Share share) {
    return new Growth(writes.stream().mapToLong(write -> needed(write, stores, share)).sum());
  }

  private static long needed(Write write, LocalStores stores, Share share) {
    ObjectKey key = write.key();
    int owner = stores.wiring.partitioning().of(key.toBytes());
    if (!share.partitions().contains(owner)) {
      return 0;
    }
    List<Feature> found =
        new FindQuestion(key).answer(stores, new Share(Set.of(owner), false)).features();
    if (found.isEmpty()) {
      return write.bytes();
    }
    Feature current = found.get(0);
    return Footprint.growth(
        Footprint.of(key, current.shape(), current.properties()), write.bytes());
  }

  @Override
  public Class<Growth> answerType() {
    return Growth.class;
  }
}
