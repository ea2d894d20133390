package dev.meander.server.cli;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;

/**
 * Keeps a client that hangs up in mid-answer, as {@code curl | head} does, out of the log. Javalin
 * takes the aborted request for an asynchronous one, and reports that it cannot complete it. Named
 * in {@code meander-logback.xml}.
 */
public final class HangUpLogFilter extends Filter<ILoggingEvent> {
  @Override
  public FilterReply decide(ILoggingEvent event) {
    IThrowableProxy failure = event.getThrowableProxy();
    boolean hungUp =
        event.getLoggerName().startsWith("io.javalin.")
            && failure != null
            && String.valueOf(failure.getMessage()).contains("os=ABORTED");
    return hungUp ? FilterReply.DENY : FilterReply.NEUTRAL;
  }
}
