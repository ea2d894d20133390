package dev.meander.server.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.meander.server.model.BadInputException;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Rfc3339Test {
  @ParameterizedTest
  @CsvSource({
    "2017-03-21T00:00:31-05:00, 2017-03-21T05:00:31Z",
    "2017-03-21t05:00:31.5z, 2017-03-21T05:00:31.500Z",
    "2017-03-21T05:00:31.0129999999999Z, 2017-03-21T05:00:31.012Z",
    "2017-03-21 07:00:31+02, 2017-03-21T05:00:31Z",
    "2017-03-21T10:30+0530, 2017-03-21T05:00:00Z",
    "2016-12-31T23:59:60Z, 2016-12-31T23:59:59.999Z",
    "1842-10-25T03:00:00-00:00, 1842-10-25T03:00:00Z",
    "1490072431, 2017-03-21T05:00:31Z",
    "1490072431.123, 2017-03-21T05:00:31.123Z",
    "1.490072431123E9, 2017-03-21T05:00:31.123Z",
    "1490072431123, 2017-03-21T05:00:31.123Z",
    "0, 1970-01-01T00:00:00Z",
    "-0.0005, 1969-12-31T23:59:59.999Z",
    "-4013614800000, 1842-10-25T03:00:00Z"
  })
  void readsRfc3339AndEpochSecondsAndMilliseconds(String text, Instant expected) {
    assertThat(Rfc3339.parse(text)).isEqualTo(expected.toEpochMilli());
  }

  @ParameterizedTest
  @CsvSource({
    "2017-03-21T05:00:31, must end in Z or an offset",
    "2017-02-30T05:00:31Z, does not exist",
    "2017-03-21T24:00:00Z, does not exist",
    "2017-03-21T05:00:31+25:00, does not exist",
    "1490072431123456, microseconds",
    "2017-03-21T05:00:3xZ, must be RFC 3339",
    "2017-03-21T05:00:31:123Z, must be RFC 3339",
    "2017-03-21, must be RFC 3339",
    "1e999999999, must be RFC 3339",
    "NaN, must be RFC 3339",
    "'', must be RFC 3339"
  })
  void refusesOtherTextWithTheCause(String text, String cause) {
    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(() -> Rfc3339.parse(text))
        .withMessageContainingAll(text, cause);
  }

  @Test
  void formatsAsTheJdkDoesAndReadsItBack() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      long seconds = random.nextLong(-62_167_219_200L, 253_402_300_800L);
      long millis = seconds * 1000 + (i % 2 == 0 ? 0 : random.nextInt(1000));
      String text = Rfc3339.format(millis);

      assertThat(text).isEqualTo(Instant.ofEpochMilli(millis).toString());
      assertThat(Rfc3339.parse(text)).isEqualTo(millis);
    }
  }
}
