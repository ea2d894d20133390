import static org.apache.kafka.streams.query.StateQueryRequest.inStore;

import dev.meander.geo.Shape;
import dev.meander.store.*;
import java.nio.file.Path;
import java.time.Duration;
import java.util.*;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.*;
import org.apache.kafka.streams.errors.LogAndContinueExceptionHandler;
import org.apache.kafka.streams.kstream.*;
import org.apache.kafka.streams.processor.StateRestoreListener;

/**
 * Uses a table, a join and each kind of store. Once it holds a number of fixes it prints what it
 * knows as properties, and it closes when its input does.
 *
 * <p>Arguments: the broker, the application's id, its state folder, and that number.
 */
public class Fleet implements StateRestoreListener {
  final Map<String, Long> restored = new ConcurrentHashMap<>();

  /** Two numbers are a point, and four a box. A remark may follow a semicolon. */
  static Shape shapeOf(String text) {
    double[] n = Arrays.stream(text.split(";")[0].split(",")).mapToDouble(Double::parseDouble).toArray();
    return n.length == 2 ? Shape.point(n[0], n[1]) : Shape.box(n[0], n[1], n[2], n[3]);
  }

  static String ids(List<SpatialEntry<String>> entries) {
    return entries.stream().map(it -> it.id() + "@" + it.time()).toList().toString();
  }

  public static void main(String[] arguments) throws Exception {
    String id = arguments[1];
    var text = Serdes.String();
    var builder = new StreamsBuilder();
    var zones = GlobalSpatialTable.of(id + "-zones", text, text, Fleet::shapeOf).addTo(builder);
    var buses = SpatialStream.of(builder.stream(id + "-buses", Consumed.with(text, text)), Fleet::shapeOf);
    buses.leftJoin(zones, SpatialMatch.intersecting(), (bus, found) -> ids(found)).to(id + "-tagged", Produced.with(text, text));
    Duration day = Duration.ofDays(1);
    buses.toStore(SpatialStores.latest("latest", text), "buses");
    buses.toStore(SpatialStores.persistentLatest("persistent-latest", text), "buses");
    buses.toStore(SpatialStores.history("history", text, day), "buses");
    buses.toStore(SpatialStores.persistentHistory("persistent-history", text, day).withMemoryCap(64 << 10), "buses");

    Fleet fleet = new Fleet();
    try (var streams = new KafkaStreams(builder.build(), config(arguments))) {
      streams.setGlobalStateRestoreListener(fleet);
      streams.start();
      while (fixes(streams) < Long.parseLong(arguments[3])) {
        Thread.sleep(20);
      }
      System.out.println("kafka=" + Path.of(KafkaStreams.class.getProtectionDomain().getCodeSource().getLocation().toURI()).getFileName());
      System.out.println("zones=" + ids(zones.find(SpatialMatch.intersecting(), Shape.box(-180, -90, 180, 90))));
      fleet.report(streams);
      System.out.println("done");
      System.in.readAllBytes();
    }
  }

  static Properties config(String[] arguments) {
    Properties config = new Properties();
    config.put("bootstrap.servers", arguments[0]);
    config.put("application.id", arguments[1]);
    config.put("state.dir", arguments[2]);
    config.put("processing.guarantee", "exactly_once_v2");
    config.put("enable.transactional.statestores", "true");
    config.put("default.deserialization.exception.handler", LogAndContinueExceptionHandler.class.getName());
    // A restart need not wait until its former self is missed.
    config.put("group.instance.id", "only");
    return config;
  }

  /** The count of the store that is written last. */
  static long fixes(KafkaStreams streams) {
    var count = HistoryQuery.<String>fixes("buses").limit(0);
    return switch (streams.state()) {
      case RUNNING -> count.merge(streams.query(inStore("persistent-history").withQuery(count))).matched();
      case CREATED, REBALANCING -> -1;
      default -> throw new IllegalStateException("the application has failed");
    };
  }

  void report(KafkaStreams streams) {
    var nearest = SpatialQuery.<String>nearest("buses", Shape.point(5, 5), 20);
    var inBox = HistoryQuery.<String>fixes("buses").andIntersecting(Shape.box(2, 2, 4, 4));
    for (String store : List.of("latest", "persistent-latest")) {
      System.out.println(store + "=" + ids(nearest.merge(streams.query(inStore(store).withQuery(nearest))).entries()));
    }
    for (String store : List.of("history", "persistent-history")) {
      System.out.println(store + "=" + ids(inBox.merge(streams.query(inStore(store).withQuery(inBox))).entries()));
    }
    restored.forEach((name, records) -> System.out.println(name + "=" + records));
  }

  @Override
  public void onRestoreStart(TopicPartition partition, String store, long from, long to) {
    restored.merge("skipped." + store, from, Long::sum);
  }

  @Override
  public void onBatchRestored(TopicPartition partition, String store, long offset, long records) {
    restored.merge("restored." + store, records, Long::sum);
  }

  @Override
  public void onRestoreEnd(TopicPartition partition, String store, long records) {}
}
