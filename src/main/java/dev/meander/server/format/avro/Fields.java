package dev.meander.server.format.avro;

import dev.meander.server.model.BadInputException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * A record's fields by name, whatever version of our schema wrote it: their order, further fields,
 * absent optional ones and narrower numbers do not matter. Avro's schema resolution would do as
 * much, but would take microseconds for milliseconds.
 */
record Fields(GenericRecord record) {

  boolean isSet(String name) {
    return get(name) != null;
  }

  String text(String name) {
    return required(name, optionalText(name));
  }

  @Nullable String optionalText(String name) {
    Object value =
        get(name) instanceof GenericEnumSymbol<?> symbol
            ? symbol
            : optional(name, CharSequence.class, "a string");
    return value == null ? null : value.toString();
  }

  <E extends Enum<E>> E symbol(String name, Class<E> symbols) {
    String text = text(name);
    try {
      return Enum.valueOf(symbols, text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "%s must be one of %s, but is %s"
              .formatted(
                  name, Arrays.toString(symbols.getEnumConstants()), BadInputException.quote(text)),
          e);
    }
  }

  @Nullable Double optionalNumber(String name) {
    Number number = optional(name, Number.class, "a double");
    return number == null ? null : number.doubleValue();
  }

  @Nullable Long optionalLong(String name) {
    return get(name) instanceof Integer narrow
        ? Long.valueOf(narrow)
        : optional(name, Long.class, "a long");
  }

  byte @Nullable [] optionalBytes(String name) {
    ByteBuffer buffer = optional(name, ByteBuffer.class, "bytes");
    return buffer == null ? null : Utils.toArray(buffer);
  }

  long epochMillis(String name) {
    if (get(name) instanceof Instant converted) {
      return converted.toEpochMilli();
    }
    long value = required(name, optionalLong(name));
    return switch (logicalType(record.getSchema().getField(name).schema())) {
      case "", "timestamp-millis" -> value;
      case "timestamp-micros" -> Math.floorDiv(value, 1_000);
      case "timestamp-nanos" -> Math.floorDiv(value, 1_000_000);
      default -> throw wrongType(name, "a timestamp-millis");
    };
  }

  /** Empty if there is none. */
  private static String logicalType(Schema schema) {
    if (schema.isUnion()) {
      return schema.getTypes().stream()
          .map(Fields::logicalType)
          .filter(type -> !type.isEmpty())
          .findFirst()
          .orElse("");
    }
    String type = schema.getProp("logicalType");
    return type == null ? "" : type;
  }

  private @Nullable Object get(String name) {
    Schema.Field field = record.getSchema().getField(name);
    return field == null ? null : record.get(field.pos());
  }

  private <T> T required(String name, @Nullable T value) {
    if (value == null) {
      throw new BadInputException(
          name + " is missing from this " + record.getSchema().getFullName());
    }
    return value;
  }

  private <T> @Nullable T optional(String name, Class<T> type, String expected) {
    Object value = get(name);
    if (value != null && !type.isInstance(value)) {
      throw wrongType(name, expected);
    }
    return type.cast(value);
  }

  private BadInputException wrongType(String name, String expected) {
    String written = record.getSchema().getField(name).schema().toString().replace('"', '\'');
    return new BadInputException(
        name
            + " must be "
            + expected
            + ", but its Avro type is "
            + BadInputException.quote(written));
  }
}
