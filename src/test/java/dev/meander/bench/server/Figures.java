package dev.meander.bench.server;

import dev.meander.bench.Report;
import dev.meander.bench.Report.Target;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Samples by name. */
public final class Figures {
  private final Map<String, List<Double>> samples = new HashMap<>();

  public static long usedHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  /** Also shows the sample, since these benchmarks take minutes. */
  public void add(String name, double value) {
    System.err.println("  " + name + " " + Report.format(value));
    addQuietly(name, value);
  }

  public void addQuietly(String name, double value) {
    samples.computeIfAbsent(name, key -> new ArrayList<>()).add(value);
  }

  public double median(String name) {
    return percentile(name, 50);
  }

  public double percentile(String name, int percent) {
    List<Double> sorted = samples.get(name).stream().sorted().toList();
    return sorted.get(Math.min(sorted.size() - 1, sorted.size() * percent / 100));
  }

  /** Reports the ratio of two rates' medians. */
  public void ratio(Report report, String key, String ours, String theirs, Target target) {
    List<Double> ourRates = samples.get(ours);
    DoubleSummaryStatistics rounds =
        IntStream.range(0, Math.min(ourRates.size(), samples.get(theirs).size()))
            .mapToDouble(round -> ourRates.get(round) / samples.get(theirs).get(round))
            .summaryStatistics();
    String note =
        "%s against %s /s; round by round %s to %s"
            .formatted(
                Report.format(median(ours)),
                Report.format(median(theirs)),
                Report.format(rounds.getMin()),
                Report.format(rounds.getMax()));
    report.add(key, median(ours) / median(theirs), target, note);
  }
}
