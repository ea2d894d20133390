package dev.meander.server.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.JsonProperties;
import dev.meander.server.model.Limits;
import java.io.IOException;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"a\":[1.50,0.0000001,-0.0,1e3,1E+400,1e99999999999,0.1234567890123456789012345]}",
        "{\"a\":123456789012345678901234567890,\"b\":9007199254740993}",
        "{\"z\":null,\"a\":{\"time\":true,\"b\":[[],{}]},\"\":\"\"}",
        "{\"Zürich 🚌\":\"東京 🚌 \\\"quoted\\\"\\n\"}",
        "{\"half a pair\":\"\\uD83Dx \\uDE8C \\uD83D\"}"
      })
  void propertiesAreKeptAsWritten(String json) throws IOException {
    assertThat(Json.properties(json)).hasToString(json);
    assertThat(Json.properties(Json.MAPPER.readTree(json))).hasToString(json);
  }

  /** A space at the end sends the same text through the parser. */
  @Test
  void plainPropertiesAreReadAsTheParserReadsThem() {
    Random random = new Random(1);
    String[] pieces = {
      "\"",
      "\\",
      ",",
      ":",
      "{",
      "}",
      "[",
      "-",
      ".",
      "0",
      "7",
      "e",
      " ",
      "\t",
      "é",
      "\u007f",
      "?",
      "\ud800",
      "true",
      "null",
      "\"time\":1,",
      ""
    };
    int accepted = 0;
    for (int i = 0; i < 20_000; i++) {
      var text = new StringBuilder("{\"a\":-10.5,\"b c\":\"x/y\",\"\":0,\"d\":false}");
      for (int changes = random.nextInt(3); changes > 0; changes--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(3), pieces[random.nextInt(pieces.length)]);
      }
      Optional<Json.Split> read = splitIfValid(text.toString());
      assertThat(read).as("%s", text).isEqualTo(splitIfValid(text + " "));
      accepted += read.isPresent() ? 1 : 0;
    }
    assertThat(accepted).isBetween(7000, 15_000);
  }

  private static Optional<Json.Split> splitIfValid(String json) {
    try {
      return Optional.of(Json.split(json));
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }

  @Test
  void propertiesAreCompactedWithoutTheReservedNames() {
    String json =
        """
        { "time": {"a": [1]}, "route": "1",
          "radius_m": 5, "ttl_s": null, "distance\\u005fm": 2.5, "Time": 3 }
        """;

    assertThat(Json.properties(json)).hasToString("{\"route\":\"1\",\"Time\":3}");
    assertThat(Json.properties("{\"time\": 1}")).isSameAs(JsonProperties.NONE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          ~~            | must be a JSON object, but are ""
          [1]           | must be a JSON object, but are "[1]"
          {} {}         | more follows it
          {"a":1        | Unexpected end-of-input: expected close marker for Object (line 1, column 7)
          {"a":[1}      | Unexpected close marker '}': expected ']' (line 1, column 8)
          {"a":NaN}     | Non-standard token 'NaN' (line 1, column 9)
          {"time":tru}  | Unrecognized token 'tru'
          {'a':1}       | was expecting double-quote to start field name (line 1, column 2)
          """)
  void anythingButOneObjectIsRefusedWithTheCause(String json, String cause) {
    assertRefused(json, cause);
  }

  @Test
  void propertiesBeyondTheLimitsAreRefused() {
    assertRefused("{\"a\":" + "[".repeat(100_000), "exceeds the maximum allowed (64)");
    assertRefused(
        "{\"a\":\"" + "x".repeat(Limits.PROPERTIES_BYTES) + "\"}", "may take 262144 bytes");
  }

  @Test
  void decimalsInATreeAreStillNumbers() throws IOException {
    JsonNode tree = Json.MAPPER.readTree("[2.50, 6e1, 1e400]");

    assertThat(tree.get(0).doubleValue()).isEqualTo(2.5);
    assertThat(tree.get(0).decimalValue()).isEqualTo("2.50");
    assertThat(tree.get(0).canConvertToExactIntegral()).isFalse();
    assertThat(tree.get(1).asInt()).isEqualTo(60);
    assertThat(tree.get(2).canConvertToLong()).isFalse();
    assertThat(Json.MAPPER.writeValueAsString(tree)).isEqualTo("[2.50,6e1,1e400]");
  }

  private static void assertRefused(String json, String cause) {
    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(() -> Json.properties(json))
        .withMessageStartingWith("properties ")
        .withMessageContaining(cause);
  }
}
