package dev.meander.server.http.routes;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.geo.Figure;
import dev.meander.server.format.Json;
import dev.meander.server.http.transport.Problem;
import dev.meander.server.http.transport.Problem.BadFeature;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.Limits;
import dev.meander.server.model.Update;
import java.io.CharConversionException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jetty.http.HttpStatus;

/** The features of one request: all of them as updates, or what is wrong with them. */
final class FeatureBatch {
  private static final int LISTED_ERRORS = 1000;

  private final FeatureToUpdate reader;
  private final List<Update> updates = new ArrayList<>();
  private final List<BadFeature> errors = new ArrayList<>();
  private String firstError = "";
  private int count;
  private int positions;

  /** Reads one feature, which may be all that the body holds. */
  interface FeatureToUpdate {
    Update.Upsert apply(JsonNode feature, boolean isWholeBody);
  }

  private FeatureBatch(FeatureToUpdate reader) {
    this.reader = reader;
  }

  /** Throws a {@link Problem} that lists the bad features, if there are any. */
  static List<Update> read(byte[] body, FeatureToUpdate reader) throws IOException {
    FeatureBatch batch = new FeatureBatch(reader);
    try {
      FeatureSplitter.split(body, batch::add);
    } catch (JsonProcessingException e) {
      batch.reject("", "the body is not valid JSON: " + Json.cause(e));
    } catch (CharConversionException e) {
      batch.reject("", "the body is not JSON in UTF-8");
    } catch (BadInputException e) {
      batch.reject("", e.getMessage());
    }
    if (!batch.errors.isEmpty()) {
      throw batch.refusal();
    }
    return batch.updates;
  }

  private void add(JsonNode feature, boolean isWholeBody) {
    checkLimit(count + 1, Limits.FEATURES_PER_REQUEST, "features");
    try {
      Update.Upsert update = reader.apply(feature, isWholeBody);
      positions += update.shape() instanceof Figure figure ? figure.toGeometry().getNumPoints() : 1;
      updates.add(update);
    } catch (BadInputException e) {
      JsonNode id = feature.path("id");
      reject(
          id.isTextual() || id.isNumber() ? " (id " + Json.describe(id) + ")" : "", e.getMessage());
    }
    checkLimit(positions, Limits.POSITIONS_PER_REQUEST, "positions");
    count++;
  }

  private void reject(String naming, String cause) {
    if (errors.isEmpty()) {
      firstError = "feature " + count + naming + ": " + cause;
    }
    errors.add(new BadFeature(count, cause));
    if (errors.size() == LISTED_ERRORS) {
      throw refusal();
    }
  }

  private Problem refusal() {
    int others = errors.size() - 1;
    String orMore = errors.size() == LISTED_ERRORS ? "at least " : "";
    String more = others == 0 ? "" : "; " + orMore + others + " more in errors";
    return new Problem(
        HttpStatus.BAD_REQUEST_400, "nothing was written; " + firstError + more, errors);
  }

  private static void checkLimit(int amount, int limit, String what) {
    if (amount > limit) {
      throw new Problem(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "a request may hold %d %s, but this holds more; send it in parts".formatted(limit, what));
    }
  }
}
