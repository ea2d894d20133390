package dev.meander.bench;

import dev.meander.bench.Report.Target;
import dev.meander.bench.server.Broker;
import dev.meander.bench.server.Delays;
import dev.meander.bench.server.Figures;
import dev.meander.bench.server.KeyValueApp;
import dev.meander.bench.server.MeanderApp;
import dev.meander.bench.server.StreamApp;
import dev.meander.bench.server.StreamRun;
import dev.meander.bench.server.Traffic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.streams.state.Stores;

/**
 * {@code bin/bench stream [ROUNDS [APP...]]}: the whole server against topologies that only get and
 * put, on one real broker and with the same client settings.
 */
public final class StreamBench {
  private static final int OBJECTS = 1_000_000;
  private static final int MOVES = 1_000_000;

  /** With less, the JIT compiler is still at work in the first round. */
  private static final int WARM_UP_DIVISOR = 2;

  private StreamBench() {}

  public static void main(String[] args) throws Exception {
    int rounds = args.length == 0 ? 5 : Integer.parseInt(args[0]);
    Map<String, Function<Broker, StreamApp>> apps = new LinkedHashMap<>();
    apps.put("memory", broker -> new KeyValueApp(broker, Stores.inMemoryKeyValueStore("s")));
    apps.put("live", broker -> new MeanderApp(broker, "0", List.of()));
    apps.put("full", broker -> new MeanderApp(broker, "24h", Traffic.fences(10_000)));
    apps.put("rocksdb", broker -> new KeyValueApp(broker, Stores.persistentKeyValueStore("s")));
    apps.put("crowded", broker -> new MeanderApp(broker, "24h", Traffic.fences(100_000)));
    if (args.length > 1) {
      apps.keySet().retainAll(List.of(args).subList(1, args.length));
    }
    Figures figures = new Figures();
    try (Broker broker = new Broker()) {
      Traffic warmUp = new Traffic(broker, OBJECTS / WARM_UP_DIVISOR, MOVES / WARM_UP_DIVISOR);
      for (var app : apps.entrySet()) {
        new StreamRun(broker, warmUp, new Figures()).measure(app.getKey(), app.getValue());
      }
      StreamRun run = new StreamRun(broker, new Traffic(broker, OBJECTS, MOVES), figures);
      for (int round = 0; round < rounds; round++) {
        for (var app : apps.entrySet()) {
          run.measure(app.getKey(), app.getValue());
        }
        // It has no target, and is not worth its time again.
        apps.remove("crowded");
      }
      if (args.length <= 1) {
        Delays.measure(broker, OBJECTS, figures);
        report(figures);
      }
    }
  }

  private static void report(Figures figures) throws Exception {
    Report report = new Report("stream");
    figures.ratio(report, "vs_memory", "live rate", "memory rate", Target.atLeast(1));
    figures.ratio(report, "vs_rocksdb", "live rate", "rocksdb rate", Target.atLeast(2));
    figures.ratio(report, "full_vs_memory", "full rate", "memory rate", Target.atLeast(0.6));
    figures.ratio(report, "fences_100k_vs_memory", "crowded rate", "memory rate", Target.NONE);
    figures.ratio(
        report, "restore", "live restore rate", "memory restore rate", Target.atLeast(1.3));
    String theirs = "the in-memory store takes " + Report.format(figures.median("memory bytes"));
    report.add("bytes_per_object", figures.median("live bytes"), Target.atMost(200), theirs);
    for (String delay : List.of("visible", "event")) {
      report.add(delay + "_p50_ms", figures.median(delay), "");
      report.add(delay + "_p99_ms", figures.percentile(delay, 99), "");
    }
    report.write();
  }
}
