package dev.meander.server.cluster;

import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import dev.meander.server.model.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;

/** Answers other instances' questions from this instance's stores. */
public record PeerService(LocalStores stores) implements PeerEndpoint {
  private static final String NOT_A_CALL = "this route is for calls between Meander's instances";

  @Override
  public byte[] answer(byte[] body) {
    PeerJson.Request request = read(body);
    if (!request.application().equals(stores.wiring.settings().applicationId())) {
      throw new BadInputException("this instance has another application.id");
    }
    int count = stores.wiring.partitioning().count();
    if (!request.share().partitions().stream().allMatch(it -> it >= 0 && it < count)) {
      throw new BadInputException("this application has only " + count + " partitions");
    }
    try {
      return PeerJson.MAPPER.writeValueAsBytes(request.question().answer(stores, request.share()));
    } catch (IllegalArgumentException refusedByAQuery) {
      throw new BadInputException(refusedByAQuery);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static PeerJson.Request read(byte[] body) {
    try {
      return Optional.ofNullable(PeerJson.REQUESTS.<PeerJson.Request>readValue(body))
          .orElseThrow(() -> new BadInputException(NOT_A_CALL));
    } catch (UnrecognizedPropertyException e) {
      throw new BadInputException(
          "this instance's version does not know " + BadInputException.quote(e.getPropertyName()),
          e);
    } catch (IOException e) {
      throw new BadInputException(NOT_A_CALL, e);
    }
  }
}
