package dev.meander.bench.paper;

import static dev.meander.bench.Report.format;

import dev.meander.bench.Report;
import dev.meander.bench.Report.Target;
import dev.meander.index.HilbertRTree;
import dev.meander.index.PackedHilbertRTree;
import dev.meander.index.PageProbe;
import dev.meander.index.Rect;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The experiments of Kamel and Faloutsos (1994, section 4), and their packing against lowx. */
public final class HilbertPaper {

  // A page of 1 KB holds this many entries of 20 bytes, or of 24 with the largest Hilbert value.
  private static final int CAPACITY = 50;
  private static final int BRANCH_CAPACITY = 42;

  private static final int QUERIES = 200;
  private static final double[] QUERY_AREAS = {0, 0.001, 0.01, 0.1, 0.3};

  // Published for Montgomery County, for s = 1 to 4.
  private static final double[] FILL = {65.5, 82.2, 89.1, 92.3};
  private static final double[] INSERT_COST = {3.23, 3.55, 4.09, 4.72};

  private HilbertPaper() {}

  public static void reproduce(DataFile roads, Report report) {
    for (int s = 1; s <= 4; s++) {
      Built built = build(roads, s);
      report.add(
          "fill_s" + s,
          fill(built.tree),
          Target.within(4, FILL[s - 1]),
          "in random order " + format(fill(build(roads.shuffled(), s).tree)));
      report.add("insert_s" + s, built.accessesPerInsert, "published " + INSERT_COST[s - 1]);
    }
    compare(roads, 3.55, report);
    compare(DataFile.synthetic("points", 75_000, 0, 0), 3.66, report);
    compare(DataFile.synthetic("rects", 0, 100_000, 1), 3.95, report);
    compare(DataFile.synthetic("mix", 50_000, 10_000, 0.029), 3.47, report);
    comparePacking(roads, report);
  }

  private static void compare(DataFile file, double publishedInsertCost, Report report) {
    Built built = build(file, 2);
    report.add(
        file.name() + "_insert", built.accessesPerInsert, "published " + publishedInsertCost);
    Pages ours = Pages.of(built.tree);
    Pages star = RStarTree.pages(file, CAPACITY);
    Pages quadratic = Pages.quadratic(file, CAPACITY);
    for (double area : QUERY_AREAS) {
      List<Rect> windows = squares(area);
      report.add(
          file.name() + "_reads_" + format(area),
          ours.readsPerQuery(windows),
          "R* %s, quadratic %s"
              .formatted(
                  format(star.readsPerQuery(windows)), format(quadratic.readsPerQuery(windows))));
    }
    report.add(
        file.name() + "_vs_rstar", bestSaving(ours, star), "% fewer at best; published up to 28");
    report.add(file.name() + "_vs_quadratic", bestSaving(ours, quadratic), "% fewer at best");
  }

  private static void comparePacking(DataFile file, Report report) {
    Pages ours = Pages.of(PackedHilbertRTree.pack(file.entries(), CAPACITY));
    Pages lowx = Pages.lowx(file, CAPACITY);
    for (double area : QUERY_AREAS) {
      report.add(
          "packed_reads_" + format(area),
          ours.readsPerQuery(squares(area)),
          "lowx " + format(lowx.readsPerQuery(squares(area))));
    }
    report.add("packed_vs_lowx", bestSaving(ours, lowx), "% fewer at best");
  }

  private static double bestSaving(Pages ours, Pages theirs) {
    return DoubleStream.of(QUERY_AREAS)
        .map(area -> ours.savingOver(theirs, squares(area)))
        .max()
        .orElseThrow();
  }

  private static List<Rect> squares(double area) {
    Random random = new Random(QUERIES);
    double side = Math.sqrt(area);
    return Stream.generate(() -> DataFile.anywhere(random, side, side)).limit(QUERIES).toList();
  }

  private static Built build(DataFile file, int splitOrder) {
    HilbertRTree tree =
        PageProbe.withoutSlack(
                HilbertRTree.builder(DataFile.UNIT_SQUARE)
                    .leafCapacity(CAPACITY)
                    .branchCapacity(BRANCH_CAPACITY)
                    .splitOrder(splitOrder))
            .build();
    double accesses = 0;
    for (Rect box : file.boxes()) {
      accesses += PageProbe.insert(tree, tree.size(), box);
    }
    return new Built(tree, accesses / tree.size());
  }

  /** The places in use, in per cent of those in all nodes. */
  private static double fill(HilbertRTree tree) {
    double[] usedAndTotal = new double[2];
    tree.visitNodes(
        DataFile.UNIT_SQUARE,
        (level, bounds, entries, capacity) -> {
          usedAndTotal[0] += entries;
          usedAndTotal[1] += capacity;
        });
    return 100 * usedAndTotal[0] / usedAndTotal[1];
  }

  private record Built(HilbertRTree tree, double accessesPerInsert) {}
}
