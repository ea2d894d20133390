package dev.meander.server.http.transport;

import static dev.meander.server.model.BadInputException.quote;

import dev.meander.server.config.HttpSettings;
import dev.meander.server.config.Settings;
import java.net.URI;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;

/**
 * Keeps other sites' pages out. A browser names a foreign page in {@code Origin}; and a page whose
 * own name has been pointed at this server (DNS rebinding) gives itself away in {@code Host}.
 */
final class OriginCheck {
  private static final String ANY = "*";
  private static final Pattern ADDRESS = Pattern.compile("[0-9.]+|\\[.*]");

  private final Set<String> corsOrigins;
  private final Set<String> hosts = new HashSet<>(Set.of("localhost", "127.0.0.1"));
  private final boolean anyHost;

  OriginCheck(Settings settings) {
    HttpSettings http = settings.http();
    corsOrigins = http.corsOrigins().stream().map(OriginCheck::lower).collect(Collectors.toSet());
    hosts.add(lower(http.host()));
    http.advertisedUrl().map(URI::getHost).ifPresent(host -> hosts.add(lower(host)));
    http.allowedHosts().forEach(host -> hosts.add(lower(host)));
    // A server on a network goes by names that only its operator knows.
    anyHost = hosts.contains(ANY) || (!http.isLoopback() && http.allowedHosts().isEmpty());
  }

  /** Throws a 403 for a foreign page, and adds the CORS headers for one that is let in. */
  void check(Exchange exchange) {
    if (!anyHost) {
      checkHost(exchange);
    }
    if (!corsOrigins.isEmpty()) {
      exchange.answerHeaders().add(HttpHeader.VARY, "Origin");
    }
    String origin = exchange.requestHeaders().get(HttpHeader.ORIGIN);
    if (origin == null || isOwn(origin, exchange)) {
      return;
    }
    if (!corsOrigins.contains(ANY) && !corsOrigins.contains(lower(origin))) {
      throw new Problem(
          HttpStatus.FORBIDDEN_403,
          "pages from " + quote(origin) + " may not call this server; see http.cors.origins");
    }
    exchange.answerHeaders().put(HttpHeader.ACCESS_CONTROL_ALLOW_ORIGIN, origin);
    exchange.answerHeaders().put(HttpHeader.ACCESS_CONTROL_EXPOSE_HEADERS, ANY);
  }

  private void checkHost(Exchange exchange) {
    String name = lower(Request.getServerName(exchange.request()));
    boolean known =
        hosts.contains(name)
            || ADDRESS.matcher(name).matches()
            || name.endsWith(".localhost")
            || hosts.contains(name + ":" + Request.getServerPort(exchange.request()));
    if (!known) {
      throw new Problem(
          HttpStatus.FORBIDDEN_403,
          "the Host " + quote(name) + " is not a name of this server; see http.allowed.hosts");
    }
  }

  /** A proxy that ends TLS makes https the page's scheme, though it speaks http to us. */
  private static boolean isOwn(String origin, Exchange exchange) {
    String host = exchange.requestHeaders().get(HttpHeader.HOST);
    return origin.equalsIgnoreCase(exchange.scheme() + "://" + host)
        || origin.equalsIgnoreCase("https://" + host);
  }

  /** Answers an OPTIONS request that has passed {@link #check}. */
  void answerPreflight(Exchange exchange, String methods) {
    exchange.setStatus(HttpStatus.NO_CONTENT_204);
    exchange.answerHeaders().put(HttpHeader.ACCESS_CONTROL_ALLOW_METHODS, methods);
    exchange
        .answerHeaders()
        .put(
            HttpHeader.ACCESS_CONTROL_ALLOW_HEADERS,
            "Authorization, Content-Type, Last-Event-ID, Cache-Control");
    exchange.answerHeaders().put(HttpHeader.ACCESS_CONTROL_MAX_AGE, "600");
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
