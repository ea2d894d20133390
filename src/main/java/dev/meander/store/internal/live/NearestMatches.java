package dev.meander.store.internal.live;

import dev.meander.geo.Circle;
import dev.meander.geo.LonLat;
import dev.meander.index.Rect;
import dev.meander.index.SpatialIndex;
import dev.meander.store.internal.search.Conditions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds matches among which the {@code k} nearest are sure to be.
 *
 * <p>It first guesses a circle that holds enough of them, since searching a window needs none of
 * the trigonometry that a walk outwards spends on every node. One circle serves all partitions. If
 * no guess will do, it walks. A predicate must not run under the lock, so the walk then takes some
 * of the nearest, tests them, and if too few pass starts again with more: objects move meanwhile,
 * so two walks could not be joined.
 */
final class NearestMatches {
  /** A further round costs more than a few more candidates, so allow for a strict predicate. */
  private static final int CANDIDATES_PER_PASS = 8;

  /** Room for the luck of a guess, as a factor and for small {@code k}. */
  private static final double MARGIN = 1.25;

  private static final int LEAST_MARGIN = 8;

  /** Fewer objects of one partition say too little about the others. */
  private static final int SMALLEST_SAMPLE = 6;

  private static final int GROWTH_OF_A_GUESS = 3;
  private static final int LARGEST_GUESS = 2048;
  private static final double NO_GUESS = -1;
  private static final double METRES_PER_DEGREE = new LonLat(0, 0).distanceMetres(0, 1);

  private final LivePartitions objects;
  private final LiveMatcher matcher;
  private final Conditions conditions;
  private final LonLat origin;
  private final int k;

  /** Matches, and whether {@code k} of them count. */
  private record Tested(Candidates matches, boolean enough) {}

  NearestMatches(LivePartitions objects, LiveMatcher matcher, LonLat origin, int k) {
    this.objects = objects;
    this.matcher = matcher;
    this.conditions = matcher.conditions();
    this.origin = origin;
    this.k = k;
  }

  /** The {@code k} are counted from beyond a distance, or from -1; those at it come too. */
  Candidates find(double beyond) {
    long likely =
        conditions.predicate() == null
            ? (long) (k * MARGIN) + LEAST_MARGIN
            : (long) k * CANDIDATES_PER_PASS;
    Candidates guessed = beyond < 0 && conditions.ids() == null ? guess(likely) : null;
    if (guessed != null) {
      return guessed;
    }
    List<Candidates> found = new ArrayList<>();
    for (LivePartition partition : objects.all()) {
      found.add(walk(partition, conditions.predicate() == null ? k : 2 * likely, beyond));
    }
    return Candidates.concat(found);
  }

  /** The nearest matches, from circles of so many objects and more. Null if none holds enough. */
  private @Nullable Candidates guess(long likely) {
    List<Integer> sizes = objects.read(LiveCollection::objectCount, 0);
    int largest = Collections.max(sizes);
    LivePartition sample = objects.all().get(sizes.indexOf(largest));
    double share = (double) largest / Math.max(1, sizes.stream().mapToLong(it -> it).sum());
    double reach = conditions.radiusAround(origin);
    for (long count = Math.max(SMALLEST_SAMPLE, Math.round(likely * share));
        count <= LARGEST_GUESS;
        count *= GROWTH_OF_A_GUESS) {
      int inSample = (int) count;
      double radius =
          sample.read(objects.collection(), it -> radiusFor(it, inSample, reach), NO_GUESS);
      if (radius == NO_GUESS) {
        return null;
      }
      Conditions near = conditions.intersecting(new Circle(origin, radius));
      Candidates candidates = objects.gather(it -> Candidates.gather(it, near));
      // At the reach, the conditions themselves say what is inside.
      Tested tested =
          testOutwards(candidates, -1, radius == reach ? Double.POSITIVE_INFINITY : radius);
      if (tested.enough || radius == reach) {
        return tested.matches;
      }
    }
    return null;
  }

  /** That of a circle as large as the one on the flat map that holds so many; at most the reach. */
  private double radiusFor(LiveCollection collection, int count, double reach) {
    if (collection.objectCount() <= count || !collection.holdsOnlyPoints()) {
      return NO_GUESS;
    }
    SpatialIndex tree = collection.tree.get();
    if (Double.isFinite(reach) && objectsAround(new Circle(origin, reach), tree) <= 2 * count) {
      return reach;
    }
    int[] farthest = new int[1];
    tree.nearest(origin.lon(), origin.lat(), count, handle -> farthest[0] = handle);
    LonLat rim = (LonLat) LiveObject.at(collection, farthest[0]).shape();
    double east = rim.lon() - origin.lon();
    double north = rim.lat() - origin.lat();
    double narrowing = Math.cos(Math.toRadians(origin.lat()));
    double radius =
        Math.min(reach, Math.sqrt((east * east + north * north) * narrowing) * METRES_PER_DEGREE);
    // Seen from afar, a whole city may lie just inside the circle.
    return objectsAround(new Circle(origin, radius), tree) <= 4 * count ? radius : NO_GUESS;
  }

  private static int objectsAround(Circle circle, SpatialIndex tree) {
    int count = 0;
    for (Rect window : circle.windows()) {
      count += tree.count(window);
    }
    return count;
  }

  /** One partition's nearest matches, from walks to so many objects and more. */
  private Candidates walk(LivePartition partition, long first, double beyond) {
    for (long count = first; ; count *= CANDIDATES_PER_PASS) {
      int wanted = (int) Math.min(count, Integer.MAX_VALUE);
      Candidates near =
          partition.read(
              objects.collection(),
              it -> Candidates.gatherNearest(it, conditions, origin, wanted, beyond),
              Candidates.NONE);
      if (!near.isNearestFirst) {
        return near.only(matcher);
      }
      Tested tested = testOutwards(near, beyond, Double.POSITIVE_INFINITY);
      if (tested.enough || near.size() < wanted || conditions.predicate() == null) {
        return tested.matches;
      }
    }
  }

  /** Tests those within a radius, nearest first, until {@code k} from beyond a distance pass. */
  private Tested testOutwards(Candidates candidates, double beyond, double radius) {
    candidates.prefetch();
    double[] distances = new double[candidates.size()];
    // A distance as a float, and then an index. Rounding makes more ties, and all ties are tested.
    long[] order = new long[distances.length];
    int inside = 0;
    for (int i = 0; i < distances.length; i++) {
      distances[i] = candidates.get(i).distanceMetres(origin);
      order[inside] = (long) Float.floatToRawIntBits((float) distances[i]) << Integer.SIZE | i;
      inside += distances[i] <= radius ? 1 : 0;
    }
    Arrays.sort(order, 0, inside);
    BitSet passed = new BitSet(distances.length);
    int wanted = k;
    float reach = Float.POSITIVE_INFINITY;
    for (int at = 0; at < inside && (float) distances[(int) order[at]] <= reach; at++) {
      int i = (int) order[at];
      if (matcher.test(candidates.get(i))) {
        passed.set(i);
        reach = distances[i] > beyond && --wanted == 0 ? (float) distances[i] : reach;
      }
    }
    return new Tested(candidates.only(passed), wanted <= 0);
  }
}
