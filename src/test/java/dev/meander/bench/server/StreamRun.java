package dev.meander.bench.server;

import dev.meander.geo.Shape;
import dev.meander.server.kafka.ClientSettings;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.awaitility.Awaitility;

/** Times one application from a full input topic to its last commit, and then its restore. */
public record StreamRun(Broker broker, Traffic traffic, Figures figures) {

  public void measure(String name, Function<Broker, StreamApp> create) throws Exception {
    StreamApp app = measureRate(name, create);
    if (app.timesRestore()) {
      // From the changelog alone, as the peer has to.
      Utils.delete(new ClientSettings(app.settings()).stateRoot().toFile());
      Figures.usedHeap();
      app.start();
      long start = System.nanoTime();
      app.awaitReady();
      figures.add(name + " restore rate", perSecond(start));
      check(app);
      app.stop();
    }
  }

  /** Returns the application, stopped. */
  public StreamApp measureRate(String name, Function<Broker, StreamApp> create) throws Exception {
    StreamApp app = create.apply(broker);
    KafkaStreams streams = app.start();
    app.awaitReady();
    streams.pause();
    long target = committed(app) + traffic.size();
    traffic.send(app.settings(), traffic.size());
    long emptyHeap = Figures.usedHeap();

    long start = System.nanoTime();
    streams.resume();
    await(() -> committed(app) >= target);
    figures.add(name + " rate", perSecond(start));
    figures.add(name + " bytes", (Figures.usedHeap() - emptyHeap) / (double) traffic.objects);
    check(app);
    app.stop();
    return app;
  }

  static void await(Callable<Boolean> condition) {
    Awaitility.await()
        .atMost(Duration.ofMinutes(5))
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(50))
        .until(condition);
  }

  private double perSecond(long start) {
    return traffic.size() * 1e9 / (System.nanoTime() - start);
  }

  private long committed(StreamApp app) throws Exception {
    var offsets = broker.admin.listConsumerGroupOffsets(app.settings().applicationId());
    return offsets.partitionsToOffsetAndMetadata().get().values().stream()
        .mapToLong(OffsetAndMetadata::offset)
        .sum();
  }

  private void check(StreamApp app) {
    double[] expected = traffic.finalPositions;
    for (int i = 0; i < traffic.objects; i += 101) {
      if (!app.position(Traffic.id(i)).equals(Shape.point(expected[4 * i], expected[4 * i + 1]))) {
        throw new AssertionError("object " + i + " is in the wrong place");
      }
    }
  }
}
