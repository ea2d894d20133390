package dev.meander.store.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.index.Rect;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CoverFilterTest {
  private final Random random = new Random(1);

  private Rect envelope(double mostDegrees) {
    double west = random.nextInt(10) == 0 ? -180 : random.nextDouble(-180, 180);
    double south = random.nextInt(10) == 0 ? -90 : random.nextDouble(-90, 90);
    return new Rect(
        west,
        south,
        Math.min(180, west + random.nextDouble() * mostDegrees),
        Math.min(90, south + random.nextDouble() * mostDegrees));
  }

  @Test
  void noPointOfAnEnvelopeIsRuledOutWhateverItsSize() {
    for (int i = 0; i < 5000; i++) {
      Rect it = envelope(i % 50 == 0 ? 0 : Math.pow(10, random.nextDouble(-7, 4)));
      // Alone in a roomy filter, so that no other envelope's bits can stand in for its own.
      CoverFilter filter = new CoverFilter(200);
      filter.add(it);

      double lon = it.minX() + random.nextDouble() * (it.maxX() - it.minX());
      double lat = it.minY() + random.nextDouble() * (it.maxY() - it.minY());
      for (double x : new double[] {it.minX(), lon, it.maxX()}) {
        for (double y : new double[] {it.minY(), lat, it.maxY()}) {
          assertThat(filter.mayMeet(Rect.point(x, y))).as("%s %s in %s", x, y, it).isTrue();
        }
      }
    }
  }

  @Test
  void aFullFilterStillRulesOutMostPointsThatAreInNoEnvelope() {
    CoverFilter filter = new CoverFilter(1000);
    while (!filter.isFull()) {
      filter.add(envelope(0.005));
    }

    long passed = IntStream.range(0, 10_000).filter(i -> filter.mayMeet(envelope(0))).count();
    assertThat(passed).isLessThan(3000);
  }

  @Test
  void aWindowThatIsNoPointIsNeverRuledOut() {
    assertThat(new CoverFilter(0).mayMeet(new Rect(1, 2, 1, 3))).isTrue();
  }
}
