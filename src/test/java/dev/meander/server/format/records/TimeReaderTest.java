package dev.meander.server.format.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meander.server.model.BadInputException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.chrono.IsoChronology;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.FormatStyle;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeReaderTest {
  private static Instant read(String format, String zone, String text) {
    TimeReader reader = new TimeReader(format, ZoneId.of(zone), 2000, "--time-format", "--zone");
    return Instant.ofEpochMilli(reader.read("when", text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2017-03-21T17:05:00Z",
        "2017-03-21t17:05z",
        "2017-03-21 17:05:00.000000",
        "2017-03-21 17:05:00 UTC",
        "2017-03-21 12:05:00-05",
        "2017-03-21T22:35:00+0530",
        "2017-03-21 13:35:00 -03:30",
        "2017-03-21 18:05:00 +0100 CET",
        "2017-03-21T18:05+01:00[Europe/Paris]",
        "2017-03-21 18:05 Europe/Paris",
        "2017-03-21 13:05:00 EDT",
        "2017-03-21 19:05 GMT+2",
        "2017/3/21 5:05 PM",
        "2017/3/21 5:05:00\u202fp. m.",
        "2017-03-21_17-05-00",
        "2017-03-21_17-05",
        "2017-03-21T17:05Z[Europe/London]",
        "2017-03-21T17:05:00Z[UTC]",
        "2017.03.21. 17.05.00",
        "2017年3月21日 17:05",
        "2017/3/21 下午 05:05:00",
        "2017. 3. 21. 오후 5:05:00",
        "20170321T170500Z",
        "20170321 1705",
        "201703211705",
        "20170321170500",
        "20170321170500000",
        "21-Mar-2017 17:05",
        "21MAR2017:17:05:00",
        "21. März 2017 17:05",
        "21 de marzo de 2017 17:05",
        "March 21st, 2017 at 5:05pm",
        "2017-Mar-21 17:05",
        "Tue, 21 Mar 2017 17:05:00 GMT",
        "Tue Mar 21 17:05:00 UTC 2017",
        "Tue Mar 21 2017 18:05:00 GMT+0100 (Central European Standard Time)",
        "17:05:00 21 March 2017",
        "1490115900",
        "1490115900.0",
        "1.4901159E9",
        "1490115900000",
        "1490115900000000",
        "1490115900000000000"
      })
  void spellingsWithOneMeaningNeedNoFormat(String text) {
    assertThat(read(null, "UTC", text)).isEqualTo("2017-03-21T17:05:00Z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          |UTC|2017-03-21|2017-03-21T00:00:00Z
          |UTC|20170321|2017-03-21T00:00:00Z
          |UTC|2017-03-21 12:30 AM|2017-03-21T00:30:00Z
          |UTC|2017-03-21 12:30 PM|2017-03-21T12:30:00Z
          |UTC|2017-03-21 24:00|2017-03-22T00:00:00Z
          |UTC|2017-03-21 10:00:00,12345|2017-03-21T10:00:00.123Z
          |UTC|1490115900.1239|2017-03-21T17:05:00.123Z
          |UTC|05/05/2017 10:00|2017-05-05T10:00:00Z
          |Asia/Tokyo|1490115900|2017-03-21T17:05:00Z
          |America/Chicago|2017-03-21 12:05|2017-03-21T17:05:00Z
          |America/Chicago|2017-11-05 01:30 CST|2017-11-05T07:30:00Z
          |Asia/Shanghai|2017-11-05 09:30 CST|2017-11-05T01:30:00Z
          |Asia/Manila|2024-03-21 08:00 PST|2024-03-21T00:00:00Z
          |Europe/Berlin|2024-03-21 08:00 PST|2024-03-21T16:00:00Z
          |America/Phoenix|2024-07-01 08:00 MDT|2024-07-01T14:00:00Z
          |America/New_York|2024-07-01 08:00 EST|2024-07-01T13:00:00Z
          |Australia/Sydney|2010-01-15 12:00 EST|2010-01-15T01:00:00Z
          |Europe/Moscow|2012-06-01 12:00 MSK|2012-06-01T08:00:00Z
          |UTC|2016-12-31 23:59:60.2|2016-12-31T23:59:59.999Z
          day-first|UTC|1.2.2024 3.04|2024-02-01T03:04:00Z
          month-first|UTC|1/2/2024 3:04|2024-01-02T03:04:00Z
          day-first|UTC|2024-01-02|2024-01-02T00:00:00Z
          epoch-seconds|UTC|-86400|1969-12-31T00:00:00Z
          epoch-millis|UTC|1500|1970-01-01T00:00:01.500Z
          spreadsheet|+01:00|42815,75|2017-03-21T17:00:00Z
          dd/MM/yy HH:mm|+01:00|21/03/17 18:05|2017-03-21T17:05:00Z
          yyyyMMddHH|UTC|2017032117|2017-03-21T17:00:00Z
          yyyy-DDD'T'HH:mmXXX|UTC|2017-080T18:05+01:00|2017-03-21T17:05:00Z
          """)
  void formatAndZoneSettleTheRest(String format, String zone, String text, String expected) {
    assertThat(read(format, zone, text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          |UTC|01/02/2024|--time-format day-first or month-first
          |UTC|1/17/25 18:00|two-digit year
          |UTC|17-Mar-21|two-digit year
          |UTC|170321170500|--time-format
          |UTC|42815.75|spreadsheet
          |UTC|0|epoch-seconds
          |UTC|1.49E+09|lost its last digits
          |UTC|17:05:00|not a date
          |UTC|05:31.0|not a date
          |UTC|2017-02-30|not on the calendar
          |UTC|2017-03-21 25:00|not a date
          |UTC|2017-03-21 13:00 AM|not a date
          |UTC|2017-03-21 10:00 CST|--zone
          |America/Chicago|2017-03-12 02:30|does not exist
          |America/Chicago|2017-11-05 01:30|happens twice
          day-first|UTC|02/13/2024|not on the calendar
          dd/MM/yyyy|UTC|30/02/2024|does not fit
          yyyy-MM-dd hh:mm|UTC|2024-02-01 05:00|HH is the hour
          epoch-seconds|UTC|9e99|not on the calendar
          """)
  void doubtIsRefusedWithTheFieldTheValueAndTheCause(
      String format, String zone, String text, String cause) {
    assertThatThrownBy(() -> read(format, zone, text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("when \"" + text + "\"", cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "en-US", "en-GB", "en-AU", "en-CA", "de", "fr", "es", "it", "nl", "pt-PT", "da", "sv", "nb",
        "fi", "pl", "cs", "ru", "tr", "hu", "ja", "zh", "ko"
      })
  void whatALocalePrintsIsReadBack(String language) {
    Locale locale = Locale.forLanguageTag(language);
    String date =
        DateTimeFormatterBuilder.getLocalizedDateTimePattern(
                FormatStyle.SHORT, FormatStyle.MEDIUM, IsoChronology.INSTANCE, locale)
            .replaceAll("y+", "yyyy");
    DateTimeFormatter printer = DateTimeFormatter.ofPattern(date, locale).withZone(ZoneOffset.UTC);
    String order = date.startsWith("M") ? "month-first" : "day-first";
    Random random = new Random(1);

    for (int i = 0; i < 200; i++) {
      Instant time = Instant.ofEpochSecond(random.nextInt());
      assertThat(read(order, "UTC", printer.format(time))).as(printer.format(time)).isEqualTo(time);
    }
  }

  @Test
  void noTextFailsInAnyOtherWay() {
    String[] parts = {
      "2017", "03", "99", "-", "/", ":", ".", " ", "T", "Z", "+", "Mar", "pm", "e", "٣"
    };
    Random random = new Random(1);
    int readable = 0;

    for (int i = 0; i < 20_000; i++) {
      StringBuilder text = new StringBuilder(i % 2 == 0 ? "2017-03-21 " : "");
      random.ints(random.nextInt(9), 0, parts.length).forEach(part -> text.append(parts[part]));
      try {
        read(null, "UTC", text.toString());
        readable++;
      } catch (BadInputException refusal) {
        assertThat(refusal).hasMessageStartingWith("when ");
      }
    }
    assertThat(readable).isPositive();
  }
}
