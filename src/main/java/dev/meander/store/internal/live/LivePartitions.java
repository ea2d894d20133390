package dev.meander.store.internal.live;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** One collection in several partitions, each of which is read under its own lock, in turn. */
record LivePartitions(String collection, List<LivePartition> all) {
  <T> List<T> read(Function<LiveCollection, T> reader, T ifAbsent) {
    List<T> found = new ArrayList<>(all.size());
    for (LivePartition partition : all) {
      found.add(partition.read(collection, reader, ifAbsent));
    }
    return found;
  }

  Candidates gather(Function<LiveCollection, Candidates> gatherer) {
    return Candidates.concat(read(gatherer, Candidates.NONE));
  }
}
