package dev.meander.server.http.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.meander.server.format.avro.RegistryUnavailableException;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.UnavailableException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns every failure into an RFC 9457 problem. */
final class ProblemWriter {
  private static final Logger LOG = LoggerFactory.getLogger(ProblemWriter.class);
  private static final String MEDIA_TYPE = "application/problem+json";
  private static final String FAILED = "the server failed; its log says why";
  private static final String RETRY_SECONDS = "1";

  private ProblemWriter() {}

  static void answer(Exception failure, Exchange exchange) {
    Problem problem = classify(failure, exchange);
    if (exchange.hasSentStatus()) {
      exchange.abort(failure);
      return;
    }
    exchange.setStatus(problem.status());
    HttpFields.Mutable headers = exchange.answerHeaders();
    headers.put(HttpHeader.CONTENT_TYPE, MEDIA_TYPE);
    headers.remove(HttpHeader.CONTENT_ENCODING);
    if (problem.status() == HttpStatus.SERVICE_UNAVAILABLE_503) {
      headers.put(HttpHeader.RETRY_AFTER, RETRY_SECONDS);
    } else if (problem.status() == HttpStatus.UNAUTHORIZED_401) {
      headers.put(HttpHeader.WWW_AUTHENTICATE, "Bearer");
    }
    try {
      if (exchange.hasUnreadBody()) {
        UnreadBody.answerAndDiscard(exchange, toJson(problem));
      } else {
        exchange.answer(toJson(problem));
      }
    } catch (IOException clientHasGone) {
      exchange.abort(clientHasGone);
    }
  }

  private static Problem classify(Exception failure, Exchange exchange) {
    String detail = String.valueOf(failure.getMessage());
    if (failure instanceof Problem problem) {
      return problem;
    }
    if (failure instanceof BadInputException) {
      return new Problem(HttpStatus.BAD_REQUEST_400, detail);
    }
    if (failure instanceof UnavailableException
        || failure instanceof RegistryUnavailableException) {
      return new Problem(HttpStatus.SERVICE_UNAVAILABLE_503, detail);
    }
    if (failure instanceof IOException && failure.getCause() instanceof TimeoutException) {
      return new Problem(HttpStatus.REQUEST_TIMEOUT_408, "the request stalled: " + detail);
    }
    if (failure instanceof IOException) {
      LOG.debug("Lost a client", failure);
      return new Problem(HttpStatus.BAD_REQUEST_400, "the request broke off: " + detail);
    }
    LOG.error(
        "Failed to answer {} {}",
        exchange.method(),
        BadInputException.quote(exchange.path()),
        failure);
    return new Problem(HttpStatus.INTERNAL_SERVER_ERROR_500, FAILED);
  }

  /** For requests that Jetty refuses before any route sees them. */
  static boolean answerForJetty(Request request, Response response, Callback done) {
    int status = response.getStatus();
    String detail =
        status == HttpStatus.INTERNAL_SERVER_ERROR_500
            ? FAILED
            : "the request cannot be read: " + jettysReason(request, status);
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, MEDIA_TYPE);
    response.write(true, ByteBuffer.wrap(toJson(new Problem(status, detail))), done);
    return true;
  }

  private static Object jettysReason(Request request, int status) {
    // A malformed address is only "Bad Request" until one looks at the cause.
    if (request.getAttribute(ErrorHandler.ERROR_EXCEPTION) instanceof Throwable failure
        && failure.getCause() instanceof IllegalArgumentException cause) {
      return "its address is malformed (" + cause.getMessage() + ")";
    }
    return requireNonNullElse(request.getAttribute(ErrorHandler.ERROR_MESSAGE), title(status));
  }

  /** As in RFC 9110. Jetty has an older name for 413. */
  private static String title(int status) {
    return status == HttpStatus.PAYLOAD_TOO_LARGE_413
        ? "Content Too Large"
        : HttpStatus.getMessage(status);
  }

  private static byte[] toJson(Problem problem) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("type", "about:blank")
            .put("title", title(problem.status()))
            .put("status", problem.status())
            .put("detail", problem.getMessage());
    for (Problem.BadFeature error : problem.errors()) {
      json.withArray("errors")
          .addObject()
          .put("index", error.index())
          .put("detail", error.detail());
    }
    return (json + "\n").getBytes(UTF_8);
  }
}
