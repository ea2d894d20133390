package dev.meander.server.format;

import dev.meander.geo.Circle;
import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Any shape as {@code radius:f64 wkb}. WKB has no circles, so a radius of NaN marks all others. */
public final class ShapeBytes {
  private ShapeBytes() {}

  public static byte[] encode(Shape shape) {
    byte[] wkb = shape.toWkb();
    double radius = shape instanceof Circle circle ? circle.radiusMetres() : Double.NaN;
    return ByteBuffer.allocate(Double.BYTES + wkb.length).putDouble(radius).put(wkb).array();
  }

  /**
   * Reads the shape that takes up an array.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Shape decode(byte[] bytes) {
    if (bytes.length < Double.BYTES) {
      throw new IllegalArgumentException("the shape ends early");
    }
    double radius = ByteBuffer.wrap(bytes).getDouble();
    Shape shape = Shape.fromWkb(Arrays.copyOfRange(bytes, Double.BYTES, bytes.length));
    return shape instanceof LonLat centre && !Double.isNaN(radius)
        ? Shape.circle(centre, radius)
        : shape;
  }
}
