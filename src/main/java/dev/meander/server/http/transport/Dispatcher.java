package dev.meander.server.http.transport;

import static dev.meander.server.model.BadInputException.quote;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.joining;

import dev.meander.server.config.Settings;
import dev.meander.server.http.params.QueryParameters;
import dev.meander.server.http.transport.Route.Role;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** What every request goes through: the access checks, its route, the error format, a timer. */
public final class Dispatcher extends Handler.Abstract {
  private static final Duration[] LATENCY_BUCKETS =
      LongStream.of(250, 1_000, 2_500, 10_000, 25_000, 100_000, 250_000, 1_000_000, 10_000_000)
          .mapToObj(micros -> Duration.ofNanos(micros * 1000))
          .toArray(Duration[]::new);

  private static final HttpField NO_SNIFFING =
      new PreEncodedHttpField("X-Content-Type-Options", "nosniff");

  private final OriginCheck origins;
  private final TokenCheck tokens;
  private final MeterRegistry meters;
  private final List<TimedRoute> routes;

  private record TimedRoute(Route route, Map<Integer, Timer> timersByStatus) {}

  /** The first route that matches a request answers it. */
  public Dispatcher(Settings settings, MeterRegistry meters, List<Route> routes) {
    this.origins = new OriginCheck(settings);
    this.tokens = new TokenCheck(settings.auth());
    this.meters = meters;
    this.routes = routes.stream().map(it -> new TimedRoute(it, new ConcurrentHashMap<>())).toList();
  }

  @Override
  public boolean handle(Request request, Response response, Callback done) {
    Exchange exchange = new Exchange(request, response, done);
    exchange.setStatus(HttpStatus.OK_200);
    exchange.answerHeaders().add(NO_SNIFFING);
    dispatch(exchange);
    exchange.end();
    return true;
  }

  private void dispatch(Exchange exchange) {
    for (TimedRoute timed : routes) {
      Route route = timed.route;
      PathTemplate.Parts path =
          route.takes(exchange.method()) ? route.path().match(exchange.path()) : null;
      if (path != null) {
        long start = System.nanoTime();
        answer(route, path, exchange);
        timed
            .timersByStatus
            .computeIfAbsent(exchange.status(), status -> timer(route, status))
            .record(System.nanoTime() - start, NANOSECONDS);
        return;
      }
    }
    answerUnrouted(exchange);
  }

  private void answer(Route route, PathTemplate.Parts path, Exchange exchange) {
    try {
      origins.check(exchange);
      if (route.role() != Role.ANYONE) {
        tokens.check(route.role(), exchange.requestHeaders().get(HttpHeader.AUTHORIZATION));
      }
      String query = exchange.request().getHttpURI().getQuery();
      route
          .action()
          .answer(new Call(exchange, path, QueryParameters.parse(query, route.parameters())));
    } catch (IOException | RuntimeException e) {
      ProblemWriter.answer(e, exchange);
    }
  }

  private Timer timer(Route route, int status) {
    return Timer.builder("meander.http.requests")
        .description("Time taken to answer, by route")
        .tag("method", route.method().name())
        .tag("route", route.path().toString())
        .tag("status", Integer.toString(status))
        .serviceLevelObjectives(LATENCY_BUCKETS)
        .register(meters);
  }

  private void answerUnrouted(Exchange exchange) {
    try {
      origins.check(exchange);
      String allowed = methodsOf(exchange.path());
      if (allowed.isEmpty()) {
        throw new Problem(
            HttpStatus.NOT_FOUND_404,
            "there is no route " + quote(exchange.path()) + "; /api lists those that exist");
      }
      exchange.answerHeaders().put(HttpHeader.ALLOW, allowed);
      if (!exchange.method().equals(HttpMethod.OPTIONS.name())) {
        throw new Problem(
            HttpStatus.METHOD_NOT_ALLOWED_405,
            "the method must be one of %s, but is %s".formatted(allowed, quote(exchange.method())));
      }
      origins.answerPreflight(exchange, allowed);
    } catch (Problem problem) {
      ProblemWriter.answer(problem, exchange);
    }
  }

  private String methodsOf(String path) {
    return routes.stream()
        .map(TimedRoute::route)
        .filter(route -> route.path().match(path) != null)
        .map(route -> route.method() == HttpMethod.GET ? "GET, HEAD" : route.method().name())
        .distinct()
        .collect(joining(", "));
  }
}
