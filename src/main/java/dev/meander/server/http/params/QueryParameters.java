package dev.meander.server.http.params;

import static dev.meander.server.model.BadInputException.quote;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.meander.server.model.BadInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A request's query parameters. Each refusal names the parameter, its value and what was expected.
 */
public final class QueryParameters {
  private static final int DEFAULT_LIMIT = 1000;
  private static final int MAX_LIMIT = 10_000;

  private final Map<String, String> values;
  private @Nullable String asText;

  private QueryParameters(Map<String, String> values) {
    this.values = values;
  }

  /** Refuses a parameter that is unknown or repeated: either would be ignored in silence. */
  public static QueryParameters parse(@Nullable String text, List<String> known) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String pair : text == null ? new String[0] : text.split("&", -1)) {
      if (pair.isEmpty()) {
        continue;
      }
      int equals = pair.indexOf('=');
      String name = knownName(equals < 0 ? pair : pair.substring(0, equals), known);
      String value = equals < 0 ? "" : pair.substring(equals + 1).replace('+', ' ');
      if (values.put(name, PercentCoding.decode(name, value)) != null) {
        throw new BadInputException(name + " may be given once, but is given more often");
      }
    }
    return new QueryParameters(values);
  }

  /** Letter case does not count, since GIS clients write {@code resultType} and {@code BBOX}. */
  private static String knownName(String coded, List<String> known) {
    String given = PercentCoding.decode("a parameter's name", coded);
    String name = given.toLowerCase(Locale.ROOT);
    if (!known.contains(name)) {
      throw new BadInputException(
          "unknown parameter %s; this route takes %s"
              .formatted(quote(given), known.isEmpty() ? "none" : String.join(", ", known)));
    }
    return name;
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  public Optional<String> text(String name) {
    return Optional.ofNullable(values.get(name));
  }

  /** One of the choices, in lower case; the first when the parameter is absent. */
  public String choice(String name, String... choices) {
    String value = values.getOrDefault(name, choices[0]);
    for (String choice : choices) {
      if (choice.equalsIgnoreCase(value)) {
        return choice;
      }
    }
    throw mustBe(name, String.join(" or ", choices));
  }

  public boolean flag(String name) {
    return choice(name, "false", "true").equals("true");
  }

  /** A whole number of at least {@code least}. One too large for an int is cut to the largest. */
  public int integer(String name, int least, int absent) {
    String value = values.get(name);
    if (value == null) {
      return absent;
    }
    long number = value.isEmpty() ? -1 : 0;
    for (int i = 0; i < value.length() && number >= 0; i++) {
      int digit = value.charAt(i) - '0';
      number = digit < 0 || digit > 9 ? -1 : Math.min(10 * number + digit, Integer.MAX_VALUE);
    }
    if (number < least) {
      throw mustBe(name, "a whole number, " + least + " or more");
    }
    return (int) number;
  }

  public int limit() {
    return Math.min(integer("limit", 1, DEFAULT_LIMIT), MAX_LIMIT);
  }

  public boolean wantsAll() {
    return "all".equalsIgnoreCase(values.get("limit"));
  }

  /** How many matches to skip. Esri's clients call it {@code startindex}. */
  public int offset() {
    exclude("offset", "startindex");
    return integer("offset", 0, integer("startindex", 0, 0));
  }

  /** Without an offset, and with the largest page in place of {@code limit=all}. */
  public QueryParameters forOnePage() {
    QueryParameters page = wantsAll() ? with("limit", Integer.toString(MAX_LIMIT)) : this;
    return has("offset") || has("startindex") ? page.without("offset").without("startindex") : page;
  }

  /** A finite number, 0 or more. */
  double amount(String name, String unit) {
    String expected = "a number of " + unit + ", 0 or more";
    double[] numbers = numbers(name, expected);
    if (numbers.length != 1 || numbers[0] < 0) {
      throw mustBe(name, expected);
    }
    return numbers[0];
  }

  /** Finite decimal numbers with commas between them. */
  double[] numbers(String name, String expected) {
    String[] parts = values.getOrDefault(name, "").split(",", -1);
    double[] numbers = new double[parts.length];
    for (int i = 0; i < parts.length; i++) {
      numbers[i] = decimal(parts[i]);
      if (!Double.isFinite(numbers[i])) {
        throw mustBe(name, expected);
      }
    }
    return numbers;
  }

  /** NaN unless the text is decimal: Java alone would also read {@code 5d} and {@code 0x1p3}. */
  private static double decimal(String text) {
    for (int i = 0; i < text.length(); i++) {
      if ("0123456789.-+eE ".indexOf(text.charAt(i)) < 0) {
        return Double.NaN;
      }
    }
    try {
      return NumberInput.parseDouble(text, /* useFastParser= */ true);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  public BadInputException mustBe(String name, String expected) {
    return new BadInputException(
        name + " must be " + expected + ", but is " + quote(values.getOrDefault(name, "")));
  }

  /** Refuses {@code name} when it comes without {@code needed}. */
  void require(String name, String needed) {
    if (has(name) && !has(needed)) {
      throw new BadInputException(name + " needs " + needed + ", which is missing");
    }
  }

  /** Refuses the two together. */
  void exclude(String name, String other) {
    if (has(name) && has(other)) {
      throw new BadInputException(name + " and " + other + " cannot be combined; give one of them");
    }
  }

  public QueryParameters with(String name, String value) {
    QueryParameters changed = without(name);
    changed.values.put(name, value);
    return changed;
  }

  public QueryParameters without(String name) {
    QueryParameters changed = new QueryParameters(new LinkedHashMap<>(values));
    changed.values.remove(name);
    return changed;
  }

  /** The text of {@link #with}, which spares encoding the other values again. */
  public String textWith(String name, String value) {
    return has(name) || values.isEmpty()
        ? with(name, value).toString()
        : this + "&" + pair(name, value);
  }

  /** The query as it stands in an address: with its question mark, or empty. */
  @Override
  public String toString() {
    if (asText == null) {
      StringJoiner pairs = new StringJoiner("&", "?", "").setEmptyValue("");
      values.forEach((name, value) -> pairs.add(pair(name, value)));
      asText = pairs.toString();
    }
    return asText;
  }

  private static String pair(String name, String value) {
    return name + "=" + PercentCoding.encodeValue(value);
  }
}
