package dev.meander.server.fences;

import dev.meander.server.config.ObjectSettings;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.Fence;
import dev.meander.server.model.RecordRoom;
import dev.meander.server.model.Update;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** The checks that need more than an update's syntax. HTTP and the stream make the same ones. */
public record UpdateRules(ObjectSettings settings, RecordRoom room, InstantSource clock) {
  /**
   * Returns if the update may be applied.
   *
   * @return the fence that it writes, if it writes one
   * @throws BadInputException with the cause
   */
  public @Nullable Fence check(Update update) {
    return check(update, clock.millis());
  }

  /** The same for a caller that has just read the clock. */
  public @Nullable Fence check(Update update, long now) {
    long allowedMillis = settings.maxTimeAhead().toMillis();
    if (update.time() - now > allowedMillis) {
      throw new BadInputException(
          "time must be at most %d s ahead of the clock (time.max.ahead), but is %s"
              .formatted(allowedMillis / 1000, Instant.ofEpochMilli(update.time())));
    }
    if (!(update instanceof Update.Upsert upsert)) {
      return null;
    }
    room.check(upsert);
    return upsert.key().isFence() ? FenceReader.read(upsert) : null;
  }

  /** A record's timestamp is the default event time, so none is missing or in the future. */
  public static long arrival(long timestamp, long now) {
    return timestamp < 0 ? now : Math.min(timestamp, now);
  }
}
