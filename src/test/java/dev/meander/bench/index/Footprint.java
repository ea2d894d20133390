package dev.meander.bench.index;

import dev.meander.bench.Report;
import dev.meander.bench.Report.Target;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.function.Supplier;

/** The heap that a million clustered points take, weighed between full collections. */
public final class Footprint {

  public static final String KEY = "bytes_per_point";

  /** A peer's boxed id, which is not counted against it. Our handles are counted. */
  private static final int ID_BYTES = 16;

  private Footprint() {}

  public static void measure(Report report) {
    double[] points = Fleet.clustered(Race.MILLION).boxes;
    double leanest =
        Field.POINTS.favourites().stream()
                .mapToDouble(peer -> bytesPerPoint(peer, points))
                .min()
                .orElseThrow()
            - ID_BYTES;
    report.add(
        KEY,
        bytesPerPoint(Ours::oneByOne, points),
        Target.atMost(48),
        "the leanest quadtree takes " + Report.format(leanest));
    report.add("packed_" + KEY, bytesPerPoint(Ours::packed, points), "");
  }

  private static double bytesPerPoint(Supplier<Contender> entrant, double[] points) {
    long before = usedHeap();
    Contender contender = entrant.get();
    contender.load(points);
    long after = usedHeap();
    Reference.reachabilityFence(contender);
    return (after - before) / (points.length / 4.0);
  }

  private static long usedHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
