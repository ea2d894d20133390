package dev.meander.bench.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import dev.meander.index.Rect;
import dev.meander.store.SpatialEntry;
import dev.meander.store.SpatialQuery;
import dev.meander.store.SpatialStore;
import dev.meander.store.SpatialStores;
import dev.meander.store.StoreHarness;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.kafka.common.serialization.Serdes;
import org.tinspin.index.Index.PointIterator;
import org.tinspin.index.Index.PointIteratorKnn;
import org.tinspin.index.PointMap;
import org.tinspin.index.qthypercube2.QuadTreeKD2;

/**
 * Contenders that answer as a store does: with whole entries and decoded values, in order of id or
 * of distance in metres.
 */
abstract class WholeAnswers implements Contender.Nearest {
  private static final String COLLECTION = "fleet";

  static Contender store() {
    return new Store();
  }

  static Contender quadtree(int capacity) {
    return new Quadtree(capacity);
  }

  abstract List<SpatialEntry<String>> inBox(Rect box);

  abstract List<SpatialEntry<String>> nearestTo(LonLat origin);

  @Override
  public final long search(double[] windows) {
    long sum = 0;
    for (int at = 0; at < windows.length; at += 4) {
      sum += checksum(inBox(Ours.rect(windows, at)));
    }
    return sum;
  }

  @Override
  public final long nearest(double[] points) {
    long sum = 0;
    for (int at = 0; at < points.length; at += 4) {
      sum += checksum(nearestTo(new LonLat(points[at], points[at + 1])));
    }
    return sum;
  }

  /** An entry's time is its number. The order counts too. */
  private static long checksum(List<SpatialEntry<String>> entries) {
    long sum = 0;
    for (SpatialEntry<String> entry : entries) {
      sum = 31 * sum + entry.time() + entry.value().length();
    }
    return sum;
  }

  private static String id(int number) {
    return "car-" + number;
  }

  private static String value(int number) {
    return "{\"speed\":" + number % 80 + ",\"status\":\"free\"}";
  }

  private static final class Store extends WholeAnswers {
    private StoreHarness<SpatialStore<String>> harness;

    @Override
    public String name() {
      return "Meander";
    }

    @Override
    public void load(double[] boxes) {
      harness =
          new StoreHarness<>(SpatialStores.latest("s", Serdes.String()).withLoggingDisabled());
      harness.write(
          store -> {
            for (int i = 0; i < boxes.length / 4; i++) {
              store.put(
                  COLLECTION, id(i), Shape.point(boxes[4 * i], boxes[4 * i + 1]), i, value(i));
            }
          });
    }

    @Override
    List<SpatialEntry<String>> inBox(Rect box) {
      Shape area = Shape.box(box.minX(), box.minY(), box.maxX(), box.maxY());
      return harness.query(SpatialQuery.<String>intersecting(COLLECTION, area)).entries();
    }

    @Override
    List<SpatialEntry<String>> nearestTo(LonLat origin) {
      return harness.query(SpatialQuery.<String>nearest(COLLECTION, origin, K)).entries();
    }
  }

  /** It needs no lock, and keeps its ids and points as objects, ready to return. */
  private static final class Quadtree extends WholeAnswers {
    private final int capacity;
    private PointMap<Stored> tree;
    private PointIterator<Stored> window;
    private PointIteratorKnn<Stored> neighbours;

    private record Stored(String id, LonLat at, long time, byte[] value) {
      SpatialEntry<String> entry(OptionalDouble metres) {
        return new SpatialEntry<>(COLLECTION, id, at, time, new String(value, UTF_8), metres);
      }
    }

    private record Measured(Stored object, double metres) {}

    Quadtree(int capacity) {
      this.capacity = capacity;
    }

    @Override
    public String name() {
      return "HC2 quadtree " + capacity;
    }

    @Override
    public void load(double[] boxes) {
      tree = QuadTreeKD2.create(2, capacity);
      for (int i = 0; i < boxes.length / 4; i++) {
        LonLat at = new LonLat(boxes[4 * i], boxes[4 * i + 1]);
        tree.insert(
            new double[] {at.lon(), at.lat()}, new Stored(id(i), at, i, value(i).getBytes(UTF_8)));
      }
      window = tree.query(new double[2], new double[2]);
      neighbours = tree.queryKnn(new double[2], K);
    }

    private List<Stored> find(Rect box) {
      List<Stored> found = new ArrayList<>();
      window.reset(new double[] {box.minX(), box.minY()}, new double[] {box.maxX(), box.maxY()});
      while (window.hasNext()) {
        found.add(window.next().value());
      }
      return found;
    }

    @Override
    List<SpatialEntry<String>> inBox(Rect box) {
      List<Stored> found = find(box);
      found.sort(Comparator.comparing(Stored::id));
      List<SpatialEntry<String>> entries = new ArrayList<>(found.size());
      found.forEach(it -> entries.add(it.entry(OptionalDouble.empty())));
      return entries;
    }

    /** The nearest in degrees give a circle that is sure to hold the nearest in metres. */
    @Override
    List<SpatialEntry<String>> nearestTo(LonLat origin) {
      neighbours.reset(new double[] {origin.lon(), origin.lat()}, K);
      double reach = 0;
      for (int i = 0; i < K; i++) {
        reach = Math.max(reach, neighbours.next().value().at.distanceMetres(origin));
      }
      List<Measured> found = new ArrayList<>();
      for (Stored object : find(Shape.circle(origin, reach).envelope())) {
        found.add(new Measured(object, object.at.distanceMetres(origin)));
      }
      found.sort(Comparator.comparingDouble(Measured::metres));
      List<SpatialEntry<String>> entries = new ArrayList<>(K);
      found.subList(0, K).forEach(it -> entries.add(it.object.entry(OptionalDouble.of(it.metres))));
      return entries;
    }
  }
}
