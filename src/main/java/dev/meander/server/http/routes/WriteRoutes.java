package dev.meander.server.http.routes;

import static dev.meander.server.model.BadInputException.quote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.geo.Antimeridian;
import dev.meander.server.format.Json;
import dev.meander.server.format.geojson.FeatureReader;
import dev.meander.server.http.params.PercentCoding;
import dev.meander.server.http.params.TimeWindow;
import dev.meander.server.http.transport.Call;
import dev.meander.server.http.transport.MediaTypes;
import dev.meander.server.http.transport.MemoryBudget;
import dev.meander.server.http.transport.RequestBody;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.Update;
import dev.meander.server.write.UpdateWriter;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** POST, PUT and DELETE. A request is checked in full before any of it is written. */
final class WriteRoutes {
  /** The worst case: the six bytes of {@code [0,0],} in a MultiPoint become five objects. */
  private static final int HEAP_PER_BODY_BYTE = 32;

  /** What the limits on features and positions let the largest body become. */
  private static final int HEAP_PER_REQUEST = 384 << 20;

  private final UpdateWriter writer;
  private final MemoryBudget receiving = RequestBody.newBudget();

  /** Leaves room for small requests beside the largest. */
  private final MemoryBudget parsed = new MemoryBudget(0.4, HEAP_PER_REQUEST + (64 << 20));

  WriteRoutes(UpdateWriter writer) {
    this.writer = writer;
  }

  void post(Call call) throws IOException {
    upsert(call, call.collection(), null);
  }

  void put(Call call) throws IOException {
    ObjectKey key = call.key();
    upsert(call, key.collection(), key.id());
  }

  void delete(Call call) throws IOException {
    long time =
        call.query()
            .text("time")
            .map(text -> TimeWindow.instant("time", text))
            .orElseGet(System::currentTimeMillis);
    Update delete = new Update.Delete(call.key(), time);
    writer.check(delete);
    write(call, List.of(delete), call.query().flag("wait"));
  }

  private void upsert(Call call, String collection, @Nullable String id) throws IOException {
    boolean wait = call.query().flag("wait");
    Antimeridian rule =
        Antimeridian.valueOf(
            call.query()
                .choice("antimeridian", "refuse", "shortest", "planar")
                .toUpperCase(Locale.ROOT));
    try (RequestBody body = new RequestBody(call.exchange(), receiving)) {
      byte[] bytes = body.read();
      if (bytes.length == 0 && !wait) {
        throw new BadInputException("the body must hold GeoJSON, but is empty");
      }
      int heap = Math.min(bytes.length * HEAP_PER_BODY_BYTE, HEAP_PER_REQUEST);
      parsed.reserve(heap);
      try {
        long now = System.currentTimeMillis();
        List<Update> updates =
            FeatureBatch.read(
                bytes,
                (json, isAlone) ->
                    read(
                        collection,
                        id == null && isAlone ? idUnlessGiven(json) : id,
                        json,
                        rule,
                        now));
        if (id != null && updates.size() != 1) {
          throw new BadInputException(
              "the body of a PUT must hold one Feature, but holds " + updates.size());
        }
        if (id == null && updates.size() == 1) {
          String path = "/items/" + PercentCoding.encode(updates.get(0).key().id());
          call.answerHeaders()
              .put(HttpHeader.LOCATION, call.url("/collections/" + collection + path));
        }
        write(call, updates, wait);
      } finally {
        parsed.release(heap);
      }
    }
  }

  /** GIS programs add a feature without an id. In a batch, a missing id is a mistake. */
  private static @Nullable String idUnlessGiven(JsonNode feature) {
    return feature.hasNonNull("id") ? null : UUID.randomUUID().toString();
  }

  private Update.Upsert read(
      String collection, @Nullable String id, JsonNode feature, Antimeridian rule, long now) {
    if (id != null && feature.hasNonNull("id") && !feature.path("id").asText().equals(id)) {
      throw new BadInputException(
          "id must be absent or %s as in the path, but is %s"
              .formatted(quote(id), Json.describe(feature.path("id"))));
    }
    Update.Upsert update = FeatureReader.read(collection, id, feature, rule, now);
    writer.check(update);
    return update;
  }

  private void write(Call call, List<Update> updates, boolean wait) throws IOException {
    if (wait) {
      writer.writeAndAwait(updates);
    } else {
      writer.write(updates);
    }
    acknowledge(call, updates.size(), wait);
  }

  static void acknowledge(Call call, int accepted, boolean wait) throws IOException {
    call.exchange().setStatus(wait ? HttpStatus.OK_200 : HttpStatus.ACCEPTED_202);
    call.sendObject(
        MediaTypes.JSON,
        json -> {
          json.writeNumberField("accepted", accepted);
          json.writeBooleanField("visible", wait);
        });
  }
}
