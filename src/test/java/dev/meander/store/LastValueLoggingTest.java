package dev.meander.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.geo.Shape;
import java.util.Random;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.Test;

/** A persistent store logs an object once in each commit. Each harness write is one commit. */
class LastValueLoggingTest {
  private static StoreHarness<SpatialStore<String>> persistent() {
    return new StoreHarness<>(SpatialStores.persistentLatest("s", Serdes.String()));
  }

  private static StoreHarness<SpatialStore<String>> inMemory() {
    return new StoreHarness<>(SpatialStores.latest("s", Serdes.String()));
  }

  @Test
  void manyMovesAreOneRecord() {
    try (var store = persistent()) {
      store.write(
          it -> {
            for (int time = 0; time < 100; time++) {
              it.put("c", "bus" + time % 2, Shape.point(time, 0), time, "");
            }
          });

      assertThat(store.changelog()).hasSize(2);
    }
  }

  /** The deletes free handles for other objects, and have the collection rebuilt or dropped. */
  @Test
  void theChangelogRestoresWhatWasWritten() {
    Random random = new Random(1);
    SpatialQuery<String> all = SpatialQuery.all("c");
    try (var store = persistent()) {
      for (int objects : new int[] {3, 3000, 3, 3000, 50_000}) {
        store.write(
            it -> {
              for (int deletesInTen : new int[] {1, 10, 2}) {
                for (int i = 0; i < 2 * objects; i++) {
                  String id = "" + random.nextInt(objects);
                  if (random.nextInt(10) < deletesInTen) {
                    it.delete("c", id, 0);
                  } else {
                    it.put("c", id, Shape.point(random.nextInt(180), 0), 0, "v" + i);
                  }
                }
              }
            });

        try (var restored = inMemory().restoredFrom(store.changelog())) {
          assertThat(restored.query(all)).isEqualTo(store.query(all));
        }
      }
    }
  }
}
