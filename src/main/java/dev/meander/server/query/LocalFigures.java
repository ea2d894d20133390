package dev.meander.server.query;

import dev.meander.geo.Box;
import dev.meander.server.config.HistorySettings;
import dev.meander.server.fences.FenceIndex;
import dev.meander.server.kafka.AcknowledgedOffsets;
import dev.meander.server.kafka.DiskSpace;
import dev.meander.server.kafka.GroupVersion;
import dev.meander.server.kafka.StoreNames;
import dev.meander.server.model.WebhookStatus;
import dev.meander.server.query.StatusQuestion.Instance;
import dev.meander.server.query.StatusQuestion.Partition;
import dev.meander.server.stream.ObjectMemory;
import dev.meander.server.stream.RestoreProgress;
import dev.meander.store.CollectionsQuery;
import dev.meander.store.DiskQuery;
import dev.meander.store.SummaryQuery;
import dev.meander.store.SummaryQuery.Summary;
import dev.meander.store.TreeQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.kafka.streams.query.Query;

/** Measures what this instance holds, for its peers, the status and the gauges. */
public final class LocalFigures {
  private static final Summary EMPTY = new Summary(0, 0);
  private static final DiskQuery.Usage NO_FILES = new DiskQuery.Usage(0, 0);

  private final LocalStores stores;
  private final FenceIndex fences;
  private final ObjectMemory memory;
  private final List<DiskSpace> disks;
  private final AcknowledgedOffsets acknowledged;
  private final RestoreProgress restores;
  private final HistorySettings kept;
  private final Supplier<List<WebhookStatus>> webhooks;

  public LocalFigures(
      LocalStores stores,
      FenceIndex fences,
      ObjectMemory memory,
      List<DiskSpace> disks,
      AcknowledgedOffsets acknowledged,
      RestoreProgress restores,
      HistorySettings kept,
      Supplier<List<WebhookStatus>> webhooks) {
    this.stores = stores;
    this.fences = fences;
    this.memory = memory;
    this.disks = disks;
    this.acknowledged = acknowledged;
    this.restores = restores;
    this.kept = kept;
    this.webhooks = webhooks;
  }

  /** The heap that counts for {@code objects.max.memory}. */
  public long liveBytes() {
    return fences.memoryBytes()
        + stores.survey(StoreNames.LIVE, SummaryQuery.ofStore()).values().stream()
            .mapToLong(Summary::memoryBytes)
            .sum();
  }

  /** What new objects may still take here. */
  public long freeBytes() {
    return memory.roomBeside(liveBytes());
  }

  /** What writes may still take on the fullest of this instance's disks. */
  public long freeDiskBytes() {
    return disks.stream().mapToLong(DiskSpace::roomForWrites).min().orElseThrow();
  }

  PulseQuestion.Pulse pulse(PartitionRequest wanted) {
    stores.ask(StoreNames.LIVE, SummaryQuery.ofStore(), wanted);
    return new PulseQuestion.Pulse(
        fences.barrierOffset(),
        freeBytes(),
        GroupVersion.OWN,
        freeDiskBytes(),
        acknowledged.ends());
  }

  /** By partition, of whatever is here. */
  public Map<Integer, DiskQuery.Usage> historyFiles() {
    return surveyHistory(DiskQuery.ofHistory());
  }

  private <R> Map<Integer, R> surveyHistory(Query<R> query) {
    return kept.enabled() ? stores.survey(StoreNames.HISTORY, query) : Map.of();
  }

  public Instance status() {
    Map<Integer, Summary> history = surveyHistory(SummaryQuery.ofStore());
    Map<Integer, DiskQuery.Usage> files = historyFiles();
    Map<Integer, DiskQuery.Usage> visits =
        kept.keepsVisits() ? stores.survey(StoreNames.VISITS, DiskQuery.ofHistory()) : Map.of();
    Set<Integer> standbys = stores.standbyPartitions();
    List<Partition> partitions = new ArrayList<>();
    new TreeMap<>(stores.survey(StoreNames.LIVE, SummaryQuery.ofStore()))
        .forEach(
            (number, live) -> {
              boolean active = stores.isRunning(number);
              String role = active ? "active" : standbys.contains(number) ? "standby" : "restoring";
              // Looking at a tree would build it, which a restore is better off without.
              List<TreeQuery.Level> trees = active ? leaves(number) : List.of();
              partitions.add(
                  describe(
                      number,
                      role,
                      live,
                      history.getOrDefault(number, EMPTY),
                      files.getOrDefault(number, NO_FILES),
                      visits.getOrDefault(number, NO_FILES),
                      trees));
            });
    return new Instance(
        stores.streamState(),
        fences.size(),
        restores.remaining(),
        restores.restored(),
        partitions,
        webhooks.get());
  }

  private List<TreeQuery.Level> leaves(int partition) {
    return stores.peek(CollectionsQuery.all(), partition).orElse(List.of()).stream()
        .flatMap(it -> stores.peek(TreeQuery.level(it.name(), 0, Box.WORLD), partition).stream())
        .toList();
  }

  private static Partition describe(
      int number,
      String role,
      Summary live,
      Summary history,
      DiskQuery.Usage files,
      DiskQuery.Usage visits,
      List<TreeQuery.Level> trees) {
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
        files.bytes(),
        (double) files.cutMillis() / 1000,
        visits.bytes(),
        trees.stream().mapToInt(TreeQuery.Level::height).max().orElse(0),
        leaves.size(),
        Math.rint(fill * 1000) / 1000);
  }
}
