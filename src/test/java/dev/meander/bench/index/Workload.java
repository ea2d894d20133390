package dev.meander.bench.index;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/**
 * What contenders are timed on.
 *
 * @param operations how many a round has
 * @param startsEmpty whether a round is the loading itself
 * @param rounds given the fleet and the loaded contenders, makes a new round whenever asked
 */
record Workload(
    int operations,
    boolean startsEmpty,
    BiFunction<Fleet, List<Contender>, Supplier<Round>> rounds) {

  private static final int MOVES = 100_000;
  private static final int CHECKS = 500;

  /** Work that is timed. What it returns is not, and gives a checksum that all must agree on. */
  interface Round extends Function<Contender, LongSupplier> {}

  static Workload load(int size) {
    return new Workload(
        size,
        true,
        (fleet, contenders) -> {
          double side = fleet.sideFor(100);
          return () -> {
            double[] windows = fleet.windows(CHECKS, side);
            return contender -> {
              contender.load(fleet.boxes);
              return () -> contender.search(windows);
            };
          };
        });
  }

  static Workload shortMoves() {
    return moves(fleet -> fleet.shortMoves(MOVES));
  }

  static Workload longMoves() {
    return moves(fleet -> fleet.longMoves(MOVES));
  }

  static Workload range(int hits, int queries) {
    return new Workload(
        queries,
        false,
        (fleet, contenders) -> {
          double side = fleet.sideFor(hits);
          return () -> {
            double[] windows = fleet.windows(queries, side);
            return answering(contender -> contender.search(windows));
          };
        });
  }

  static Workload stab() {
    return atPoints(50_000, Contender::search);
  }

  static Workload nearest() {
    return atPoints(15_000, (contender, points) -> ((Contender.Nearest) contender).nearest(points));
  }

  /** The same, once every contender has made this many short moves. */
  Workload after(int moves) {
    return new Workload(
        operations,
        false,
        (fleet, contenders) -> {
          for (int done = 0; done < moves; done += MOVES) {
            double[] batch = fleet.shortMoves(MOVES);
            contenders.forEach(contender -> ((Contender.Dynamic) contender).move(batch));
          }
          return rounds.apply(fleet, contenders);
        });
  }

  private static Workload moves(Function<Fleet, double[]> nextMoves) {
    return new Workload(
        MOVES,
        false,
        (fleet, contenders) -> {
          double side = fleet.sideFor(100);
          return () -> {
            double[] moves = nextMoves.apply(fleet);
            double[] windows = fleet.windows(CHECKS, side);
            return contender -> {
              ((Contender.Dynamic) contender).move(moves);
              return () -> contender.search(windows);
            };
          };
        });
  }

  private static Workload atPoints(int queries, BiFunction<Contender, double[], Long> query) {
    return new Workload(
        queries,
        false,
        (fleet, contenders) ->
            () -> {
              double[] points = fleet.points(queries);
              return answering(contender -> query.apply(contender, points));
            });
  }

  private static Round answering(ToLongFunction<Contender> queries) {
    return contender -> {
      long checksum = queries.applyAsLong(contender);
      return () -> checksum;
    };
  }
}
