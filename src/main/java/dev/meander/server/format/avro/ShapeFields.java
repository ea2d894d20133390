package dev.meander.server.format.avro;

import dev.meander.geo.Circle;
import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import dev.meander.server.format.ReservedProperties;
import dev.meander.server.format.ShapeLimits;
import dev.meander.server.model.BadInputException;
import java.nio.ByteBuffer;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** The four fields that hold a shape, in updates and events alike. */
@SuppressWarnings("ArrayRecordComponent") // they are never compared
record ShapeFields(
    @Nullable Double lon,
    @Nullable Double lat,
    byte @Nullable [] wkb,
    @Nullable Double radiusMetres) {

  static final ShapeFields NONE = new ShapeFields(null, null, null, null);

  static Shape read(Fields fields) {
    return new ShapeFields(
            fields.optionalNumber("lon"),
            fields.optionalNumber("lat"),
            fields.optionalBytes("wkb"),
            fields.optionalNumber("radius_m"))
        .toShape();
  }

  static ShapeFields of(Shape shape) {
    Double radiusMetres = ReservedProperties.hasRadius(shape) ? shape.radiusMetres() : null;
    Shape core = shape instanceof Circle circle ? circle.centre() : shape;
    return core instanceof LonLat point
        ? new ShapeFields(point.lon(), point.lat(), null, radiusMetres)
        : new ShapeFields(null, null, ShapeLimits.checkedWkb(shape), radiusMetres);
  }

  void putIn(GenericRecord record) {
    record.put("lon", lon);
    record.put("lat", lat);
    record.put("wkb", wkb == null ? null : ByteBuffer.wrap(wkb));
    record.put("radius_m", radiusMetres);
  }

  Shape toShape() {
    try {
      return radiusMetres == null ? geometry() : Shape.around(geometry(), radiusMetres);
    } catch (IllegalArgumentException refusal) {
      throw new BadInputException(refusal);
    }
  }

  private Shape geometry() {
    if (lon != null && lat != null && wkb == null) {
      return Shape.point(lon, lat);
    }
    if (lon == null && lat == null && wkb != null) {
      return ShapeLimits.checkPositions(Shape.fromWkb(ShapeLimits.checkWkb(wkb)));
    }
    throw new BadInputException(
        "a geometry needs either lon and lat, or wkb, but lon is %s, lat is %s and wkb is %s"
            .formatted(lon, lat, wkb == null ? null : "set"));
  }
}
