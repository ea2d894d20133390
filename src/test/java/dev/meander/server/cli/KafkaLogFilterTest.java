package dev.meander.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.spi.FilterReply;
import dev.meander.server.config.StartupException;
import org.apache.kafka.common.errors.NotControllerException;
import org.junit.jupiter.api.Test;

class KafkaLogFilterTest {
  private final KafkaLogFilter filter = new KafkaLogFilter();

  private boolean passes(int second, String message, Throwable cause) {
    return passes("kafka", second, message, cause);
  }

  private boolean passes(String loggerName, int second, String message, Throwable cause) {
    var logger = new LoggerContext().getLogger(loggerName);
    LoggingEvent event = new LoggingEvent("", logger, Level.ERROR, message, cause, null);
    event.setTimeStamp(second * 1000L);
    return filter.decide(event) != FilterReply.DENY;
  }

  @Test
  void eachKindOfLinePassesOnceAMinute() {
    assertThat(passes(0, "[Producer a] lost node 1", null)).isTrue();
    assertThat(passes(59, "[Producer b] lost node 2", null)).isFalse();
    assertThat(passes(59, "[Producer b] disk is full", null)).isTrue();
    assertThat(passes(60, "[Producer b] lost node 2", null)).isTrue();
  }

  @Test
  void whatIsHarmlessOrExplainedByMeanderDoesNotPass() {
    assertThat(passes(0, "processExpiredBrokerHeartbeat: queue overloaded", null)).isFalse();
    assertThat(passes(0, "failed", new RuntimeException(new StartupException("why")))).isFalse();
  }

  @Test
  void ofTheControllersErrorsOnlyARegistrationBeforeTheElectionIsDropped() {
    String apis = "kafka.server.ControllerApis";
    String line =
        "[ControllerApis nodeId=1] Unexpected error handling request RequestHeader(apiKey=%s)";
    String registration = line.formatted("CONTROLLER_REGISTRATION");
    Throwable early = new RuntimeException(new NotControllerException("no leader"));

    assertThat(passes(apis, 0, registration, early)).isFalse();
    assertThat(passes(apis, 0, registration, new IllegalStateException())).isTrue();
    assertThat(passes(apis, 0, line.formatted("CREATE_TOPICS"), early)).isTrue();
    assertThat(passes(0, registration, early)).isTrue();
  }
}
