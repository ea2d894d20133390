package dev.meander.bench;

import dev.meander.bench.Report.Target;
import dev.meander.bench.server.Broker;
import dev.meander.bench.server.Delays;
import dev.meander.bench.server.Figures;
import dev.meander.bench.server.KeyValueApp;
import dev.meander.bench.server.KeyValueApp.Tuning;
import dev.meander.bench.server.MeanderApp;
import dev.meander.bench.server.StreamApp;
import dev.meander.bench.server.StreamRun;
import dev.meander.bench.server.Traffic;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.Stores;

/**
 * {@code bin/bench stream [ROUNDS [million] [fleet] [delays]]}: the whole server against topologies
 * that only get and put, on one real broker.
 */
public final class StreamBench {
  private static final int OBJECTS = 1_000_000;
  private static final int UPDATES = 2_000_000;
  private static final int FENCES = 10_000;

  /** With less, the JIT compiler is still at work in the first round. */
  private static final int WARM_UP_DIVISOR = 2;

  private final Broker broker;
  private final int rounds;
  private final Report report = new Report("stream");

  private StreamBench(Broker broker, int rounds) {
    this.broker = broker;
    this.rounds = rounds;
  }

  public static void main(String[] args) throws Exception {
    List<String> parts =
        args.length < 2
            ? List.of("million", "fleet", "delays")
            : List.of(args).subList(1, args.length);
    try (Broker broker = new Broker()) {
      StreamBench bench = new StreamBench(broker, args.length == 0 ? 5 : Integer.parseInt(args[0]));
      for (String part : parts) {
        switch (part) {
          case "million" -> bench.raceMillion();
          case "fleet" -> bench.raceFleet();
          case "delays" -> bench.timeDelays();
          default -> throw new IllegalArgumentException("the parts are million, fleet and delays");
        }
      }
      bench.report.write();
    }
  }

  private void raceMillion() throws Exception {
    int few = OBJECTS / WARM_UP_DIVISOR;
    Traffic warmUp = new Traffic(broker, few, UPDATES / WARM_UP_DIVISOR - few);
    Map<String, Function<Broker, StreamApp>> apps = new LinkedHashMap<>();
    apps.put("memory", fastest(Stores.inMemoryKeyValueStore("s"), warmUp));
    apps.put("rocksdb", fastest(Stores.persistentKeyValueStore("s"), warmUp));
    apps.put("live", it -> new MeanderApp(it, "0", List.of()));
    apps.put("full", it -> new MeanderApp(it, "24h", Traffic.fences(FENCES)));
    Traffic traffic = new Traffic(broker, OBJECTS, UPDATES - OBJECTS);
    Figures figures = race(apps, warmUp, traffic);
    // It has no target, and is not worth its time more than once.
    new StreamRun(broker, traffic, figures)
        .measure("crowded", it -> new MeanderApp(it, "24h", Traffic.fences(10 * FENCES)));

    figures.ratio(report, "full_vs_memory", "full rate", "memory rate", Target.atLeast(1));
    figures.ratio(report, "full_vs_rocksdb", "full rate", "rocksdb rate", Target.NONE);
    figures.ratio(report, "fences_100k_vs_memory", "crowded rate", "memory rate", Target.NONE);
    figures.ratio(report, "vs_memory", "live rate", "memory rate", Target.atLeast(1));
    figures.ratio(report, "vs_rocksdb", "live rate", "rocksdb rate", Target.atLeast(2));
    figures.ratio(
        report, "restore", "live restore rate", "memory restore rate", Target.atLeast(1.3));
    String theirs = "the in-memory store takes " + Report.format(figures.median("memory bytes"));
    report.add("bytes_per_object", figures.median("live bytes"), Target.atMost(200), theirs);
    report.add("full_bytes_per_object", figures.median("full bytes"), "with history");
  }

  private void raceFleet() throws Exception {
    Traffic warmUp = Traffic.ofFleet(broker, UPDATES / WARM_UP_DIVISOR);
    Map<String, Function<Broker, StreamApp>> apps = new LinkedHashMap<>();
    apps.put("memory", fastest(Stores.inMemoryKeyValueStore("s"), warmUp));
    apps.put("fleet", it -> new MeanderApp(it, "24h", Traffic.fences(FENCES)));
    race(apps, warmUp, Traffic.ofFleet(broker, UPDATES))
        .ratio(report, "fleet_vs_memory", "fleet rate", "memory rate", Target.atLeast(1.3));
  }

  /** The peer under whichever tuning suits it best. Trying them all also warms it up. */
  private Function<Broker, StreamApp> fastest(KeyValueBytesStoreSupplier store, Traffic trial)
      throws Exception {
    new StreamRun(broker, trial, new Figures())
        .measureRate("warm-up", it -> new KeyValueApp(it, store, Tuning.ALL.get(0)));
    Figures figures = new Figures();
    for (Tuning tuning : Tuning.ALL) {
      new StreamRun(broker, trial, figures)
          .measureRate(tuning.toString(), it -> new KeyValueApp(it, store, tuning));
    }
    Tuning best =
        Collections.max(Tuning.ALL, Comparator.comparing(it -> figures.median(it + " rate")));
    System.out.println("The " + store.metricsScope() + " store runs " + best);
    return it -> new KeyValueApp(it, store, best);
  }

  private Figures race(
      Map<String, Function<Broker, StreamApp>> apps, Traffic warmUp, Traffic traffic)
      throws Exception {
    for (var app : apps.entrySet()) {
      new StreamRun(broker, warmUp, new Figures()).measure(app.getKey(), app.getValue());
    }
    Figures figures = new Figures();
    for (int round = 0; round < rounds; round++) {
      for (var app : apps.entrySet()) {
        new StreamRun(broker, traffic, figures).measure(app.getKey(), app.getValue());
      }
    }
    return figures;
  }

  private void timeDelays() {
    Figures figures = new Figures();
    Delays.measure(broker, OBJECTS, figures);
    for (String delay : List.of("visible", "event")) {
      report.add(delay + "_p50_ms", figures.median(delay), "");
      report.add(delay + "_p99_ms", figures.percentile(delay, 99), "");
    }
  }
}
