package dev.meander.server.http.routes;

import dev.meander.server.events.EventBatch;
import dev.meander.server.events.EventCursor;
import dev.meander.server.events.EventFilter;
import dev.meander.server.events.EventLog;
import dev.meander.server.format.geojson.EventJson;
import dev.meander.server.http.params.QueryParameters;
import dev.meander.server.http.transport.Call;
import dev.meander.server.http.transport.MediaTypes;
import dev.meander.server.model.FenceEvent;
import dev.meander.server.model.ObjectKey;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code GET /events}: a page, or a live stream for a client that asks for one. */
final class EventRoute {
  private static final String LAST_EVENT_ID = "Last-Event-ID";

  private final EventLog log;

  EventRoute(EventLog log) {
    this.log = log;
  }

  void answer(Call call) throws IOException {
    call.requireJson();
    QueryParameters query = call.query();
    EventFilter filter = filter(query);
    int limit = query.limit();
    EventCursor after = cursor("cursor", query.text("cursor").orElse(null));
    call.answerHeaders().put("Cache-Control", "no-store");
    if (call.prefers(MediaTypes.EVENT_STREAM) && call.exchange().method().equals("GET")) {
      // A browser reconnects to the address it began with, so the header is the newer of the two.
      EventCursor resumed =
          cursor(LAST_EVENT_ID, call.exchange().requestHeaders().get(LAST_EVENT_ID));
      log.follow(
          resumed == null ? after : resumed,
          filter,
          start -> EventStream.open(call.exchange(), start));
    } else {
      sendPage(call, log.page(after, filter, limit));
    }
  }

  private static void sendPage(Call call, EventBatch page) throws IOException {
    call.sendObject(
        MediaTypes.JSON,
        json -> {
          json.writeArrayFieldStart("events");
          for (EventBatch.Entry entry : page.entries()) {
            EventJson.write(json, entry.event());
          }
          json.writeEndArray();
          json.writeStringField("cursor", page.cursor().toString());
          if (page.missed()) {
            json.writeBooleanField("missed", true);
          }
        });
  }

  private static @Nullable EventCursor cursor(String field, @Nullable String text) {
    return text == null || text.isEmpty() ? null : EventCursor.parse(field, text);
  }

  private static EventFilter filter(QueryParameters query) {
    if (query.text("fence").filter(String::isEmpty).isPresent()) {
      throw query.mustBe("fence", "a fence's id");
    }
    return new EventFilter(
        query.text("collection").map(ObjectKey::checkCollection).orElse(null),
        query.text("id").map(ObjectKey::checkId).orElse(null),
        query.text("fence").orElse(null),
        query
            .text("type")
            .map(names -> types(query, names))
            .orElse(EnumSet.allOf(FenceEvent.Type.class)));
  }

  private static Set<FenceEvent.Type> types(QueryParameters query, String names) {
    Set<FenceEvent.Type> types = EnumSet.noneOf(FenceEvent.Type.class);
    for (String name : names.split(",", -1)) {
      types.add(
          Arrays.stream(FenceEvent.Type.values())
              .filter(type -> type.name().equalsIgnoreCase(name))
              .findAny()
              .orElseThrow(
                  () -> query.mustBe("type", "enter, exit, dwell or cross, or a list of them")));
    }
    return types;
  }
}
