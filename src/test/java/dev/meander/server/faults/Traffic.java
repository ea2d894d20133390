package dev.meander.server.faults;

import static dev.meander.server.Instances.patiently;
import static dev.meander.server.Walkers.HISTORY;
import static dev.meander.server.Walkers.ITEMS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.server.Api;
import dev.meander.server.Instances;
import dev.meander.server.Walkers;
import dev.meander.server.Walkers.Fix;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Users who carry on through a fault. One feeds the walkers to each instance in turn, and repeats
 * what was not acknowledged. One learns by {@code wait=true} which steps are visible. And one per
 * instance reads, and holds each answer against brute force: it is whole and current, or whole and
 * marked stale, or a 503 with {@code Retry-After}.
 */
final class Traffic implements AutoCloseable {
  private static final long PAUSE_MILLIS = 100;
  private static final long WRITE_PATIENCE_SECONDS = 5;

  private final Walkers walkers;
  private final long pauseMillis;
  private final List<Api> instances;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
  private final Map<Api, Future<Boolean>> overdue = new ConcurrentHashMap<>();
  private final AtomicInteger turn = new AtomicInteger();
  private final AtomicInteger answers = new AtomicInteger();
  private final AtomicInteger refusals = new AtomicInteger();
  private volatile int acknowledged;
  private volatile int visible;
  private volatile boolean feeding = true;
  private volatile boolean fed;

  /** For walkers whose steps so far are visible. */
  Traffic(Walkers walkers, Api... instances) {
    this(walkers, PAUSE_MILLIS, instances);
  }

  /** Each user pauses so long between one action and the next. */
  Traffic(Walkers walkers, long pauseMillis, Api... instances) {
    this.pauseMillis = pauseMillis;
    this.walkers = walkers;
    this.instances = List.of(instances);
    acknowledged = walkers.lastStep();
    visible = acknowledged;
    repeat(this::feed);
    repeat(this::confirm);
    for (Api api : instances) {
      repeat(() -> read(api, false).isPresent() & read(api, true).isPresent());
    }
  }

  private void repeat(Callable<?> action) {
    threads.execute(
        () -> {
          try {
            while (true) {
              action.call();
              Thread.sleep(pauseMillis);
            }
          } catch (Exception | AssertionError e) {
            if (!threads.isShutdown()) {
              failures.add(e);
            }
          }
        });
  }

  private Void feed() {
    if (!feeding) {
      fed = true;
      return null;
    }
    String features = walkers.step();
    insist("POST", ITEMS, features);
    acknowledged = walkers.lastStep();
    return null;
  }

  private Void confirm() throws ExecutionException, InterruptedException {
    int step = acknowledged;
    if (write("POST", ITEMS + "?wait=true", "")) {
      visible = step;
    }
    return null;
  }

  /**
   * Repeats a write until some instance has acknowledged it, and returns how many tries that took.
   */
  int insist(String method, String path, String body) {
    try {
      int tries = 1;
      for (; !write(method, path, body); tries++) {
        Thread.sleep(PAUSE_MILLIS);
      }
      return tries;
    } catch (ExecutionException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private boolean write(String method, String path, String body)
      throws ExecutionException, InterruptedException {
    Api api = instances.get(turn.incrementAndGet() % instances.size());
    Future<Boolean> earlier = overdue.get(api);
    if (earlier != null && !earlier.isDone()) {
      return false;
    }
    Future<Boolean> written = threads.submit(() -> call(api, method, path, body).isPresent());
    try {
      return written.get(WRITE_PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (TimeoutException paused) {
      overdue.put(api, written);
      return false;
    }
  }

  /** The checked answer, or nothing if the instance is away or refuses. */
  Optional<JsonNode> read(Api api, boolean staleAllowed) {
    int atLeast = visible;
    String stale = "?stale=" + staleAllowed;
    Optional<JsonNode> items = call(api, "GET", ITEMS + stale, null);
    items.ifPresent(it -> checkItems(it, oldestAllowed(it, staleAllowed, atLeast)));
    for (JsonNode hits : call(api, "GET", HISTORY + stale + "&limit=1", null).stream().toList()) {
      assertThat(hits.get("numberMatched").asInt())
          .isBetween(
              (oldestAllowed(hits, staleAllowed, atLeast) + 1) * walkers.count(),
              (walkers.lastStep() + 1) * walkers.count());
    }
    (items.isPresent() ? answers : refusals).incrementAndGet();
    return items;
  }

  private static int oldestAllowed(JsonNode answer, boolean staleAllowed, int visible) {
    return staleAllowed && answer.path("stale").asBoolean() ? 0 : visible;
  }

  private void checkItems(JsonNode answer, int oldestStep) {
    List<Fix> found = Fix.allOf(answer.get("features"));
    assertThat(found.size()).isEqualTo(walkers.count());
    assertThat(answer.get("numberMatched").asInt()).isEqualTo(walkers.count());
    for (int i = 0; i < found.size(); i++) {
      Fix fix = found.get(i);
      assertThat(fix).isEqualTo(walkers.at(fix.step()).get(i));
      assertThat(fix.step()).as("the step of %s", fix).isGreaterThanOrEqualTo(oldestStep);
    }
  }

  private static Optional<JsonNode> call(Api api, String method, String path, String body) {
    HttpResponse<String> response;
    try {
      response = api.send(method, path, body);
    } catch (UncheckedIOException away) {
      return Optional.empty();
    }
    assertThat(response.statusCode())
        .as("%s %.300s", response, response.body())
        .isIn(200, 202, 503);
    if (response.statusCode() == 503) {
      assertThat(response.headers().firstValue("Retry-After")).isPresent();
      return Optional.empty();
    }
    return Optional.of(Api.json(response.body()));
  }

  /** Waits until steps that are yet to be taken are visible. */
  void awaitProgress() {
    awaitProgressOrFailure();
    assertNoFailure();
  }

  void awaitProgressOrFailure() {
    int wanted = walkers.lastStep() + 3;
    patiently().until(() -> visible >= wanted || !failures.isEmpty());
  }

  int visibleStep() {
    return visible;
  }

  int answers() {
    return answers.get();
  }

  List<Throwable> wrongAnswers() {
    return List.copyOf(failures);
  }

  void endFeed() {
    feeding = false;
    patiently().until(() -> fed || !failures.isEmpty());
    close();
  }

  /** Waits for a current answer, and prints how long that took. */
  double secondsUntilServed(Api api, String after) {
    long start = System.nanoTime();
    patiently().until(() -> read(api, false).isPresent());
    double seconds = (System.nanoTime() - start) / 1e9;
    System.out.printf("Served again %.1f s after %s%n", seconds, after);
    return seconds;
  }

  /**
   * Ends the feed, and holds these instances' positions, history and events against brute force.
   */
  void finish(Api... survivors) {
    awaitProgress();
    endFeed();
    assertNoFailure();
    for (Api api : survivors) {
      Instances.awaitApplied(api);
      // A rebalance may be under way. A wrong answer stays wrong.
      patiently().untilAsserted(() -> walkers.check(api));
    }
    System.out.printf(
        "%d fixes; %s answers were right and %s refused%n",
        walkers.history().size(), answers, refusals);
    assertThat(answers).hasPositiveValue();
  }

  private void assertNoFailure() {
    if (!failures.isEmpty()) {
      throw new AssertionError("a user saw something wrong", failures.peek());
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
