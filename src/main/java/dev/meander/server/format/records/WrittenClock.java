package dev.meander.server.format.records;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A time of day as it was written.
 *
 * @param zone as written; empty when there is none
 */
public record WrittenClock(int millisOfDay, String zone) {
  static final WrittenClock MIDNIGHT = new WrittenClock(0, "");

  private static final int MILLIS_PER_DAY = 86_400_000;
  private static final String HALF_BEFORE = "(?:(午前|午後|上午|下午|오전|오후) ?)?";
  private static final String HALF_AFTER = "(?: ?([ap])\\.? ?m\\b\\.?)?";
  private static final String ZONE = " ?((?:[-+]\\d|[a-z]).*|)";

  /** Each has the groups hour, minute, second and fraction. */
  private static final List<Pattern> FORMS =
      List.of(
          form("(\\d{1,2}):(\\d\\d?)(?::(\\d\\d?)(?:[.,](\\d+))?)?"),
          form("(\\d{1,2})[-.](\\d\\d)[-.](\\d\\d)(?:[.,](\\d+))?"),
          form("(\\d{1,2})[-.h](\\d\\d)()()"),
          form("(\\d\\d|\\d(?= ?[ap]m))(?:(\\d\\d)(?:(\\d\\d)(?:[.,]?(\\d+))?)?)?"));

  private static Pattern form(String clock) {
    return Pattern.compile(HALF_BEFORE + clock + HALF_AFTER + ZONE, Pattern.CASE_INSENSITIVE);
  }

  /** Null when the text is no time of day. */
  public static @Nullable WrittenClock parse(String text) {
    for (Pattern form : FORMS) {
      Matcher clock = form.matcher(text);
      if (clock.matches()) {
        return from(clock);
      }
    }
    return null;
  }

  private static @Nullable WrittenClock from(Matcher clock) {
    int hour = number(clock.group(2));
    int minute = number(clock.group(3));
    int second = number(clock.group(4));
    String fraction = clock.group(5);
    int millis = fraction == null ? 0 : number((fraction + "000").substring(0, 3));
    String half = clock.group(1) != null ? clock.group(1) : clock.group(6);
    if (half != null) {
      boolean afternoon = List.of("p", "午後", "下午", "오후").contains(half.toLowerCase(Locale.ROOT));
      if (hour > 12 && !afternoon) {
        return null;
      }
      hour = hour > 12 ? hour : hour % 12 + (afternoon ? 12 : 0);
    }
    // Epoch time has no leap second, so it all counts as 59.999, which keeps the order of events.
    int millisOfDay = (hour * 60 + minute) * 60_000 + Math.min(second * 1000 + millis, 59_999);
    boolean exists = minute < 60 && second <= 60 && millisOfDay <= MILLIS_PER_DAY;
    return exists ? new WrittenClock(millisOfDay, clock.group(7)) : null;
  }

  private static int number(@Nullable String digits) {
    return digits == null || digits.isEmpty() ? 0 : Integer.parseInt(digits);
  }
}
