package dev.meander.index;

import static java.lang.Double.MAX_VALUE;
import static java.lang.Double.MIN_VALUE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WindowTest {
  private static final double[] PLACES = {
    -MAX_VALUE, -1e288, -1, -1e-200, -MIN_VALUE, -0.0, 0, MIN_VALUE, 1e-200, 1, 1e288, MAX_VALUE
  };

  @Test
  void edgesAreExactWhereDifferencesOverflowOrTheirProductsVanish() {
    Leaf leaf = new Leaf(PLACES.length, Boxes.POINT);
    for (; leaf.size < PLACES.length; leaf.size++) {
      leaf.copy(leaf.size, leaf.size, new double[] {PLACES[leaf.size], 0}, Boxes.POINT, 0);
    }
    double[] edges =
        DoubleStream.concat(
                Arrays.stream(PLACES),
                DoubleStream.of(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY))
            .sorted()
            .toArray();

    for (int west = 0; west < edges.length; west++) {
      for (int east = west; east < edges.length; east++) {
        Rect window = new Rect(edges[west], 0, edges[east], 0);
        List<Integer> found = new ArrayList<>();
        new Window(window).search(leaf, found::add);

        assertThat(found)
            .as("%s", window)
            .isEqualTo(
                IntStream.range(0, PLACES.length)
                    .filter(i -> window.contains(PLACES[i], 0))
                    .boxed()
                    .toList());
      }
    }
  }
}
