package dev.meander.bench.server;

import dev.meander.bench.Report;
import dev.meander.geo.Shape;
import dev.meander.server.Api;
import dev.meander.server.Instances;
import dev.meander.server.format.Json;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.Update;
import dev.meander.server.webhooks.Receiver;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The runs of {@code bin/bench events}, each on a whole server of its own. */
public record FenceRuns(Broker broker) {
  private static final int STOPS = 1000;
  private static final int VANS = 2000;
  private static final int RECEIVER_MILLIS = 20;
  private static final long START = Instant.parse("2024-05-01T00:00:00Z").toEpochMilli();

  /** So that 500 calls take 30 days. */
  private static final long BETWEEN_CALLS_MILLIS = 5_184_000;

  /** From the first write until the receiver has the last event, with no warm-up. */
  public double deliveriesPerSecond() {
    int calls = 15;
    int events = VANS * (2 * calls - 1);
    try (Receiver receiver =
        new Receiver(
            (attempt, reply) -> {
              Thread.sleep(RECEIVER_MILLIS);
              return 204;
            })) {
      MeanderApp app = serveStops(receiver.addTo(Map.of(), "bench"));
      long start = System.nanoTime();
      drive(app, calls);
      receiver.awaitEvents(events);
      double rate = events * 1e9 / (System.nanoTime() - start);
      app.stop();
      return rate;
    }
  }

  public void timeVisits(Report report) {
    int calls = 500;
    MeanderApp app = serveStops(Map.of());
    drive(app, calls);
    Api api = new Api(app.server.url());
    int visits = api.get("/visits?limit=1").get("numberMatched").asInt();
    if (visits != VANS * calls) {
      throw new AssertionError("there are " + visits + " visits");
    }
    Random random = new Random(2);
    Map<String, Supplier<String>> queries = new LinkedHashMap<>();
    queries.put("object", () -> "id=" + random.nextInt(VANS));
    queries.put("fence", () -> "sortby=-entered&fence=stop" + random.nextInt(STOPS));
    queries.put(
        "hour",
        () -> {
          long from = START + random.nextLong(calls * BETWEEN_CALLS_MILLIS);
          return "datetime=" + from + "/" + (from + 3_600_000);
        });
    Figures times = new Figures();
    queries.forEach(
        (name, query) -> {
          for (int i = 0; i < 400; i++) {
            long start = System.nanoTime();
            api.get("/visits?limit=100&" + query.get());
            times.addQuietly(name, (System.nanoTime() - start) / 1e6);
          }
          report.add("visits_" + name + "_ms", times.median(name), "");
        });
    long start = System.nanoTime();
    long rows = api.send("GET", "/visits?limit=all&f=csv", null).body().lines().count() - 1;
    report.add(
        "visits_export_per_second", rows * 1e9 / (System.nanoTime() - start), rows + " rows");
    report.add("bytes_per_visit", Instances.metric(api, "meander_visits_disk_bytes") / visits, "");
    app.stop();
  }

  private MeanderApp serveStops(Map<String, String> settings) {
    List<Update> stops =
        IntStream.range(0, STOPS)
            .mapToObj(
                i ->
                    Traffic.upsert(
                        ObjectKey.FENCES,
                        "stop" + i,
                        0,
                        Shape.circle(Shape.point(i / 100.0, 0), 100)))
            .toList();
    MeanderApp app = new MeanderApp(broker, settings, stops);
    app.start();
    app.awaitReady();
    return app;
  }

  /** Each van goes from stop to stop at random, so nearly every visit is of a new pair. */
  private static void drive(MeanderApp app, int calls) {
    Random random = new Random(1);
    int[] stops = new int[VANS];
    for (int call = 0; call < calls; call++) {
      Update[] fixes = new Update[VANS];
      for (int van = 0; van < VANS; van++) {
        stops[van] = (stops[van] + 1 + random.nextInt(STOPS - 1)) % STOPS;
        long time = START + call * BETWEEN_CALLS_MILLIS + random.nextLong(BETWEEN_CALLS_MILLIS);
        fixes[van] = Traffic.upsert("vans", "" + van, time, Shape.point(stops[van] / 100.0, 0));
      }
      app.server.writer().write(List.of(fixes));
    }
    Instances.awaitApplied(new Api(app.server.url()));
  }

  /** The conditions hold for every fix, so all three raise the same events. */
  public Figures raceRules() throws Exception {
    var properties = Json.properties("{\"speed\":70,\"accuracy\":5,\"customer\":\"acme\"}");
    Traffic traffic = new Traffic(broker, 200_000, 600_000, object -> properties);
    List<Update> plain = Traffic.fences(100_000);
    List<Update> conditional = plain.stream().map(FenceRuns::withConditions).toList();
    Figures figures = new Figures();
    for (int round = 0; round < 4; round++) {
      StreamRun run = new StreamRun(broker, traffic, round == 0 ? new Figures() : figures);
      run.measure("conditions", it -> new MeanderApp(it, Map.of(), conditional));
      run.measure("plain", it -> new MeanderApp(it, Map.of(), plain));
      if (round > 0) {
        run.measure("no visits", it -> new MeanderApp(it, Map.of("visits.retention", "0"), plain));
      }
    }
    return figures;
  }

  private static Update withConditions(Update fence) {
    String rules =
        "{\"only_if\":\"speed > 50 AND customer IN ('%s', 'acme')\",\"ignore_if\":\"accuracy > 100\"}";
    return new Update.Upsert(
        fence.key(),
        fence.time(),
        ((Update.Upsert) fence).shape(),
        OptionalLong.empty(),
        Json.properties(rules.formatted(fence.key().id())));
  }
}
