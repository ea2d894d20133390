package dev.meander.index;

import static dev.meander.index.BruteForce.sorted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The further rules of a tree that changes. */
abstract class DynamicIndexContract extends SpatialIndexContract {

  /** An empty tree over {@link Scatter#EXTENT}. */
  abstract DynamicIndex emptyIndex(Tuning tuning);

  static <B extends TreeBuilder<B>> B tuned(B builder, Tuning tuning) {
    return builder
        .leafCapacity(tuning.leafCapacity())
        .branchCapacity(tuning.branchCapacity())
        .splitOrder(tuning.splitOrder());
  }

  @Override
  SpatialIndex indexOf(Entries entries) {
    DynamicIndex index = emptyIndex(Tuning.DEFAULT);
    index.putAll(entries);
    return index;
  }

  static Stream<Arguments> tuningsAndSeeds() {
    int[][] capacities = {{4, 4}, {5, 7}, {9, 5}, {16, 16}, {64, 4}};
    return IntStream.range(0, 4 * capacities.length)
        .mapToObj(
            seed -> {
              int[] capacity = capacities[seed % capacities.length];
              int splitOrder = 1 + seed / capacities.length;
              return Arguments.of(new Tuning(capacity[0], capacity[1], splitOrder), seed);
            });
  }

  @ParameterizedTest(name = "{0}, seed {1}")
  @MethodSource("tuningsAndSeeds")
  void randomChangesKeepTheStructureAndTheAnswers(Tuning tuning, int seed) {
    Scatter scatter = new Scatter(seed);
    DynamicIndex index = emptyIndex(tuning);
    BruteForce expected = new BruteForce();
    int handles = 200 + 10 * tuning.leafCapacity();

    // The tree grows, churns, shrinks to nothing, and grows again.
    for (int percentRemoves : new int[] {5, 30, 100, 10}) {
      for (int step = 0; step < 2 * handles; step++) {
        int handle = percentRemoves == 100 ? step * 7919 % handles : scatter.below(handles);
        if (scatter.below(100) < percentRemoves) {
          assertThat(index.remove(handle)).isEqualTo(expected.entries.remove(handle) != null);
        } else if (step % 150 == 0) {
          putBatch(index, expected, scatter, handles);
        } else {
          Rect old = expected.entries.get(handle);
          Rect entry = old != null && scatter.below(3) > 0 ? scatter.nudge(old) : scatter.entry();
          index.put(handle, entry);
          expected.entries.put(handle, entry);
        }
        checkStructure(index);
        if (step % 50 == 0) {
          expected.verify(index, scatter);
        }
      }
    }
  }

  @Test
  void eachOfACrowdAtOnePointIsFoundMovedAndDeleted() {
    int crowd = 25_000;
    DynamicIndex index = emptyIndex(Tuning.DEFAULT);
    IntStream.range(0, crowd).forEach(handle -> index.put(handle, 7, 7));
    checkStructure(index);
    assertThat(sorted(hits -> index.stab(7, 7, hits)))
        .isEqualTo(IntStream.range(0, crowd).boxed().toList());

    index.put(12_345, 8, 8);
    assertThat(sorted(hits -> index.stab(8, 8, hits))).containsExactly(12_345);

    for (int i = 1; i < crowd; i++) {
      assertThat(index.remove(i * 7919 % crowd)).isTrue();
    }
    checkStructure(index);
    assertThat(sorted(hits -> index.search(EVERYWHERE, hits))).containsExactly(0);
  }

  @Test
  void theLastOfARepeatedHandleWinsInABulkLoad() {
    Entries entries = new Entries();
    entries.add(3, -90, -90);
    entries.add(0, 1, 1);
    entries.add(3, 90, 90);

    SpatialIndex index = indexOf(entries);

    assertThat(index.size()).isEqualTo(2);
    assertThat(index.bounds()).contains(new Rect(1, 1, 90, 90));
  }

  @Test
  void aRefusedPutChangesNothing() {
    DynamicIndex index = emptyIndex(Tuning.DEFAULT);
    index.put(0, 1, 2);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> index.put(0, Double.NaN, 2))
        .withMessageContaining("coordinates must be finite, but handle 0");
    assertThatIllegalArgumentException().isThrownBy(() -> index.put(0, EVERYWHERE));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> index.put(-1, 1, 2))
        .withMessageMatching("handle must be from 0 to \\d+, but is -1");

    assertThat(index.remove(-1)).isFalse();
    assertThat(index.remove(1_000_000)).isFalse();
    assertThat(index.bounds()).contains(Rect.point(1, 2));
  }

  private static void putBatch(
      DynamicIndex index, BruteForce expected, Scatter scatter, int handles) {
    Entries batch = new Entries();
    for (int i = scatter.below(100); i > 0; i--) {
      int handle = scatter.below(handles);
      Rect entry = scatter.entry();
      batch.add(handle, entry);
      expected.entries.put(handle, entry);
    }
    index.putAll(batch);
  }
}
