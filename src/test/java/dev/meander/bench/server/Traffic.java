package dev.meander.bench.server;

import dev.meander.bench.index.Fleet;
import dev.meander.geo.Shape;
import dev.meander.server.config.Settings;
import dev.meander.server.format.Json;
import dev.meander.server.format.avro.AvroCodecs;
import dev.meander.server.kafka.ClientSettings;
import dev.meander.server.model.JsonProperties;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.Update;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.util.GeometricShapeFactory;

/** Avro updates, ready to send: each object's first fix, then moves of 10 to 100 m. */
public final class Traffic {
  static final String COLLECTION = "fleet";
  static final int STEADY_PER_SECOND = 10_000;

  final int objects;

  /** Where the objects are after the last update, as in {@link Fleet#boxes}. */
  final double[] finalPositions;

  private final IntFunction<JsonProperties> properties;
  private final List<byte[]> keys = new ArrayList<>();
  private final List<byte[]> values = new ArrayList<>();

  public Traffic(Broker broker, int objects, int moves) {
    this(broker, objects, moves, object -> JsonProperties.NONE);
  }

  Traffic(Broker broker, int objects, int moves, IntFunction<JsonProperties> properties) {
    this.objects = objects;
    this.properties = properties;
    Fleet fleet = Fleet.clustered(objects);
    try (AvroCodecs codecs = new AvroCodecs(broker.newApplication(Map.of()))) {
      for (int i = 0; i < objects; i++) {
        add(codecs, i, fleet.boxes[4 * i], fleet.boxes[4 * i + 1]);
      }
      double[] steps = fleet.shortMoves(moves);
      for (int at = 0; at < steps.length; at += steps.length / moves) {
        add(codecs, (int) steps[at], steps[at + 3], steps[at + 4]);
      }
    }
    finalPositions = fleet.boxes;
  }

  /** 10,000 objects that report a speed, a heading and a status, which differ from fix to fix. */
  public static Traffic ofFleet(Broker broker, int moves) {
    Random random = new Random(3);
    return new Traffic(
        broker,
        10_000,
        moves,
        object ->
            Json.properties(
                "{\"speed\":"
                    + random.nextInt(800) / 10.0
                    + ",\"heading\":"
                    + random.nextInt(360)
                    + ",\"status\":\""
                    + (object % 5 == 0 ? "free" : "hired")
                    + "\"}"));
  }

  /** Twelve digits, which is also what redis-benchmark makes of a random number. */
  static String id(int number) {
    return Long.toString(1_000_000_000_000L + number).substring(1);
  }

  static Update upsert(String collection, String id, long time, Shape shape) {
    return new Update.Upsert(
        new ObjectKey(collection, id), time, shape, OptionalLong.empty(), JsonProperties.NONE);
  }

  /** Polygons of 16 corners, 50 to 500 m across, in the fleet's cities. */
  public static List<Update> fences(int count) {
    double[] boxes = Fleet.rectangles(count).boxes;
    GeometricShapeFactory shapes = new GeometricShapeFactory();
    shapes.setNumPoints(16);
    List<Update> fences = new ArrayList<>();
    for (int at = 0; at < boxes.length; at += 4) {
      shapes.setEnvelope(new Envelope(boxes[at], boxes[at + 2], boxes[at + 1], boxes[at + 3]));
      fences.add(upsert(ObjectKey.FENCES, "fence" + at / 4, 0, Shape.of(shapes.createEllipse())));
    }
    return fences;
  }

  private void add(AvroCodecs codecs, int object, double lon, double lat) {
    long time = 1_700_000_000_000L + values.size();
    Update update =
        new Update.Upsert(
            new ObjectKey(COLLECTION, id(object)),
            time,
            Shape.point(lon, lat),
            OptionalLong.empty(),
            properties.apply(object));
    Headers headers = new ProducerRecord<>("", "").headers();
    keys.add(update.key().toBytes());
    values.add(codecs.encodeUpdate(headers, update));
  }

  int size() {
    return values.size();
  }

  /** Sends the first so many updates as fast as it can. */
  void send(Settings to, int count) {
    try (Producer<byte[], byte[]> producer = producer(to)) {
      for (int i = 0; i < count; i++) {
        producer.send(new ProducerRecord<>(to.topics().updates(), keys.get(i), values.get(i)));
      }
    }
  }

  /** Sends the moves at a steady rate, for as long as they are wanted. */
  void trickle(Settings to, BooleanSupplier wanted) {
    long start = System.nanoTime();
    try (Producer<byte[], byte[]> producer = producer(to)) {
      for (int i = objects; wanted.getAsBoolean(); i++) {
        long early =
            start + (i - objects) * (1_000_000_000L / STEADY_PER_SECOND) - System.nanoTime();
        if (early > 0) {
          LockSupport.parkNanos(early + 10_000_000);
        }
        producer.send(new ProducerRecord<>(to.topics().updates(), keys.get(i), values.get(i)));
      }
    }
  }

  private static Producer<byte[], byte[]> producer(Settings settings) {
    Map<String, Object> config = new ClientSettings(settings).producer();
    // As a user's producer has it by default.
    config.put("compression.type", "none");
    return new KafkaProducer<>(config);
  }
}
