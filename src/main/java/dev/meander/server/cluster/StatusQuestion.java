package dev.meander.server.cluster;

import com.fasterxml.jackson.databind.PropertyNamingStrategies.SnakeCaseStrategy;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import dev.meander.geo.Box;
import dev.meander.server.stream.MeanderTopology;
import dev.meander.store.CollectionsQuery;
import dev.meander.store.SummaryQuery;
import dev.meander.store.SummaryQuery.Summary;
import dev.meander.store.TreeQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What an instance holds, whatever its share. The answer stands in {@code /status} as it is. */
record StatusQuestion() implements Question<StatusQuestion.Instance> {
  private static final Summary EMPTY = new Summary(0, 0);

  @JsonNaming(SnakeCaseStrategy.class)
  record Instance(String state, int fences, long restoreRemaining, List<Partition> partitions) {}

  /** The tree figures are over all the partition's collections; fill is that of the leaves. */
  @JsonNaming(SnakeCaseStrategy.class)
  record Partition(
      int partition,
      String role,
      long objects,
      long objectsBytes,
      long historyFixes,
      long historyBytes,
      int treeHeight,
      long treeLeaves,
      double treeFill) {}

  @Override
  public Instance answer(LocalStores stores, Share share) {
    Map<Integer, Summary> history =
        stores.wiring.settings().history().enabled()
            ? stores.survey(MeanderTopology.HISTORY_STORE, SummaryQuery.ofStore())
            : Map.of();
    Set<Integer> standbys = stores.standbyPartitions();
    List<Partition> partitions = new ArrayList<>();
    new TreeMap<>(stores.survey(MeanderTopology.LIVE_STORE, SummaryQuery.ofStore()))
        .forEach(
            (number, live) -> {
              boolean active = stores.wiring.running().run(number) != null;
              String role = active ? "active" : standbys.contains(number) ? "standby" : "restoring";
              // Looking at a tree would build it, which a restore is better off without.
              List<TreeQuery.Level> trees = active ? leaves(stores, number) : List.of();
              partitions.add(
                  describe(number, role, live, history.getOrDefault(number, EMPTY), trees));
            });
    return new Instance(
        stores.engine.streams().state().name().toLowerCase(Locale.ROOT),
        stores.wiring.fences().size(),
        stores.engine.restores().remaining(),
        partitions);
  }

  private static List<TreeQuery.Level> leaves(LocalStores stores, int partition) {
    return stores.peek(CollectionsQuery.all(), partition).orElse(List.of()).stream()
        .flatMap(it -> stores.peek(TreeQuery.level(it.name(), 0, Box.WORLD), partition).stream())
        .toList();
  }

  private static Partition describe(
      int number, String role, Summary live, Summary history, List<TreeQuery.Level> trees) {
    List<TreeQuery.Node> leaves = trees.stream().flatMap(tree -> tree.nodes().stream()).toList();
    double fill =
        leaves.stream()
            .mapToDouble(leaf -> (double) leaf.entries() / leaf.capacity())
            .average()
            .orElse(0);
    return new Partition(
        number,
        role,
        live.entries(),
        live.memoryBytes(),
        history.entries(),
        history.memoryBytes(),
        trees.stream().mapToInt(TreeQuery.Level::height).max().orElse(0),
        leaves.size(),
        Math.rint(fill * 1000) / 1000);
  }

  @Override
  public Class<Instance> answerType() {
    return Instance.class;
  }
}
