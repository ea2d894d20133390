package dev.meander.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.ManualClock;
import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import dev.meander.index.H2RTree;
import dev.meander.index.Rect;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the store against a map, through writes, expiry and restores under either kind of tree. */
class SpatialStorePropertyTest {
  private static final Comparator<SpatialEntry<String>> ORDER =
      Comparator.<SpatialEntry<String>>comparingDouble(it -> it.distanceMetres().orElse(0))
          .thenComparing(SpatialEntry::id, SpatialEntry.ID_ORDER);

  private final ManualClock clock = new ManualClock();
  private final Map<String, SpatialEntry<String>> model = new HashMap<>();
  private final Map<String, Long> deadlines = new HashMap<>();
  private Random random;
  private RandomShapes shapes;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void answersEqualBruteForce(long seed) {
    random = new Random(seed);
    shapes = new RandomShapes(random);
    StoreHarness<SpatialStore<String>> harness = open(false);
    for (int round = 0; round < 8; round++) {
      boolean pointsOnly = seed % 2 == 0;
      int deletesInTen = round % 4 == 3 ? 9 : 1;
      harness.write(store -> writeRandomly(store, pointsOnly, deletesInTen));
      for (int i = 0; i < 25; i++) {
        checkRandomQuery(harness::query);
      }
      checkAcrossPartitions(round % 3 == 0);
      var records = round % 3 == 0 ? harness.compactedChangelog() : harness.changelog();
      harness.close();
      harness = open(round % 2 == 0).restoredFrom(records);
      checkRandomQuery(harness::query);
    }
    harness.close();
  }

  /** Split by region, the partitions are nothing like each other. */
  private void checkAcrossPartitions(boolean byRegion) {
    var stores = List.of(open(false), open(true), open(false));
    for (SpatialEntry<String> it : model.values()) {
      int key = byRegion ? (int) (it.shape().envelope().minX() / 100) : it.id().hashCode();
      stores
          .get(Math.floorMod(key, stores.size()))
          .write(store -> store.put("c", it.id(), it.shape(), it.time(), it.value()));
    }
    var partitions = stores.stream().map(it -> it.query(SpatialPartition.<String>query())).toList();
    for (int i = 0; i < 25; i++) {
      checkRandomQuery(query -> query.searchAcross(partitions));
    }
    stores.forEach(StoreHarness::close);
  }

  private StoreHarness<SpatialStore<String>> open(boolean h2r) {
    var builder = SpatialStores.latest("s", Serdes.String()).withClock(clock);
    return new StoreHarness<>(
        h2r
            ? builder.withIndex(() -> H2RTree.builder(new Rect(-90, -45, 90, 45), 4, 4).build())
            : builder);
  }

  private void writeRandomly(SpatialStore<String> store, boolean pointsOnly, int deletesInTen) {
    for (int i = 0; i < 3000; i++) {
      String id = shapes.id(1600);
      long time = random.nextInt(10);
      boolean inTime = !model.containsKey(id) || time >= model.get(id).time();
      if (random.nextInt(10) < deletesInTen) {
        assertThat(store.delete("c", id, 10)).isTrue();
        model.remove(id);
        deadlines.remove(id);
        continue;
      }
      Shape shape = pointsOnly ? shapes.point() : shapes.object();
      Duration ttl = Duration.ofSeconds(random.nextInt(1, 100));
      assertThat(store.put("c", id, shape, time, "v" + i, ttl)).isEqualTo(inTime);
      store.put("other", id, shapes.point(), time, "");
      if (inTime) {
        model.put(id, new SpatialEntry<>("c", id, shape, time, "v" + i, OptionalDouble.empty()));
        deadlines.put(id, clock.millis() + ttl.toMillis());
      }
    }
    clock.advance(Duration.ofSeconds(10));
    List<String> expired = new ArrayList<>();
    store.expire(clock.millis(), Integer.MAX_VALUE, object -> expired.add(object.id()));
    List<String> due =
        model.keySet().stream().filter(id -> deadlines.get(id) <= clock.millis()).toList();
    assertThat(expired.stream().sorted()).isEqualTo(due.stream().sorted().toList());
    due.forEach(model::remove);
  }

  private void checkRandomQuery(Function<SpatialQuery<String>, SpatialResult<String>> search) {
    LonLat origin = random.nextInt(3) == 0 ? shapes.point() : null;
    int k =
        origin == null || random.nextInt(4) == 0
            ? Integer.MAX_VALUE
            : random.nextInt(1, random.nextBoolean() ? 12 : 300);
    SpatialQuery<String> query =
        origin == null ? SpatialQuery.all("c") : SpatialQuery.nearest("c", origin, k);
    var matches = model.values().stream();
    for (int areas = random.nextInt(3); areas > 0; areas--) {
      Shape area =
          origin != null && random.nextBoolean() ? Shape.circle(origin, 4e6) : shapes.area();
      query = query.andIntersecting(area);
      matches = matches.filter(it -> area.intersects(it.shape()));
    }
    if (random.nextInt(3) == 0) {
      query = query.between(3, 7);
      matches = matches.filter(it -> it.time() >= 3 && it.time() <= 7);
    }
    if (random.nextBoolean()) {
      int rarity = 1 << random.nextInt(10);
      Predicate<SpatialEntry<String>> some = it -> it.value().hashCode() % rarity == 0;
      query = query.where(some).where(it -> it.time() != 5);
      matches = matches.filter(some).filter(it -> it.time() != 5);
    }
    if (random.nextInt(6) == 0) {
      Set<String> ids =
          Stream.generate(() -> shapes.id(1600)).limit(300).collect(Collectors.toSet());
      query = query.withIds(ids);
      matches = matches.filter(it -> ids.contains(it.id()));
    }
    List<SpatialEntry<String>> expected =
        matches
            .map(it -> origin == null ? it : measured(it, origin))
            .sorted(ORDER)
            .limit(k)
            .toList();

    assertThat(search.apply(query.limit(0)).matched()).isEqualTo(expected.size());
    List<SpatialEntry<String>> found = new ArrayList<>();
    query = query.limitBytes(random.nextBoolean() ? 4000 : 1_000_000);
    SpatialResult<String> page = search.apply(query.limit(200));
    while (!page.entries().isEmpty()) {
      assertThat(page.matched()).isEqualTo(expected.size());
      found.addAll(page.entries());
      assertThat(page.hasMore()).isEqualTo(found.size() < expected.size());
      SpatialEntry<String> last = found.get(found.size() - 1);
      SpatialQuery<String> next =
          origin == null
              ? query.after(last.id())
              : query.after(last.distanceMetres().getAsDouble(), last.id());
      page = search.apply(next.limit(200));
    }
    assertThat(found).isEqualTo(expected);
  }

  private static SpatialEntry<String> measured(SpatialEntry<String> it, LonLat origin) {
    OptionalDouble metres = OptionalDouble.of(it.shape().distanceMetres(origin));
    return new SpatialEntry<>("c", it.id(), it.shape(), it.time(), it.value(), metres);
  }
}
