package dev.meander.server.format;

import static dev.meander.server.model.BadInputException.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.server.model.BadInputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as text. In between they are epoch milliseconds, and finer digits are cut off. */
public final class Rfc3339 {
  /** With a sign and a year of nine digits. */
  public static final int MAX_BYTES = 30;

  /** Also takes what databases print: a space for the T, no seconds, +02 or +0200. */
  private static final Pattern DATE_TIME =
      Pattern.compile(
          "(\\d{4})-(\\d\\d)-(\\d\\d)[Tt ](\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d{1,3})\\d*)?)?"
              + "([Zz]|[+-]\\d\\d(?::?\\d\\d)?)?");

  private static final Pattern NUMBER =
      Pattern.compile("-?\\d{1,30}(\\.\\d{1,30})?([eE][+-]?\\d{1,2})?");

  /** As seconds this is the year 5138, and as milliseconds 1973. */
  private static final double SMALLEST_MILLIS = 1e11;

  private static final long FIRST = Instant.parse("0000-01-01T00:00:00Z").toEpochMilli();
  private static final long LAST = Instant.parse("9999-12-31T23:59:59.999Z").toEpochMilli();
  private static final int MILLIS_PER_DAY = 86_400_000;
  private static final byte[] TEMPLATE = "0000-00-00T00:00:00.000Z".getBytes(ISO_8859_1);

  /** Where the year, month, day, hour, minute, second and milliseconds stand in the template. */
  private static final int[] PART_STARTS = {0, 5, 8, 11, 14, 17, 20};

  private Rfc3339() {}

  /** Reads RFC 3339, epoch seconds or epoch milliseconds. */
  public static long parse(String text) {
    if (isAsWritten(text)) {
      int[] parts = new int[PART_STARTS.length];
      for (int i = 0; i < parts.length && PART_STARTS[i] < text.length(); i++) {
        for (int at = PART_STARTS[i]; TEMPLATE[at] == '0'; at++) {
          parts[i] = 10 * parts[i] + text.charAt(at) - '0';
        }
      }
      return fromParts(parts, "Z", text);
    }
    Matcher dateTime = DATE_TIME.matcher(text);
    if (dateTime.matches()) {
      return fromDateTime(dateTime, text);
    }
    if (NUMBER.matcher(text).matches()) {
      return fromEpoch(new BigDecimal(text), text);
    }
    throw notTime(quote(text));
  }

  /** Reads a JSON string or number as {@link #parse(String)} does. */
  public static long parse(JsonNode value) {
    if (!value.isTextual() && !value.isNumber()) {
      throw notTime(Json.describe(value));
    }
    return parse(value.asText());
  }

  /** In UTC, with milliseconds unless they are zero. */
  public static String format(long millis) {
    byte[] text = new byte[MAX_BYTES];
    return new String(text, 0, new Writer().write(text, 0, millis), ISO_8859_1);
  }

  /** Writes one time after another, which is quickest if they share their day. For one thread. */
  public static final class Writer {
    private final byte[] template = TEMPLATE.clone();
    private long day = Long.MIN_VALUE;

    /** Writes what {@link #format} gives, and returns where it ends. */
    public int write(byte[] text, int at, long millis) {
      if (millis < FIRST || millis > LAST) {
        byte[] longYear = Instant.ofEpochMilli(millis).toString().getBytes(ISO_8859_1);
        System.arraycopy(longYear, 0, text, at, longYear.length);
        return at + longYear.length;
      }
      turnTo(Math.floorDiv(millis, MILLIS_PER_DAY));
      int ofDay = (int) (millis - day * MILLIS_PER_DAY);
      System.arraycopy(template, 0, text, at, TEMPLATE.length);
      putTwoDigits(text, at + 11, ofDay / 3_600_000);
      putTwoDigits(text, at + 14, ofDay / 60_000 % 60);
      putTwoDigits(text, at + 17, ofDay / 1000 % 60);
      int fraction = ofDay % 1000;
      if (fraction == 0) {
        text[at + 19] = 'Z';
        return at + 20;
      }
      putTwoDigits(text, at + 20, fraction / 10);
      text[at + 22] = (byte) ('0' + fraction % 10);
      return at + TEMPLATE.length;
    }

    private void turnTo(long epochDay) {
      if (day != epochDay) {
        day = epochDay;
        LocalDate date = LocalDate.ofEpochDay(epochDay);
        putTwoDigits(template, 0, date.getYear() / 100);
        putTwoDigits(template, 2, date.getYear() % 100);
        putTwoDigits(template, 5, date.getMonthValue());
        putTwoDigits(template, 8, date.getDayOfMonth());
      }
    }
  }

  private static long fromDateTime(Matcher parts, String text) {
    String offset = parts.group(8);
    if (offset == null) {
      throw new BadInputException(
          "time must end in Z or an offset such as +02:00, but is " + quote(text));
    }
    int[] numbers = new int[PART_STARTS.length];
    Arrays.setAll(numbers, i -> number(parts, i + 1, text));
    for (int digits = parts.end(7) - parts.start(7); digits < 3; digits++) {
      numbers[6] *= 10;
    }
    return fromParts(numbers, offset, text);
  }

  /** Whether {@link #format} could have written it. Most times are such, and need no pattern. */
  private static boolean isAsWritten(String text) {
    int last = text.length() - 1;
    boolean fits = (last == 19 || last == TEMPLATE.length - 1) && text.charAt(last) == 'Z';
    for (int i = 0; fits && i < last; i++) {
      char c = text.charAt(i);
      fits = TEMPLATE[i] == '0' ? c >= '0' && c <= '9' : c == TEMPLATE[i];
    }
    return fits;
  }

  private static long fromParts(int[] parts, String offset, String text) {
    // Epoch time has no leap seconds. This keeps the order of events.
    boolean isLeap = parts[5] == 60;
    try {
      LocalDateTime local =
          LocalDateTime.of(
              parts[0], parts[1], parts[2], parts[3], parts[4], isLeap ? 59 : parts[5]);
      ZoneOffset zone = offset.length() == 1 ? ZoneOffset.UTC : ZoneOffset.of(offset);
      return local.toEpochSecond(zone) * 1000 + (isLeap ? 999 : parts[6]);
    } catch (DateTimeException e) {
      throw new BadInputException("time " + quote(text) + " does not exist: " + e.getMessage(), e);
    }
  }

  private static long fromEpoch(BigDecimal number, String text) {
    BigDecimal millis =
        Math.abs(number.doubleValue()) < SMALLEST_MILLIS ? number.movePointRight(3) : number;
    if (millis.doubleValue() < FIRST || millis.doubleValue() > LAST) {
      throw new BadInputException(
          "time must lie in the years 0000 to 9999, but is "
              + text
              + "; is it in microseconds or nanoseconds rather than seconds or milliseconds?");
    }
    return millis.setScale(0, RoundingMode.FLOOR).longValue();
  }

  /** An absent group counts as 0. */
  private static int number(Matcher parts, int group, String text) {
    int start = parts.start(group);
    return start < 0 ? 0 : Integer.parseInt(text, start, parts.end(group), 10);
  }

  private static void putTwoDigits(byte[] text, int at, int value) {
    text[at] = (byte) ('0' + value / 10);
    text[at + 1] = (byte) ('0' + value % 10);
  }

  private static BadInputException notTime(String value) {
    return new BadInputException(
        "time must be RFC 3339 (such as 2017-03-21T05:00:31Z), epoch seconds or epoch"
            + " milliseconds, but is "
            + value);
  }
}
