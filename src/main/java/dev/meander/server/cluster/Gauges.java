package dev.meander.server.cluster;

import dev.meander.server.cluster.StatusQuestion.Partition;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** Publishes this instance's own figures, over its active partitions, as gauges. */
public final class Gauges {
  /** The gauges of one scrape share one look at the trees. */
  private static final long FRESH_NANOS = Duration.ofMillis(250).toNanos();

  private final LocalStores stores;
  private final MeterRegistry registry;
  private final long startedAt;
  private List<Partition> active = List.of();
  private long takenAt = System.nanoTime() - FRESH_NANOS;

  private Gauges(LocalStores stores, MeterRegistry registry) {
    this.stores = stores;
    this.registry = registry;
    this.startedAt = stores.wiring.clock().millis();
  }

  public static void register(LocalStores stores, InputProgress progress, MeterRegistry registry) {
    Gauges gauges = new Gauges(stores, registry);
    gauges.sum("partitions.active", "Partitions that this instance serves", partition -> 1);
    gauges.sum("objects", "Objects in the trees", Partition::objects);
    gauges.sum("history.fixes", "Fixes in history", Partition::historyFixes);
    gauges.sum("history.bytes", "Estimated heap of history", Partition::historyBytes);
    gauges.sum("tree.leaves", "Leaves of the trees", Partition::treeLeaves);
    gauges.add("tree.height", "Levels of the tallest tree", gauges::height);
    gauges.add("tree.fill", "How full the leaves are, from 0 to 1", gauges::fill);
    gauges.add(
        "objects.bytes", "Estimated heap that counts for objects.max.memory", stores::liveBytes);
    gauges.add("fences", "Fences", stores.wiring.fences()::size);
    gauges.add(
        "restore.remaining", "Changelog offsets to read", stores.engine.restores()::remaining);
    gauges.add(
        "lag",
        "Input offsets that the application has not committed",
        () -> progress.lag().values().stream().mapToLong(Long::longValue).sum());
    gauges.add("expiry.delay.seconds", "How far expiry is behind the clock", gauges::expiryDelay);
  }

  /** Counted from the start until the input has been caught up with once. */
  private double expiryDelay() {
    long asOf = Math.max(startedAt, stores.wiring.surroundings().caughtUpAsOf());
    return (stores.wiring.clock().millis() - asOf) / 1000.0;
  }

  private int height() {
    return active().stream().mapToInt(Partition::treeHeight).max().orElse(0);
  }

  private double fill() {
    return active().stream()
        .filter(partition -> partition.treeLeaves() > 0)
        .mapToDouble(Partition::treeFill)
        .average()
        .orElse(0);
  }

  private void sum(String name, String description, ToDoubleFunction<Partition> figure) {
    add(name, description, () -> active().stream().mapToDouble(figure).sum());
  }

  private void add(String name, String description, Supplier<Number> value) {
    Gauge.builder("meander." + name, value).description(description).register(registry);
  }

  private synchronized List<Partition> active() {
    if (System.nanoTime() - takenAt >= FRESH_NANOS) {
      active =
          new StatusQuestion()
              .answer(stores, new Share(Set.of(), false)).partitions().stream()
                  .filter(partition -> partition.role().equals("active"))
                  .toList();
      takenAt = System.nanoTime();
    }
    return active;
  }
}
