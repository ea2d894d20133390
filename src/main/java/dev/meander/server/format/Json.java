package dev.meander.server.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.JsonProperties;
import dev.meander.server.model.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The server's one way to read and write JSON: bounded, and with numbers kept as written. */
public final class Json {
  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.JSON_DEPTH)
                  .maxStringLength(Limits.RECORD_BYTES)
                  .build())
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8)
          .build();

  public static final ObjectMapper MAPPER =
      new ObjectMapper(FACTORY)
          .registerModule(new SimpleModule().addDeserializer(JsonNode.class, new TreeReader()));

  /** A tree's nodes only read its settings. */
  private static final SerializerProvider SERIALIZERS = MAPPER.getSerializerProviderInstance();

  /** These travel beside an object's own properties, never among them. */
  private static final Set<String> RESERVED = Set.of("time", "radius_m", "ttl_s", "distance_m");

  private static final byte[][] RESERVED_NAMES =
      RESERVED.stream().map(name -> name.getBytes(UTF_8)).toArray(byte[][]::new);

  /** The parts of Jackson's messages that speak to programmers about its settings. */
  private static final Pattern JACKSON_ADVICE =
      Pattern.compile(
          ", from `[^`]*`|: enable `[^`]*` to allow| \\([^(]*\\[Source: .*| \\(not recognized as.*");

  /**
   * Properties, taken apart.
   *
   * @param reserved those with a meaning to Meander; a missing node if there are none
   */
  public record Split(JsonProperties own, JsonNode reserved) {
    private static final Split NONE = new Split(JsonProperties.NONE, MissingNode.getInstance());
  }

  /** Writes the members of an object. */
  public interface Members {
    void write(JsonGenerator json) throws IOException;
  }

  private Json() {}

  /** Validates untrusted text as one JSON object, and compacts it without the reserved names. */
  public static JsonProperties properties(String json) {
    return split(json).own();
  }

  /** As {@link #properties(String)}, but also keeps what stood under the reserved names. */
  public static Split split(String json) {
    if (json.equals("{}")) {
      return Split.NONE;
    }
    byte[] utf8 = json.getBytes(UTF_8);
    if (PlainProperties.test(utf8, RESERVED_NAMES)) {
      return new Split(JsonProperties.trusted(utf8), MissingNode.getInstance());
    }
    try (JsonParser parser = FACTORY.createParser(json)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw notAnObject(BadInputException.quote(json));
      }
      Split properties = split(parser);
      if (parser.nextToken() != null) {
        throw new BadInputException("properties must be one JSON object, but more follows it");
      }
      return properties;
    } catch (JsonProcessingException e) {
      throw new BadInputException("properties are not valid JSON: " + cause(e), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The members of an object without the reserved names. Null or missing stands for none. */
  public static JsonProperties properties(JsonNode object) {
    if (object.isNull() || object.isMissingNode()) {
      return JsonProperties.NONE;
    }
    if (!(object instanceof ObjectNode members)) {
      throw notAnObject(describe(object));
    }
    try {
      return written(
          out -> {
            for (Map.Entry<String, JsonNode> member : members.properties()) {
              if (!RESERVED.contains(member.getKey())) {
                out.writeFieldName(member.getKey());
                member.getValue().serialize(out, SERIALIZERS);
              }
            }
          });
    } catch (JsonProcessingException e) {
      throw new BadInputException("properties cannot be written as JSON: " + cause(e), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Reads untrusted text as one JSON value.
   *
   * @param what stands in the message
   */
  public static JsonNode parse(String what, String json) {
    try {
      return MAPPER.reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(json);
    } catch (JsonProcessingException e) {
      throw new BadInputException(what + " is not valid JSON: " + cause(e), e);
    }
  }

  /** A value as it may stand in a message after "but is": short, and on one line. */
  public static String describe(JsonNode value) {
    return switch (value.getNodeType()) {
      case MISSING -> "missing";
      case OBJECT -> "an object";
      case ARRAY -> value.isEmpty() ? "an empty array" : "an array";
      case NULL, BOOLEAN, NUMBER -> value.asText();
      default -> BadInputException.quote(value.asText());
    };
  }

  /** The complaint about a member that is not what it must be. */
  public static BadInputException expected(String member, String what, JsonNode found) {
    return new BadInputException(member + " must be " + what + ", but is " + describe(found));
  }

  /** Why and where parsing failed, in words for whoever wrote the JSON. */
  public static String cause(JsonProcessingException failure) {
    String cause = JACKSON_ADVICE.matcher(failure.getOriginalMessage()).replaceAll("");
    JsonLocation at = failure.getLocation();
    return at == null || at.getLineNr() < 1
        ? cause
        : "%s (line %d, column %d)".formatted(cause, at.getLineNr(), at.getColumnNr());
  }

  private static Split split(JsonParser parser) throws IOException {
    ObjectNode reserved = MAPPER.createObjectNode();
    JsonProperties own =
        written(
            out -> {
              while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                parser.nextToken();
                if (RESERVED.contains(name)) {
                  reserved.set(name, MAPPER.readTree(parser));
                } else {
                  out.writeFieldName(name);
                  copyValue(parser, out);
                }
              }
            });
    return new Split(own, reserved.isEmpty() ? MissingNode.getInstance() : reserved);
  }

  private static JsonProperties written(Members members) throws IOException {
    ByteArrayOutputStream utf8 = new ByteArrayOutputStream(0);
    try (JsonGenerator out = FACTORY.createGenerator(utf8)) {
      out.writeStartObject();
      members.write(out);
      out.writeEndObject();
    }
    return JsonProperties.trusted(utf8.toByteArray());
  }

  private static void copyValue(JsonParser parser, JsonGenerator out) throws IOException {
    int depth = 0;
    do {
      JsonToken token = parser.currentToken();
      if (token.isNumeric()) {
        out.writeNumber(parser.getText());
      } else {
        out.copyCurrentEvent(parser);
      }
      depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
    } while (depth > 0 && parser.nextToken() != null);
  }

  private static BadInputException notAnObject(String value) {
    return new BadInputException("properties must be a JSON object, but are " + value);
  }
}
