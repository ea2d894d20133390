package dev.meander.store.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import dev.meander.store.SpatialEntry;
import dev.meander.store.SpatialQuery;
import dev.meander.store.SpatialResult;
import dev.meander.store.internal.search.Conditions;
import dev.meander.store.internal.search.FirstN;
import dev.meander.store.internal.search.Paging;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs one {@link SpatialQuery} over one or more partitions. It gathers every candidate, tests each
 * exactly, and keeps one page. Where that would be many and their count is known or not wanted, it
 * walks to the page alone: along the ids, or outwards from the origin.
 */
final class LiveSearch<V> {
  private static final long NEEDS_TESTS = -1;

  /** A step along the ids costs about as much as gathering this many candidates. */
  private static final int COST_OF_A_STEP = 4;

  private static final int MOST_IDS_PER_LOCK = 1024;

  private final LivePartitions objects;
  private final LiveSelection query;
  private final Conditions conditions;
  private final Paging paging;
  private final Decoder<V> decoder;
  private final LiveMatcher matcher;

  /** Makes a result's entry of an object, and its distance if the nearest were asked for. */
  interface Decoder<V> {
    SpatialEntry<V> entry(LiveObject object, OptionalDouble distanceMetres);
  }

  /**
   * A match and its place in the order; see {@link Paging}. The first 16 bytes of its id settle
   * most comparisons without a look at the row.
   */
  private record Hit(long rank, long idStart, long idMiddle, LiveObject object)
      implements Comparable<Hit> {
    Hit(long rank, LiveObject object) {
      this(
          rank,
          ObjectRow.idBytes(object.row, 0),
          ObjectRow.idBytes(object.row, Long.BYTES),
          object);
    }

    @Override
    public int compareTo(Hit other) {
      if (rank == other.rank && idStart != other.idStart) {
        return Long.compareUnsigned(idStart, other.idStart);
      }
      return rank == other.rank && idMiddle != other.idMiddle
          ? Long.compareUnsigned(idMiddle, other.idMiddle)
          : compareTo(other.rank, other.object.row);
    }

    int compareTo(long otherRank, byte[] otherRow) {
      return rank != otherRank
          ? Long.compare(rank, otherRank)
          : ObjectRow.compareIds(object.row, otherRow);
    }
  }

  /**
   * What the tree tells without a look at any object.
   *
   * @param matches or {@link #NEEDS_TESTS}
   */
  private record Census(long objects, long candidates, long matches) {
    static final Census EMPTY = new Census(0, 0, 0);

    static Census sum(List<Census> parts) {
      return parts.stream().reduce(EMPTY, Census::plus);
    }

    private Census plus(Census other) {
      boolean needsTests = matches == NEEDS_TESTS || other.matches == NEEDS_TESTS;
      return new Census(
          objects + other.objects,
          candidates + other.candidates,
          needsTests ? NEEDS_TESTS : matches + other.matches);
    }
  }

  LiveSearch(List<LivePartition> partitions, LiveSelection query, Decoder<V> decoder) {
    this.objects = new LivePartitions(query.conditions().collection(), partitions);
    this.query = query;
    this.conditions = query.conditions();
    this.paging = query.paging();
    this.decoder = decoder;
    this.matcher = new LiveMatcher(conditions, decoder);
  }

  SpatialResult<V> run() {
    LonLat origin = query.origin();
    if (origin != null) {
      return nearest(origin);
    }
    // Most answers are small, and for those a census would only add a second walk through the tree.
    boolean onlyCount = paging.limit() == 0 && paging.afterId() == null;
    if (conditions.ids() == null
        && (onlyCount || !paging.counted() || conditions.areas().isEmpty())) {
      List<Census> each = objects.read(this::census, Census.EMPTY);
      Census census = Census.sum(each);
      if (onlyCount && census.matches != NEEDS_TESTS) {
        return result(List.of(), census.matches > 0, census.matches);
      }
      if (!paging.counted() || census.matches != NEEDS_TESTS) {
        return select(firstOfEach(each), tested -> true, query.k(), census.matches);
      }
    }
    return select(objects.gather(this::gather), matcher, query.k(), NEEDS_TESTS);
  }

  private Candidates gather(LiveCollection collection) {
    return Candidates.gather(collection, conditions);
  }

  private SpatialResult<V> nearest(LonLat origin) {
    int k = query.k();
    boolean isFirstPage = paging.afterId() == null;
    if (k > paging.limitAndOne()) {
      Census census = Census.sum(objects.read(this::census, Census.EMPTY));
      // On a later page, the k nearest end where only a count of the earlier ones could tell.
      if ((isFirstPage || k >= census.objects)
          && (!paging.counted() || census.matches != NEEDS_TESTS)) {
        double beyond = isFirstPage ? -1 : Double.longBitsToDouble(paging.afterRank());
        return selectNearest(
            origin, paging.limitAndOne(), beyond, Integer.MAX_VALUE, Math.min(k, census.matches));
      }
    }
    return selectNearest(origin, k, -1, k, NEEDS_TESTS);
  }

  private SpatialResult<V> selectNearest(
      LonLat origin, int wanted, double beyond, int k, long knownCount) {
    Candidates matches = new NearestMatches(objects, matcher, origin, wanted).find(beyond);
    return select(matches, tested -> true, k, knownCount);
  }

  /** Matches among which the page and the match after it are sure to be. */
  private Candidates firstOfEach(List<Census> censuses) {
    List<Candidates> found = new ArrayList<>();
    for (int i = 0; i < censuses.size(); i++) {
      LivePartition partition = objects.all().get(i);
      Candidates walked = walkIds(partition, censuses.get(i));
      found.add(
          walked != null
              ? walked
              : partition
                  .read(conditions.collection(), this::gather, Candidates.NONE)
                  .only(matcher));
    }
    return Candidates.concat(found);
  }

  /** A partition's page and the match after it, or null if gathering is likely to be quicker. */
  private @Nullable Candidates walkIds(LivePartition partition, Census census) {
    int wanted = paging.limitAndOne();
    double expectedSteps =
        (double) wanted * census.objects / (double) Math.max(1, census.candidates);
    IdOrder order =
        expectedSteps * COST_OF_A_STEP < (double) census.candidates
            ? partition
                .read(
                    conditions.collection(),
                    it -> Optional.of(it.idOrder()),
                    Optional.<IdOrder>empty())
                .orElse(null)
            : null;
    if (order == null) {
      return null;
    }
    // Where every object is a candidate, walking on never costs much more than gathering.
    long stepsLeft =
        census.candidates >= census.objects ? Long.MAX_VALUE : census.candidates / COST_OF_A_STEP;
    List<Candidates> matches = new ArrayList<>();
    int missing = wanted;
    byte[] last = paging.afterId() == null ? null : paging.afterId().getBytes(UTF_8);
    for (int count = Math.min(wanted, MOST_IDS_PER_LOCK);
        stepsLeft > 0;
        count = Math.min(2 * count, MOST_IDS_PER_LOCK)) {
      List<byte[]> ids = order.after(last, count);
      Candidates found =
          partition
              .read(conditions.collection(), it -> Candidates.withIds(it, ids), Candidates.NONE)
              .only(matcher);
      matches.add(found);
      missing -= found.size();
      if (missing <= 0 || ids.size() < count) {
        return Candidates.concat(matches);
      }
      last = ids.get(count - 1);
      stepsLeft -= count;
    }
    return null;
  }

  /**
   * Keeps the page from among the first {@code k} matches, and counts them unless that is known.
   */
  private SpatialResult<V> select(
      Candidates found, Predicate<LiveObject> isMatch, int k, long knownCount) {
    LonLat origin = query.origin();
    String afterId = paging.afterId();
    byte[] afterRow = afterId == null ? null : ObjectRow.of(afterId.getBytes(UTF_8), new byte[0]);
    found.prefetch();
    if (origin == null && paging.limit() > 0 && found.areFewPoints()) {
      return selectInOrder(found.inOrderOfId(), isMatch, afterRow, knownCount);
    }
    FirstN<Hit> page = new FirstN<>(Math.min(paging.limit(), k), Hit::compareTo);
    int matched = 0;
    int onEarlierPages = 0;
    for (int i = 0; i < found.size(); i++) {
      LiveObject object = found.get(i);
      if (isMatch.test(object)) {
        matched++;
        long rank = origin == null ? 0 : Paging.rankOf(object.distanceMetres(origin));
        Hit hit = new Hit(rank, object);
        if (afterRow != null && hit.compareTo(paging.afterRank(), afterRow) <= 0) {
          onEarlierPages++;
        } else {
          page.offer(hit);
        }
      }
    }
    List<Hit> first = page.sorted();
    List<Hit> hits = firstOf(first, Math.max(0, k - onEarlierPages));
    int total = Math.min(matched, k);
    return result(
        hits, onEarlierPages + hits.size() < total, knownCount == NEEDS_TESTS ? total : knownCount);
  }

  /** The usual case, in one pass. */
  private SpatialResult<V> selectInOrder(
      Candidates byId, Predicate<LiveObject> isMatch, byte @Nullable [] afterRow, long knownCount) {
    List<SpatialEntry<V>> page = new ArrayList<>(Math.min(byId.size(), paging.limit()));
    long bytes = 0;
    int matched = 0;
    int onEarlierPages = 0;
    for (int i = 0; i < byId.size(); i++) {
      LiveObject object = byId.get(i);
      if (isMatch.test(object)) {
        matched++;
        if (afterRow != null && ObjectRow.compareIds(object.row, afterRow) <= 0) {
          onEarlierPages++;
        } else if (page.size() < paging.limit() && bytes < paging.limitBytes()) {
          page.add(decoder.entry(object, OptionalDouble.empty()));
          bytes += object.row.length;
        }
      }
    }
    return resultOf(
        page,
        onEarlierPages + page.size() < matched,
        knownCount == NEEDS_TESTS ? matched : knownCount);
  }

  private static List<Hit> firstOf(List<Hit> hits, int count) {
    return hits.size() <= count ? hits : hits.subList(0, count);
  }

  private SpatialResult<V> result(List<Hit> hits, boolean othersFollow, long matched) {
    List<Hit> page =
        paging.withinBytes(firstOf(hits, paging.limit()), hit -> hit.object.row.length);
    List<SpatialEntry<V>> entries = new ArrayList<>(page.size());
    for (Hit hit : page) {
      OptionalDouble distance =
          query.origin() == null
              ? OptionalDouble.empty()
              : OptionalDouble.of(Double.longBitsToDouble(hit.rank));
      entries.add(decoder.entry(hit.object, distance));
    }
    return resultOf(entries, othersFollow || page.size() < hits.size(), matched);
  }

  private SpatialResult<V> resultOf(List<SpatialEntry<V>> page, boolean hasMore, long matched) {
    return new SpatialResult<>(page, paging.counted() ? matched : Paging.NOT_COUNTED, hasMore);
  }

  /** The tree can count points in a plain box without visiting them. */
  private Census census(LiveCollection collection) {
    int all = collection.objectCount();
    List<Shape> areas = conditions.areas();
    if (conditions.ids() != null) {
      return new Census(all, conditions.ids().size(), NEEDS_TESTS);
    }
    long candidates =
        areas.isEmpty()
            ? all
            : conditions.windows().stream().mapToLong(collection.tree.get()::count).sum();
    return new Census(all, candidates, matcher.needsNoTests(collection) ? candidates : NEEDS_TESTS);
  }
}
