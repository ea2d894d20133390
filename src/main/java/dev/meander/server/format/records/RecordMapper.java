package dev.meander.server.format.records;

import static dev.meander.server.model.BadInputException.quote;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.meander.geo.Antimeridian;
import dev.meander.geo.LonLat;
import dev.meander.server.config.SourceSettings;
import dev.meander.server.config.StartupException;
import dev.meander.server.format.Json;
import dev.meander.server.format.geojson.FeatureReader;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.Update;
import java.io.IOException;
import java.util.Optional;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of a user's own topic as updates. Fields are looked up by name in each record,
 * so its schema may evolve. Safe for several threads.
 */
public final class RecordMapper {
  /** Confluent's framing: a zero byte and a schema id. No JSON text starts with a zero byte. */
  private static final int FRAME_BYTES = 5;

  private static final ObjectReader ONE_VALUE =
      Json.MAPPER.reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final String collection;
  private final FieldPath id;
  private final Optional<FieldPath> time;
  private final FieldPath lon;
  private final FieldPath lat;
  private final TimeReader times;
  private final TimeReader isoTimes;
  private final PositionReader positions;

  /**
   * @throws StartupException if the source's name or time format is malformed
   */
  public RecordMapper(SourceSettings source) {
    collection = source.name();
    id = new FieldPath(source.id());
    time = source.time().map(FieldPath::new);
    lon = new FieldPath(source.lon());
    lat = new FieldPath(source.lat());
    positions = new PositionReader(source.lon(), source.lat());
    try {
      ObjectKey.checkCollection(collection);
    } catch (BadInputException e) {
      throw new StartupException("a source's name is that of its collection: " + e.getMessage(), e);
    }
    times = timeReader(source, source.timeFormat().orElse(null));
    isoTimes = timeReader(source, null);
  }

  private static TimeReader timeReader(SourceSettings source, @Nullable String format) {
    String prefix = "source." + source.name();
    try {
      return new TimeReader(
          format,
          source.zone(),
          TimeReader.DEFAULT_FIRST_YEAR,
          prefix + ".time.format",
          prefix + ".zone");
    } catch (BadInputException e) {
      throw new StartupException(e.getMessage());
    }
  }

  /**
   * @param timestamp the Kafka record's, which is its time if the source names no time field
   * @throws BadInputException with the field at fault
   */
  public Update.Upsert fromJson(byte[] value, long timestamp) {
    int start = value.length > FRAME_BYTES && value[0] == 0 ? FRAME_BYTES : 0;
    JsonNode record;
    try {
      record = ONE_VALUE.readTree(value, start, value.length - start);
    } catch (IOException e) {
      String cause = e instanceof JsonProcessingException json ? Json.cause(json) : e.getMessage();
      throw new BadInputException("the value is not valid JSON: " + cause, e);
    }
    if (!(record instanceof ObjectNode object)) {
      throw new BadInputException(
          "the value must be a JSON object, but is " + Json.describe(record));
    }
    return map(object, timestamp);
  }

  /** As {@link #fromJson}. */
  public Update.Upsert fromAvro(GenericRecord value, long timestamp) {
    return map(AvroTree.of(value), timestamp);
  }

  private Update.Upsert map(ObjectNode record, long timestamp) {
    ObjectKey key = key(required(id, record));
    String lonText = required(lon, record);
    String latText = required(lat, record);
    LonLat position = positions.read(lonText, latText);
    if (position == null) {
      throw new BadInputException(
          "%s %s and %s %s mean that there is no fix"
              .formatted(lon.path(), quote(lonText), lat.path(), quote(latText)));
    }
    long millis = time.map(field -> timeIn(record, field)).orElse(timestamp);
    id.removeFrom(record);
    lon.removeFrom(record);
    lat.removeFrom(record);
    time.ifPresent(field -> field.removeFrom(record));
    return FeatureReader.read(
        key.collection(),
        key.id(),
        FeatureTree.of(key.id(), FeatureTree.point(position), record),
        Antimeridian.REFUSE,
        millis);
  }

  private long timeIn(JsonNode record, FieldPath field) {
    TimeReader reader = field.in(record) instanceof AvroTree.IsoTime ? isoTimes : times;
    return reader.read(field.path(), required(field, record));
  }

  private ObjectKey key(String text) {
    try {
      return new ObjectKey(collection, text);
    } catch (BadInputException e) {
      throw new BadInputException(id.path() + ": " + e.getMessage(), e);
    }
  }

  private static String required(FieldPath field, JsonNode record) {
    JsonNode value = field.in(record);
    if (value.isMissingNode() || value.isNull()) {
      throw new BadInputException(
          field.path() + " must have a value, but is " + Json.describe(value));
    }
    return field.textIn(record).strip();
  }
}
