package dev.meander.bench.index;

import static dev.meander.bench.Report.Target.NONE;
import static dev.meander.bench.Report.Target.atLeast;
import static dev.meander.bench.index.Workload.load;
import static dev.meander.bench.index.Workload.longMoves;
import static dev.meander.bench.index.Workload.nearest;
import static dev.meander.bench.index.Workload.range;
import static dev.meander.bench.index.Workload.shortMoves;
import static dev.meander.bench.index.Workload.stab;

import dev.meander.bench.Report.Target;
import java.util.List;
import java.util.function.Supplier;

/** One figure of the benchmark: one of our trees against a field of peers, on one workload. */
public record Race(
    String key,
    Target target,
    Workload workload,
    Supplier<Fleet> fleet,
    Supplier<Contender> ours,
    Field field) {

  static final int MILLION = 1_000_000;

  private static final Supplier<Fleet> CLUSTERED = () -> Fleet.clustered(MILLION);
  private static final Supplier<Fleet> ONE_CITY = () -> Fleet.inOneCity(MILLION);
  private static final Supplier<Fleet> UNIFORM = () -> Fleet.uniform(MILLION);
  private static final Supplier<Fleet> LARGE = () -> Fleet.clustered(10 * MILLION);
  private static final Supplier<Fleet> FENCES = () -> Fleet.rectangles(100_000);
  private static final Workload RANGE_100 = range(100, 10_000);

  public static final List<Race> ALL =
      List.of(
          points("move", atLeast(3), shortMoves(), CLUSTERED),
          points("insert", atLeast(1), load(MILLION), CLUSTERED),
          points("range10", atLeast(2), range(10, 25_000), CLUSTERED),
          points("range100", atLeast(3), RANGE_100, CLUSTERED),
          points("range1000", atLeast(6), range(1000, 2000), CLUSTERED),
          points("nearest", atLeast(2), nearest(), CLUSTERED),
          new Race("stab", atLeast(3), stab(), FENCES, Ours::fences, Field.RECTANGLES),
          new Race("bulk", atLeast(2), load(MILLION), CLUSTERED, Ours::inBatches, Field.STATIC),
          new Race("packed_range100", atLeast(3), RANGE_100, CLUSTERED, Ours::packed, Field.STATIC),
          new Race(
              "city_packed_range100", atLeast(3), RANGE_100, ONE_CITY, Ours::packed, Field.STATIC),
          store("store_range100", RANGE_100),
          store("store_nearest", nearest()),
          duel("batch_move", shortMoves(), CLUSTERED, Ours::inBatches),
          duel("long_move", longMoves(), CLUSTERED, Ours::oneByOne),
          duel("aged_range100", RANGE_100.after(10 * MILLION), CLUSTERED, Ours::oneByOne),
          duel("uniform_move", shortMoves(), UNIFORM, Ours::oneByOne),
          duel("uniform_range100", RANGE_100, UNIFORM, Ours::oneByOne),
          duel("uniform_nearest", nearest(), UNIFORM, Ours::oneByOne),
          duel("10m_move", shortMoves(), LARGE, Ours::oneByOne),
          duel("10m_range100", RANGE_100, LARGE, Ours::oneByOne),
          duel("h2r_move", shortMoves(), CLUSTERED, Ours::h2r),
          duel("h2r_range100", RANGE_100, CLUSTERED, Ours::h2r));

  public static Race named(String key) {
    return ALL.stream().filter(race -> race.key.equals(key)).findFirst().orElseThrow();
  }

  /** One JVM can be lucky in what it compiles and where it lays things out. */
  int jvms() {
    return field.equals(Field.ALL_ROUNDER) ? 1 : 3;
  }

  /** Ours first, then the peers. */
  List<Supplier<Contender>> entrants(boolean survey) {
    return Field.join(List.of(ours), field.entrants(survey));
  }

  /** A figure without a target is taken against one peer, which keeps the whole run short. */
  private static Race duel(
      String key, Workload workload, Supplier<Fleet> fleet, Supplier<Contender> ours) {
    return new Race(key, NONE, workload, fleet, ours, Field.ALL_ROUNDER);
  }

  private static Race store(String key, Workload workload) {
    return new Race(key, NONE, workload, CLUSTERED, WholeAnswers::store, Field.WHOLE_ANSWERS);
  }

  private static Race points(String key, Target target, Workload workload, Supplier<Fleet> fleet) {
    return new Race(key, target, workload, fleet, Ours::oneByOne, Field.POINTS);
  }
}
