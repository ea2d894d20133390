package dev.meander.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HilbertRTreeTest extends DynamicIndexContract {

  @Override
  HilbertRTree emptyIndex(Tuning tuning) {
    return tuned(HilbertRTree.builder(Scatter.EXTENT), tuning).build();
  }

  @Override
  void checkStructure(SpatialIndex index) {
    Invariants.check((HilbertRTree) index);
  }

  @ParameterizedTest(name = "s = {0}")
  @ValueSource(ints = {1, 2, 3, 4})
  void aSplitWaitsUntilAllCooperatingSiblingsAreFull(int s) {
    HilbertRTree tree = emptyIndex(new Tuning(10, 16, s));
    Scatter scatter = new Scatter(s);

    IntStream.range(0, 10 * s).forEach(handle -> tree.put(handle, scatter.entry()));
    assertThat(leafSizes(tree)).hasSize(s).containsOnly(10);

    tree.put(10 * s, scatter.entry());
    int share = (10 * s + 1) / (s + 1);
    assertThat(leafSizes(tree)).hasSize(s + 1).isSubsetOf(share, share + 1);
  }

  @Test
  void largeLeavesSplitRatherThanShareTheirLastFreePlaces() {
    HilbertRTree tree = emptyIndex(new Tuning(64, 16, 2));
    for (int handle = 0; leafSizes(tree).size() < 3; handle++) {
      tree.put(handle, 0, 0);
    }
    assertThat(tree.size()).isBetween(125, 128);
  }

  @Test
  void anUnderflowBorrowsUntilAllSiblingsAreHalfEmptyAndThenMerges() {
    HilbertRTree tree = emptyIndex(new Tuning(10, 16, 2));
    IntStream.range(0, 21).forEach(handle -> tree.put(handle, handle, 0));

    IntStream.range(0, 6).forEach(tree::remove);
    assertThat(leafSizes(tree)).containsExactly(5, 5, 5);

    tree.remove(6);
    assertThat(leafSizes(tree)).containsExactly(7, 7);
  }

  @Test
  void theTableOfHandlesShrinksWithTheTree() {
    HilbertRTree tree = emptyIndex(Tuning.DEFAULT);
    IntStream.range(0, 50_000).forEach(handle -> tree.put(handle, handle % 97, handle % 89));

    IntStream.range(0, 50_000).forEach(tree::remove);

    assertThat(tree.locator.places.values.length).isZero();
  }

  @Test
  void badSettingsAreRefusedByName() {
    HilbertRTree.Builder builder = HilbertRTree.builder(Scatter.EXTENT);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.leafCapacity(65))
        .withMessage("leafCapacity must be from 4 to 64, but is 65");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.splitOrder(0))
        .withMessage("splitOrder must be from 1 to 8, but is 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> HilbertRTree.builder(EVERYWHERE))
        .withMessageStartingWith("extent must be finite");
  }

  static List<Integer> leafSizes(SpatialIndex index) {
    List<Integer> sizes = new ArrayList<>();
    index.visitNodes(
        EVERYWHERE,
        (level, bounds, entries, capacity) -> {
          if (level == 0) {
            sizes.add(entries);
          }
        });
    return sizes;
  }
}
