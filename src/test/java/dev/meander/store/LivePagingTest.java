package dev.meander.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.geo.Box;
import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pages that are found by a walk, along the ids or outwards, equal those of a plain search. */
class LivePagingTest {
  private static final int IDS = 9000;

  private final Random random = new Random(21);
  private final StoreHarness<SpatialStore<String>> harness =
      new StoreHarness<>(
          SpatialStores.latest("s", Serdes.String())
              .withDeleteGrace(Duration.ofHours(1))
              .withLoggingDisabled());
  private final Map<String, LonLat> positions = new TreeMap<>();
  private long time;

  @AfterEach
  void close() {
    harness.close();
  }

  private void change(int count) {
    harness.write(
        store -> {
          for (int i = 0; i < count; i++) {
            String id = "id" + random.nextInt(IDS);
            if (random.nextInt(5) == 0) {
              store.delete("c", id, ++time);
              positions.remove(id);
            } else {
              // Whole degrees, so that many lie at one distance.
              positions.put(id, Shape.point(random.nextInt(-179, 181), random.nextInt(-30, 30)));
              store.put("c", id, positions.get(id), ++time, "");
            }
          }
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {180, 100, 20})
  void eachPageByIdHoldsTheNextObjectsWhileOthersComeAndGo(int east) {
    change(IDS);
    Box area = Shape.box(-east, -90, east, 80);
    SpatialQuery<String> all =
        east == 180 ? SpatialQuery.all("c") : SpatialQuery.intersecting("c", area);
    String last = "";
    for (boolean hasMore = true; hasMore; ) {
      String after = last;
      List<String> left =
          positions.keySet().stream()
              .filter(id -> id.compareTo(after) > 0 && area.intersects(positions.get(id)))
              .toList();
      int limit = random.nextInt(1, 60);

      SpatialResult<String> page = harness.query(all.after(after).limit(limit).withoutCount());

      assertThat(page.entries())
          .extracting(SpatialEntry::id)
          .isEqualTo(left.subList(0, Math.min(limit, left.size())));
      assertThat(page.matched()).isEqualTo(-1);
      hasMore = left.size() > limit;
      assertThat(page.hasMore()).isEqualTo(hasMore);
      last = hasMore ? left.get(limit - 1) : last;
      change(60);
    }
  }

  @Test
  void idsThatDifferOnlyFarFromTheirStartAreInOrderToo() {
    List<String> ids = new ArrayList<>(List.of("a", "a\0", "a\0\0", "ä", "\uE000", "🚌"));
    for (int i = 0; i < 200; i++) {
      ids.add((i % 2 == 0 ? "refrigerated-van-" : "übersee-frachter-") + i);
    }
    Collections.shuffle(ids, random);
    harness.write(store -> ids.forEach(id -> store.put("c", id, Shape.point(1, 1), 0, "")));

    SpatialResult<String> all = harness.query(SpatialQuery.intersecting("c", Box.WORLD));

    ids.sort(SpatialEntry.ID_ORDER);
    assertThat(all.entries()).extracting(SpatialEntry::id).isEqualTo(ids);
  }

  @Test
  void pagesOfTheNearestGoRoundTheWorldInOrder() {
    change(IDS);
    LonLat origin = Shape.point(10, 20);
    List<String> expected =
        positions.keySet().stream()
            .sorted(Comparator.comparingDouble(id -> positions.get(id).distanceMetres(origin)))
            .toList();
    SpatialQuery<String> query =
        SpatialQuery.<String>nearest("c", origin, Integer.MAX_VALUE).limit(23);

    SpatialResult<String> page = harness.query(query);
    assertThat(page.matched()).isEqualTo(expected.size());
    List<SpatialEntry<String>> found = new ArrayList<>(page.entries());
    while (page.hasMore()) {
      SpatialEntry<String> last = found.get(found.size() - 1);
      page =
          harness.query(query.withoutCount().after(last.distanceMetres().orElseThrow(), last.id()));
      found.addAll(page.entries());
    }

    assertThat(found).extracting(SpatialEntry::id).isEqualTo(expected);
  }

  @Test
  void aLargeKCountsThatManyAndGivesTheFirst() {
    change(IDS);
    SpatialResult<String> page =
        harness.query(SpatialQuery.<String>nearest("c", Shape.point(0, 0), 2000).limit(1));
    double nearest =
        positions.values().stream().mapToDouble(it -> it.distanceMetres(0, 0)).min().orElseThrow();

    assertThat(page.matched()).isEqualTo(2000);
    assertThat(page.hasMore()).isTrue();
    assertThat(page.entries())
        .singleElement()
        .satisfies(it -> assertThat(it.distanceMetres()).hasValue(nearest));
  }
}
