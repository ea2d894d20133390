package dev.meander.server.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import dev.meander.server.config.StartupException;
import dev.meander.store.UnreadableChangelogException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.common.errors.NotControllerException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;

/**
 * Thins out Kafka's warnings and errors: each kind passes once a minute, and none that is harmless
 * or that Meander explains itself. Named in {@code meander-logback.xml}.
 */
public final class KafkaLogFilter extends Filter<ILoggingEvent> {
  private static final long PAUSE_MILLIS = Duration.ofMinutes(1).toMillis();

  /** What differs between lines of one kind: the client in brackets, and numbers. */
  private static final Pattern PARTICULARS = Pattern.compile("\\[[^]]*]|\\d+");

  private static final List<String> HARMLESS =
      List.of(
          // The embedded broker, on a busy machine.
          "processExpiredBrokerHeartbeat",
          "Exceptionally slow controller event",
          // A lease is asked for before the first instance has joined.
          "GROUP_ID_NOT_FOUND",
          // These reach StreamEngine, which logs them or ends the process with their cause.
          "JoinGroup failed due to fatal error",
          "Replacing thread in the streams",
          "Global thread has died",
          "Processing exception handler is set to fail",
          "initialization of the global state store",
          "Get exceptions for the following tasks",
          "registered exception handler opted to");

  private static final Set<String> EXPLAINED =
      Set.of(StartupException.class.getName(), UnreadableChangelogException.class.getName());

  /** The embedded broker refuses a batch that has overtaken a retry. Its producer repeats both. */
  private static final String REFUSED_BATCH = "Error processing append operation";

  private final Map<String, Long> lastPassed = new HashMap<>();

  @Override
  public synchronized FilterReply decide(ILoggingEvent event) {
    if (!event.getLevel().isGreaterOrEqual(Level.WARN)) {
      return FilterReply.NEUTRAL;
    }
    String template = String.valueOf(event.getMessage());
    if (HARMLESS.stream().anyMatch(String.valueOf(event.getFormattedMessage())::contains)
        || hasCause(event, EXPLAINED)
        || isEarlyRegistration(event)
        || (template.contains(REFUSED_BATCH)
            && hasCause(event, Set.of(OutOfOrderSequenceException.class.getName())))) {
      return FilterReply.DENY;
    }
    long now = event.getTimeStamp();
    lastPassed.values().removeIf(time -> now - time >= PAUSE_MILLIS);
    String kind = event.getLoggerName() + PARTICULARS.matcher(template).replaceAll("");
    return lastPassed.putIfAbsent(kind, now) == null ? FilterReply.NEUTRAL : FilterReply.DENY;
  }

  /** At a restart the embedded controller may register before it is elected. It tries again. */
  private static boolean isEarlyRegistration(ILoggingEvent event) {
    String message = String.valueOf(event.getFormattedMessage());
    return event.getLoggerName().endsWith(".ControllerApis")
        && message.contains("Unexpected error handling request")
        && message.contains("CONTROLLER_REGISTRATION")
        && hasCause(event, Set.of(NotControllerException.class.getName()));
  }

  private static boolean hasCause(ILoggingEvent event, Set<String> types) {
    for (IThrowableProxy it = event.getThrowableProxy(); it != null; it = it.getCause()) {
      if (types.contains(it.getClassName())) {
        return true;
      }
    }
    return false;
  }
}
