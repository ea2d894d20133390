package dev.meander.geo;

import static dev.meander.geo.Wkt.geometry;
import static dev.meander.geo.Wkt.shape;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.io.WKBWriter;

class WkbTest {
  private static final String ONE_TWO = "000000000000f03f 0000000000000040";
  private static final String MIXED =
      "GEOMETRYCOLLECTION (MULTIPOINT ((1 2), (3 4)), MULTILINESTRING ((0 0, 1 1)),"
          + " MULTIPOLYGON (((0 0, 9 0, 9 9, 0 0), (5 1, 7 1, 7 3, 5 1))))";

  @Test
  void writesLittleEndianInTwoDimensions() {
    assertThat(Shape.point(1, 2).toWkb()).isEqualTo(bytes("01 01000000" + ONE_TWO));
  }

  @ParameterizedTest
  @CsvSource({
    "big-endian, 00 00000001 3ff0000000000000 4000000000000000",
    "ISO Z, 01 e9030000" + ONE_TWO + "0000000000000840",
    "ISO M, 01 d1070000" + ONE_TWO + "0000000000000840",
    "ISO ZM, 01 b90b0000" + ONE_TWO + ONE_TWO,
    "PostGIS SRID, 01 01000020 e6100000" + ONE_TWO,
    "PostGIS ZM, 01 010000c0" + ONE_TWO + ONE_TWO
  })
  void readsEveryDialect(String dialect, String hex) {
    assertThat(Shape.fromWkb(bytes(hex))).as(dialect).isEqualTo(Shape.point(1, 2));
  }

  @Test
  void readsWhatJtsWrites() {
    assertThat(Shape.fromWkb(new WKBWriter(3).write(geometry(MIXED)))).isEqualTo(shape(MIXED));
  }

  @ParameterizedTest
  @CsvSource({
    "'', ends in the middle",
    "50 4f494e54, byte order must be 0 or 1",
    "01 08000000, type 8",
    "01 02000000 ffffff7f, announces 2147483647 elements",
    "01 07000000 ffffffff, announces 4294967295 elements",
    "01 02000000 01000000" + ONE_TWO + ", at least 2 positions",
    "01 03000000 01000000 02000000"
        + ONE_TWO
        + "0000000000000000 0000000000000000, must end where it starts",
    "01 06000000 01000000 01 01000000" + ONE_TWO + ", MultiPolygon cannot hold a Point",
    "01 01000020 110f0000" + ONE_TWO + ", but is 3857",
    "01 01000000" + ONE_TWO + "0000, 2 bytes follow",
    "01 01000000 000000000000f87f 000000000000f87f, Point is empty",
    "01 01000000 000000000000f03f 000000000000f87f, latitude must be"
  })
  void malformedBytesAreRefusedWithTheCause(String hex, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Shape.fromWkb(bytes(hex)))
        .withMessageContaining(cause);
  }

  @Test
  void aRepairMayNotNestDeeperThanCanBeReadBack() {
    String bowTie = "POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))";

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Wkt.shape("GEOMETRYCOLLECTION (".repeat(32) + bowTie + ")".repeat(32)))
        .withMessageContaining("nested");
    Shape deepest = Wkt.shape("GEOMETRYCOLLECTION (".repeat(31) + bowTie + ")".repeat(31));
    assertThat(Shape.fromWkb(deepest.toWkb())).isEqualTo(deepest);
  }

  @Test
  void deepNestingIsRefusedBeforeTheStackRunsOut() {
    byte[] wkb = bytes("01 07000000 01000000".repeat(100_000) + "01 01000000" + ONE_TWO);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Shape.fromWkb(wkb))
        .withMessageContaining("nested");
  }

  @Test
  void everyTruncationIsRefused() {
    byte[] wkb = shape(MIXED).toWkb();
    for (int length = 0; length < wkb.length; length++) {
      byte[] start = Arrays.copyOf(wkb, length);
      assertThatIllegalArgumentException().isThrownBy(() -> Shape.fromWkb(start));
    }
  }

  @Test
  void damagedBytesGiveAValidShapeOrARefusal() {
    Random random = new Random(1);
    byte[] sound = shape(MIXED).toWkb();
    for (int round = 0; round < 10_000; round++) {
      byte[] wkb = sound.clone();
      for (int damage = random.nextInt(3); damage >= 0; damage--) {
        wkb[random.nextInt(wkb.length)] = (byte) random.nextInt(random.nextBoolean() ? 8 : 256);
      }
      Shape shape;
      try {
        shape = Shape.fromWkb(wkb);
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal).message().isNotBlank();
        continue;
      }
      assertThat(Shape.fromWkb(shape.toWkb())).isEqualTo(shape);
    }
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }
}
