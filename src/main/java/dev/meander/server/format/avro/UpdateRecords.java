package dev.meander.server.format.avro;

import dev.meander.avro.Op;
import dev.meander.geo.Shape;
import dev.meander.server.format.Json;
import dev.meander.server.format.ReservedProperties;
import dev.meander.server.model.JsonProperties;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.Update;
import java.util.OptionalLong;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** Between {@link Update} and {@code avro/Update.avsc}. */
final class UpdateRecords {
  static final Schema SCHEMA = dev.meander.avro.Update.getClassSchema();
  private static final Object UPSERT = new GenericData.EnumSymbol(Op.getClassSchema(), Op.UPSERT);
  private static final Object DELETE = new GenericData.EnumSymbol(Op.getClassSchema(), Op.DELETE);
  private static final int DELETE_INDEX = Op.getClassSchema().getEnumOrdinal(Op.DELETE.name());

  private UpdateRecords() {}

  static GenericRecord toRecord(Update update) {
    GenericRecord record = new GenericData.Record(SCHEMA);
    record.put("collection", update.key().collection());
    record.put("id", update.key().id());
    record.put("time", update.time());
    if (update instanceof Update.Upsert upsert) {
      record.put("op", UPSERT);
      ShapeFields.of(upsert.shape()).putIn(record);
      upsert.ttlSeconds().ifPresent(ttl -> record.put("ttl_s", ttl));
      record.put("properties", upsert.properties().toString());
    } else {
      record.put("op", DELETE);
      record.put("properties", "{}");
    }
    return record;
  }

  static Update fromRecord(GenericRecord record) {
    Fields fields = new Fields(record);
    ObjectKey key = new ObjectKey(fields.text("collection"), fields.text("id"));
    long time = fields.epochMillis("time");
    if (fields.optionalText("op") != null && fields.symbol("op", Op.class) == Op.DELETE) {
      return new Update.Delete(key, time);
    }
    return upsert(
        key,
        time,
        ShapeFields.read(fields),
        fields.optionalLong("ttl_s"),
        fields.optionalText("properties"));
  }

  /** Whether {@link #read} understands values of this schema. */
  static boolean hasOwnLayout(Schema schema) {
    return SchemaNormalization.toParsingForm(schema)
            .equals(SchemaNormalization.toParsingForm(SCHEMA))
        && schema.getField("time").schema().equals(SCHEMA.getField("time").schema());
  }

  /** The stream's hot path: the fields in the schema's order, with no generic record in between. */
  static Update read(AvroInput input) {
    ObjectKey key = new ObjectKey(input.readString(), input.readString());
    long time = input.readLong();
    boolean deletes = input.readChoice(2) == DELETE_INDEX;
    Double lon = isSet(input) ? input.readDouble() : null;
    Double lat = isSet(input) ? input.readDouble() : null;
    byte[] wkb = isSet(input) ? input.readBytes() : null;
    Double radiusMetres = isSet(input) ? input.readDouble() : null;
    Long ttlSeconds = isSet(input) ? input.readLong() : null;
    String properties = input.readString();
    input.expectEnd();
    return deletes
        ? new Update.Delete(key, time)
        : upsert(
            key,
            time,
            new ShapeFields(lon, lat, wkb, radiusMetres).toShape(),
            ttlSeconds,
            properties);
  }

  /** The same the other way. */
  static byte[] write(Update update, AvroOutput out) {
    Update.Upsert upsert = update instanceof Update.Upsert it ? it : null;
    ShapeFields shape = upsert == null ? ShapeFields.NONE : ShapeFields.of(upsert.shape());
    OptionalLong ttlSeconds = upsert == null ? OptionalLong.empty() : upsert.ttlSeconds();
    out.writeString(update.key().collection());
    out.writeString(update.key().id());
    out.writeLong(update.time());
    out.writeLong(upsert == null ? DELETE_INDEX : 1 - DELETE_INDEX);
    out.writeOptional(shape.lon());
    out.writeOptional(shape.lat());
    out.writeIsSet(shape.wkb() != null);
    if (shape.wkb() != null) {
      out.writeBytes(shape.wkb());
    }
    out.writeOptional(shape.radiusMetres());
    out.writeIsSet(ttlSeconds.isPresent());
    ttlSeconds.ifPresent(out::writeLong);
    out.writeBytes((upsert == null ? JsonProperties.NONE : upsert.properties()).utf8());
    return out.toBytes();
  }

  private static boolean isSet(AvroInput input) {
    return input.readChoice(2) == 1;
  }

  private static Update upsert(
      ObjectKey key,
      long time,
      Shape shape,
      @Nullable Long ttlSeconds,
      @Nullable String properties) {
    // Some languages cannot tell an unset string from an empty one.
    Json.Split split = Json.split(properties == null || properties.isEmpty() ? "{}" : properties);
    // The record's own fields overrule the properties of the same names.
    return new Update.Upsert(
        key,
        time,
        ReservedProperties.hasRadius(shape)
            ? shape
            : ReservedProperties.withRadius(shape, split.reserved()),
        ttlSeconds != null
            ? OptionalLong.of(ttlSeconds)
            : ReservedProperties.ttlSeconds(split.reserved()),
        split.own());
  }
}
