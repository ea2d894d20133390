package dev.meander.server.http.transport;

import java.io.IOException;
import java.time.Duration;
import org.eclipse.jetty.http.HttpFields;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Refuses a request whose body is still on its way. Closing the connection at once would reset it,
 * and most clients would then report a broken pipe in place of the refusal.
 */
final class UnreadBody {
  private static final Logger LOG = LoggerFactory.getLogger(UnreadBody.class);
  private static final Duration LINGER = Duration.ofSeconds(10);
  private static final Duration SILENCE = Duration.ofSeconds(2);

  private UnreadBody() {}

  /** Sends the answer first, then discards what arrives for a short while. */
  static void answerAndDiscard(Exchange exchange, byte[] answer) throws IOException {
    exchange.answerHeaders().put(HttpFields.CONNECTION_CLOSE);
    exchange.answer(answer);
    try {
      exchange
          .request()
          .getConnectionMetaData()
          .getConnection()
          .getEndPoint()
          .setIdleTimeout(SILENCE.toMillis());
      long deadline = System.nanoTime() + LINGER.toNanos();
      byte[] scrap = new byte[16 * 1024];
      boolean more = true;
      while (more && System.nanoTime() - deadline < 0) {
        more = exchange.readBody(scrap, 0, scrap.length) >= 0;
      }
    } catch (IOException | IllegalStateException e) {
      LOG.debug("A refused client stopped sending", e);
    }
  }
}
