package dev.meander.bench.index;

import dev.meander.index.PackedHilbertRTree;
import dev.meander.index.SpatialIndex;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Seeded objects in degrees, and the moves and queries that follow them. See {@link Contender}. */
public final class Fleet {

  private static final double DEGREES_PER_METRE = 1 / 111_195.0;
  private static final int CITIES = 100;

  private final SplittableRandom random = new SplittableRandom(42);

  /** Where every object is now. */
  public final double[] boxes;

  private final Consumer<double[]> anyPosition;

  private Fleet(int size, int cityCount, boolean clustered) {
    double[][] cities = new double[cityCount][];
    Arrays.setAll(
        cities,
        city ->
            new double[] {
              random.nextDouble(-170, 170), random.nextDouble(-60, 70), metres(2000, 10_000)
            });
    anyPosition =
        position -> {
          double[] city = cities[random.nextInt(cityCount)];
          for (int axis = 0; axis < 2; axis++) {
            position[axis] =
                clustered ? random.nextGaussian(city[axis], city[2]) : random.nextDouble(10, 20);
          }
        };
    boxes = points(size);
  }

  /** Points in 100 cities around the world, each a Gaussian with a deviation of 2 to 10 km. */
  public static Fleet clustered(int size) {
    return new Fleet(size, CITIES, true);
  }

  /** The same number of points, all in the first of those cities. */
  static Fleet inOneCity(int size) {
    return new Fleet(size, 1, true);
  }

  /** Points spread evenly over a square of 10°. */
  static Fleet uniform(int size) {
    return new Fleet(size, CITIES, false);
  }

  /** Rectangles in the same cities, with sides of 50 to 500 m. */
  public static Fleet rectangles(int size) {
    Fleet fleet = clustered(size);
    for (int at = 0; at < fleet.boxes.length; at += 4) {
      fleet.boxes[at + 2] += fleet.metres(50, 500);
      fleet.boxes[at + 3] += fleet.metres(50, 500);
    }
    return fleet;
  }

  int size() {
    return boxes.length / 4;
  }

  /** New points, distributed as the objects are. */
  double[] points(int count) {
    return windows(count, 0);
  }

  /** Squares whose centres are distributed as the objects are. */
  double[] windows(int count, double side) {
    double[] windows = new double[4 * count];
    double[] centre = new double[2];
    for (int at = 0; at < windows.length; at += 4) {
      anyPosition.accept(centre);
      for (int i = 0; i < 4; i++) {
        windows[at + i] = centre[i % 2] + (i < 2 ? -side : side) / 2;
      }
    }
    return windows;
  }

  /** The side at which such squares hold this many points on average. */
  double sideFor(int hits) {
    SpatialIndex tree = PackedHilbertRTree.pack(Ours.entries(boxes));
    double side = 0.01;
    int samples = 5000;
    for (int attempt = 0; attempt < 5; attempt++) {
      double[] windows = windows(samples, side);
      double found = 0;
      for (int at = 0; at < windows.length; at += 4) {
        found += tree.count(Ours.rect(windows, at));
      }
      side *= Math.sqrt(hits / (found / samples));
    }
    return side;
  }

  /** Moves objects chosen at random, each by 10 to 100 m in any direction. */
  public double[] shortMoves(int count) {
    return moves(
        count,
        position -> {
          double distance = metres(10, 100);
          double heading = random.nextDouble(2 * Math.PI);
          position[0] += distance * Math.sin(heading) / Math.cos(Math.toRadians(position[1]));
          position[1] += distance * Math.cos(heading);
        });
  }

  /** Moves objects chosen at random to wherever any object might be. */
  double[] longMoves(int count) {
    return moves(count, anyPosition);
  }

  private double[] moves(int count, Consumer<double[]> step) {
    double[] moves = new double[Contender.Dynamic.MOVE * count];
    double[] position = new double[2];
    for (int at = 0; at < moves.length; at += Contender.Dynamic.MOVE) {
      int id = random.nextInt(size());
      moves[at] = id;
      System.arraycopy(boxes, 4 * id, position, 0, 2);
      System.arraycopy(position, 0, moves, at + 1, 2);
      step.accept(position);
      System.arraycopy(position, 0, moves, at + 3, 2);
      System.arraycopy(position, 0, boxes, 4 * id, 2);
      System.arraycopy(position, 0, boxes, 4 * id + 2, 2);
    }
    return moves;
  }

  private double metres(double min, double max) {
    return random.nextDouble(min, max) * DEGREES_PER_METRE;
  }
}
