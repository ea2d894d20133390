package dev.meander.server.format.avro;

import dev.meander.avro.EventType;
import dev.meander.avro.Reason;
import dev.meander.server.format.Json;
import dev.meander.server.model.FenceEvent;
import dev.meander.server.model.JsonProperties;
import dev.meander.server.model.ObjectKey;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** Between {@link FenceEvent} and {@code avro/FenceEvent.avsc}. */
final class EventRecords {
  private static final Schema SCHEMA = dev.meander.avro.FenceEvent.getClassSchema();
  private static final Schema WITHOUT_DETAILS = fieldsBefore("properties");

  private EventRecords() {}

  /** The schema of version 0.1, to the letter. */
  private static Schema fieldsBefore(String name) {
    List<Schema.Field> fields =
        SCHEMA.getFields().subList(0, SCHEMA.getField(name).pos()).stream()
            .map(field -> new Schema.Field(field, field.schema()))
            .toList();
    return Schema.createRecord(
        SCHEMA.getName(), SCHEMA.getDoc(), SCHEMA.getNamespace(), false, fields);
  }

  static GenericRecord toRecord(FenceEvent event) {
    FenceEvent.Details details = event.details();
    GenericRecord record = new GenericData.Record(details == null ? WITHOUT_DETAILS : SCHEMA);
    record.put("type", new GenericData.EnumSymbol(EventType.getClassSchema(), event.type().name()));
    record.put("collection", event.object().collection());
    record.put("id", event.object().id());
    record.put("fence", event.fence());
    record.put("time", event.time());
    record.put(
        "reason", new GenericData.EnumSymbol(Reason.getClassSchema(), event.reason().name()));
    ShapeFields.of(event.shape()).putIn(record);
    if (details != null) {
      record.put("properties", Objects.toString(details.properties(), null));
      record.put("fence_properties", Objects.toString(details.fenceProperties(), null));
      details.entered().ifPresent(time -> record.put("entered", time));
    }
    return record;
  }

  static FenceEvent fromRecord(GenericRecord record) {
    Fields fields = new Fields(record);
    return new FenceEvent(
        fields.symbol("type", FenceEvent.Type.class),
        new ObjectKey(fields.text("collection"), fields.text("id")),
        fields.text("fence"),
        fields.epochMillis("time"),
        fields.symbol("reason", FenceEvent.Reason.class),
        ShapeFields.read(fields),
        record.hasField("properties") ? details(fields) : null);
  }

  private static FenceEvent.Details details(Fields fields) {
    return new FenceEvent.Details(
        properties(fields.optionalText("properties")),
        properties(fields.optionalText("fence_properties")),
        fields.isSet("entered")
            ? OptionalLong.of(fields.epochMillis("entered"))
            : OptionalLong.empty());
  }

  /** Checked, since any program may have written the record, and answers copy them unparsed. */
  private static @Nullable JsonProperties properties(@Nullable String json) {
    return json == null ? null : Json.properties(json);
  }
}
