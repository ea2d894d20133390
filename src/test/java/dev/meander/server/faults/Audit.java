package dev.meander.server.faults;

import static java.util.stream.Collectors.groupingBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.server.Api;
import dev.meander.server.Walkers;
import dev.meander.server.Walkers.Event;
import dev.meander.server.Walkers.Fix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Holds what a run has left behind against what its writes must have led to. */
final class Audit {
  private static final int MOST_FINDINGS = 20;

  final List<String> findings = new ArrayList<>();
  int compared;
  int lost;
  int doubled;
  int misordered;

  private record Visit(String id, String fence, int entered, int exited) {}

  Audit(Walkers walkers, Churn churn, EventReceivers receivers, Api api) {
    compare("position", Fix.allOf(api.features(Walkers.ITEMS)), walkers.latest());
    compare("object", Api.ids(api.features(Churn.ITEMS)), Churn.PARKED);
    compare("fix", Fix.allOf(api.features(Walkers.HISTORY + "?limit=10000")), walkers.history());
    compare(
        "fix of", Api.ids(api.features("/collections/churn/history?limit=10000")), churn.fixes());

    List<Event> events = Stream.concat(walkers.events().stream(), churn.events().stream()).toList();
    List<JsonNode> paged = api.events("");
    List<Event> withReturns = new ArrayList<>(events);
    withReturns.addAll(churn.returnsAmong(paged.stream().map(Audit::event).toList()));
    compareEvents("paged", paged, withReturns);
    compareEvents("heard", receivers.heard(), withReturns);
    compareEvents("posted", receivers.posted(), withReturns);
    // A return has the same start, and so is the same visit.
    compare("visit", api.visits("limit=10000").stream().map(Audit::visit).toList(), visits(events));
  }

  boolean isClean() {
    return lost + doubled + misordered == 0;
  }

  /** Whatever is found beyond the expected counts as doubled. */
  private <T> void compare(String what, List<T> found, List<T> expected) {
    Map<T, Integer> surplus = new HashMap<>();
    found.forEach(it -> surplus.merge(it, 1, Integer::sum));
    expected.forEach(it -> surplus.merge(it, -1, Integer::sum));
    compared += expected.size();
    surplus.forEach(
        (item, count) -> {
          lost += Math.max(0, -count);
          doubled += Math.max(0, count);
          if (count != 0) {
            note("%+d %s %s".formatted(count, what, item));
          }
        });
  }

  private void compareEvents(String way, List<JsonNode> json, List<Event> expected) {
    List<Event> found = json.stream().map(Audit::event).toList();
    int before = lost + doubled;
    compare(way, found, expected);
    if (lost + doubled == before) {
      Map<String, List<Event>> byObject = found.stream().collect(groupingBy(Event::id));
      expected.stream()
          .collect(groupingBy(Event::id))
          .forEach(
              (id, inOrder) -> {
                if (!inOrder.equals(byObject.get(id))) {
                  misordered++;
                  note("the events of " + id + " were " + way + " out of order");
                }
              });
    }
  }

  private void note(String finding) {
    if (findings.size() < MOST_FINDINGS) {
      findings.add(finding);
    }
  }

  private static boolean hasOwnTime(JsonNode json) {
    return json.get("collection").asText().equals(Walkers.COLLECTION);
  }

  private static Event event(JsonNode json) {
    Event it = Event.of(json);
    return hasOwnTime(json) ? it : new Event(it.id(), 0, it.type(), it.fence(), it.reason());
  }

  private static Visit visit(JsonNode json) {
    boolean timed = hasOwnTime(json);
    return new Visit(
        json.get("id").asText(),
        json.get("fence").asText(),
        timed ? Walkers.stepOf(json.get("entered")) : 0,
        json.get("exited").isNull() ? -1 : timed ? Walkers.stepOf(json.get("exited")) : 0);
  }

  private static List<Visit> visits(List<Event> events) {
    List<Visit> visits = new ArrayList<>();
    Map<List<String>, Event> open = new HashMap<>();
    for (Event event : events) {
      List<String> key = List.of(event.id(), event.fence());
      if (event.type().equals("enter")) {
        open.put(key, event);
      } else {
        visits.add(new Visit(event.id(), event.fence(), open.remove(key).step(), event.step()));
      }
    }
    open.values().forEach(it -> visits.add(new Visit(it.id(), it.fence(), it.step(), -1)));
    return visits;
  }
}
