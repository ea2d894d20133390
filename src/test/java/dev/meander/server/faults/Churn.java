package dev.meander.server.faults;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.meander.server.Api;
import dev.meander.server.Walkers;
import dev.meander.server.Walkers.Event;
import dev.meander.server.Walkers.Zone;
import dev.meander.server.kafka.DaemonThreads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * What happens beside the walkers, far from them: objects are deleted, others expire, and a fence
 * moves to and fro over parked ones. Every write bears its time, so a repeat must change nothing,
 * unless its object has expired meanwhile.
 */
final class Churn {
  static final String COLLECTION = "churn";
  static final String ITEMS = "/collections/churn/items";
  static final List<String> PARKED = IntStream.range(0, 8).mapToObj(i -> "parked-" + i).toList();

  private static final Zone YARD = new Zone("yard", 9, 9, 11, 11);
  private static final Zone GATE_SHUT = new Zone("gate", 19, 19, 21, 21);
  private static final Zone GATE_OPEN = new Zone("gate", 29, 19, 31, 21);

  private final Traffic traffic;
  private final EventReceivers receivers;
  private final List<Event> events = new ArrayList<>();
  private final List<String> fixes = new ArrayList<>(PARKED);
  private final Map<String, Integer> writesOfExpiring = new HashMap<>();
  private final CompletableFuture<Void> run;
  private volatile boolean ending;

  Churn(Api api, Traffic traffic, EventReceivers receivers) {
    this.traffic = traffic;
    this.receivers = receivers;
    api.post("fences", YARD.toJson());
    api.post(
        COLLECTION, PARKED.stream().map(id -> Api.point(id, 20, 20, at(0))).toArray(String[]::new));
    run =
        CompletableFuture.runAsync(
            this::rounds, task -> new DaemonThreads("churn").newThread(task).start());
  }

  private void rounds() {
    for (int round = 1; !ending; round++) {
      String deleted = "deleted-" + round;
      visit(deleted, "deleted", at(round));
      visit("expired-" + round, "expired", at(round) + ",\"ttl_s\":2");
      traffic.insist("DELETE", ITEMS + "/" + deleted + "?time=" + Walkers.timeOf(round + 1), null);
      moveGate(round);
    }
  }

  private void visit(String id, String end, String properties) {
    int tries = traffic.insist("POST", ITEMS, Api.point(id, 10, 10, properties));
    if (end.equals("expired")) {
      writesOfExpiring.put(id, tries);
    }
    fixes.add(id);
    events.add(new Event(id, 0, "enter", YARD.id(), "moved"));
    events.add(new Event(id, 0, "exit", YARD.id(), end));
  }

  /** Waits for the events, since a fence that moved back at once need raise none. */
  private void moveGate(int round) {
    boolean shuts = round % 2 == 1;
    traffic.insist(
        "POST", "/collections/fences/items", (shuts ? GATE_SHUT : GATE_OPEN).toJson(at(round)));
    PARKED.forEach(
        id -> events.add(new Event(id, 0, shuts ? "enter" : "exit", "gate", "fence_changed")));
    // If one is lost, this waits until the run ends, and the audit tells.
    while (!ending && gateEventsHeard() < (long) round * PARKED.size()) {
      LockSupport.parkNanos(Duration.ofMillis(500).toNanos());
    }
  }

  private long gateEventsHeard() {
    return receivers.heard().stream()
        .filter(it -> it.path("fence").asText().equals("gate"))
        .count();
  }

  private static String at(int round) {
    return "\"time\":\"" + Walkers.timeOf(round) + "\"";
  }

  void finish() {
    ending = true;
    run.join();
  }

  /** Their times are left out, as some are the clock's. */
  List<Event> events() {
    return events;
  }

  /**
   * The second and later visits among these events that are no fault: a write that had to be
   * repeated may have brought its object back, once for each repeat.
   */
  List<Event> returnsAmong(List<Event> found) {
    Map<String, Long> entries =
        found.stream()
            .filter(it -> it.type().equals("enter"))
            .collect(groupingBy(Event::id, counting()));
    List<Event> returns = new ArrayList<>();
    writesOfExpiring.forEach(
        (id, writes) -> {
          for (int visit = 2; visit <= Math.min(writes, entries.getOrDefault(id, 0L)); visit++) {
            returns.add(new Event(id, 0, "enter", YARD.id(), "moved"));
            returns.add(new Event(id, 0, "exit", YARD.id(), "expired"));
          }
        });
    return returns;
  }

  /** The id of each fix in history. */
  List<String> fixes() {
    return fixes;
  }
}
