package dev.meander.bench;

import dev.meander.bench.Report.Target;
import dev.meander.bench.server.BoxServer;
import dev.meander.bench.server.Boxes;
import dev.meander.bench.server.Broker;
import dev.meander.bench.server.Figures;
import dev.meander.bench.server.MeanderBoxes;
import dev.meander.bench.server.NearestFree;
import dev.meander.bench.server.NearestFree.Column;
import dev.meander.bench.server.PostgisBoxes;
import dev.meander.bench.server.RedisBoxes;
import dev.meander.bench.server.WriteRace;
import java.util.List;

/**
 * {@code bin/bench http [ROUNDS [boxes|filtered|writes]]}: box queries against Redis and PostGIS,
 * and the nearest through a filter and batches of writes against PostGIS. It needs redis-server,
 * PostgreSQL with PostGIS, and wrk.
 */
public final class HttpBench {
  private static final int LATENCY_SECONDS = 15;
  private static final int ROUND_SECONDS = 6;
  private static final int WARM_UP_ROUNDS_OF_WRITES = 8;

  private HttpBench() {}

  public static void main(String[] args) throws Exception {
    int rounds = args.length == 0 ? 5 : Integer.parseInt(args[0]);
    List<String> parts =
        args.length < 2 ? List.of("boxes", "filtered", "writes") : List.of(args[1]);
    Boxes boxes = new Boxes();
    Report report = new Report("http");
    for (String part : parts) {
      switch (part) {
        case "boxes" -> raceBoxes(boxes, rounds, report);
        case "filtered" -> raceFiltered(boxes, rounds, report);
        case "writes" -> raceWrites(rounds, report);
        default -> throw new IllegalArgumentException("the parts are boxes, filtered and writes");
      }
    }
    report.write();
  }

  private static void raceWrites(int rounds, Report report) throws Exception {
    Figures figures = new Figures();
    try (WriteRace race = new WriteRace()) {
      for (int round = 0; round < WARM_UP_ROUNDS_OF_WRITES; round++) {
        figures.add("warm-up", race.meanderPerSecond());
      }
      race.postgisPerSecond();
      for (int round = 0; round < rounds; round++) {
        figures.add("meander", race.meanderPerSecond());
        figures.add("postgis", race.postgisPerSecond());
      }
    }
    figures.ratio(report, "write_vs_postgis", "meander", "postgis", Target.atLeast(3));
  }

  private static void raceFiltered(Boxes boxes, int rounds, Report report) throws Exception {
    Figures figures = new Figures();
    try (Broker broker = new Broker();
        NearestFree race = new NearestFree(broker, boxes)) {
      race.check();
      race.warmUp();
      for (Column column : Column.values()) {
        race.postgisPerSecond(column, ROUND_SECONDS);
      }
      for (int round = 0; round < rounds; round++) {
        figures.add("meander", race.meanderPerSecond(ROUND_SECONDS));
        for (Column column : Column.values()) {
          figures.add(column.name(), race.postgisPerSecond(column, ROUND_SECONDS));
        }
      }
    }
    figures.ratio(report, "filtered_vs_postgis", "meander", "GEOMETRY", Target.atLeast(1.5));
    figures.ratio(report, "filtered_vs_geography", "meander", "GEOGRAPHY", Target.NONE);
  }

  private static void raceBoxes(Boxes boxes, int rounds, Report report) throws Exception {
    Figures figures = new Figures();
    try (Broker broker = new Broker();
        MeanderBoxes ours = new MeanderBoxes(broker, boxes);
        BoxServer redis = new RedisBoxes(broker.folder(), boxes);
        BoxServer postgis = new PostgisBoxes(boxes)) {
      List<BoxServer> servers = List.of(ours, redis, postgis);
      ours.warmUp();
      for (BoxServer server : servers) {
        boxes.check(server);
        server.queriesPerSecond(ROUND_SECONDS);
      }
      for (int round = 0; round < rounds; round++) {
        for (BoxServer server : servers) {
          figures.add(server.name(), server.queriesPerSecond(ROUND_SECONDS));
        }
      }
      figures.ratio(report, "vs_redis", "meander", "redis", Target.atLeast(2));
      figures.ratio(report, "vs_postgis", "meander", "postgis", Target.atLeast(1.5));
      report.add("hits", boxes.meanHits(), "per box, on average");
      report.add("p99_ms", ours.p99Millis(LATENCY_SECONDS), "with no updates");
      report.add(
          "p99_ms_updating", ours.p99MillisWhileUpdating(LATENCY_SECONDS), "10,000 updates/s");
      figures.add("empty", ours.emptyRequestsPerSecond(LATENCY_SECONDS));
      figures.ratio(report, "empty_vs_postgis", "empty", "postgis", Target.NONE);
    }
  }
}
