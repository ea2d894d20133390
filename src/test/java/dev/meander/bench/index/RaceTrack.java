package dev.meander.bench.index;

import dev.meander.bench.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs a {@link Race} under JMH, in a JVM of its own. The contenders take turns, one iteration
 * each, so that a noisy minute hits all alike. Each round has fresh input, the same for all, and
 * fails unless their answers agree.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
// The heap never shrinks, or whoever ran after a collection would be timed growing it again.
@Fork(
    value = 1,
    jvmArgs = {
      "-Xms1g",
      "-Xmx8g",
      "-XX:+UseG1GC",
      "-XX:+AlwaysPreTouch",
      "-XX:MaxHeapFreeRatio=100"
    })
public class RaceTrack {

  @Param("move")
  public String key;

  @Param("false")
  public boolean survey;

  private Race race;
  private final List<Contender> contenders = new ArrayList<>();
  private Supplier<Workload.Round> rounds;
  private Workload.Round round;
  private int turn;
  private LongSupplier checksum;
  private long ourChecksum;

  /** What one JVM measured. */
  private record Heat(double ourNanos, double peersNanos, String fastestPeer) {
    double ratio() {
      return peersNanos / ourNanos;
    }
  }

  /** Reports the fastest peer's median time over ours, from the JVM in which that is the median. */
  public static void run(Race race, boolean survey, Report report) throws RunnerException {
    List<Heat> heats = new ArrayList<>();
    for (int i = 0; i < (survey ? 1 : race.jvms()); i++) {
      heats.add(runHeat(race, survey));
    }
    heats.sort(Comparator.comparingDouble(Heat::ratio));
    Heat median = heats.get(heats.size() / 2);
    String note =
        "%s to %s; %s ns against %s ns (%s)"
            .formatted(
                Report.format(heats.get(0).ratio()),
                Report.format(heats.get(heats.size() - 1).ratio()),
                Report.format(median.ourNanos),
                Report.format(median.peersNanos),
                median.fastestPeer);
    report.add(race.key(), median.ratio(), race.target(), note);
  }

  private static Heat runHeat(Race race, boolean survey) throws RunnerException {
    List<String> names = race.entrants(survey).stream().map(each -> each.get().name()).toList();
    double[] nanos = medianNanos(race, survey, names.size());
    int fastest = 1;
    for (int i = 0; i < nanos.length; i++) {
      fastest = i > 0 && nanos[i] < nanos[fastest] ? i : fastest;
      if (survey) {
        System.out.printf("  %-26s %9s ns%n", names.get(i), Report.format(nanos[i]));
      }
    }
    return new Heat(nanos[0], nanos[fastest], names.get(fastest));
  }

  private static double[] medianNanos(Race race, boolean survey, int contenders)
      throws RunnerException {
    boolean longRounds = race.workload().startsEmpty();
    int warmUps = longRounds ? 2 : 4;
    int measured = longRounds ? 7 : 11;
    Options options =
        new OptionsBuilder()
            .include(RaceTrack.class.getName())
            .param("key", race.key())
            .param("survey", String.valueOf(survey))
            .warmupIterations(warmUps * contenders)
            .measurementIterations(measured * contenders)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    double[] turns =
        new Runner(options)
            .runSingle().getBenchmarkResults().iterator().next().getIterationResults().stream()
                .mapToDouble(turn -> turn.getPrimaryResult().getScore())
                .toArray();
    return IntStream.range(0, contenders)
        .mapToDouble(
            contender ->
                IntStream.range(0, measured)
                        .mapToDouble(round -> turns[round * contenders + contender])
                        .sorted()
                        .toArray()[measured / 2]
                    / race.workload().operations())
        .toArray();
  }

  @Setup(Level.Trial)
  public void loadContenders() {
    race = Race.named(key);
    Fleet fleet = race.fleet().get();
    race.entrants(survey).forEach(entrant -> contenders.add(entrant.get()));
    if (!race.workload().startsEmpty()) {
      contenders.forEach(contender -> contender.load(fleet.boxes));
    }
    rounds = race.workload().rounds().apply(fleet, contenders);
    System.gc();
  }

  @Setup(Level.Iteration)
  public void prepareTurn() {
    if (turn == 0) {
      round = rounds.get();
    }
  }

  @Benchmark
  public void takeTurn() {
    checksum = round.apply(contenders.get(turn));
  }

  @TearDown(Level.Iteration)
  public void compareAnswers() {
    long answer = checksum.getAsLong();
    if (turn == 0) {
      ourChecksum = answer;
    } else if (answer != ourChecksum) {
      throw new IllegalStateException(
          "%s: %s answers %d, and we answer %d"
              .formatted(key, contenders.get(turn).name(), answer, ourChecksum));
    }
    if (race.workload().startsEmpty()) {
      // Nobody pays for collecting another's tree.
      contenders.set(turn, race.entrants(survey).get(turn).get());
      checksum = null;
      System.gc();
    }
    turn = (turn + 1) % contenders.size();
  }
}
