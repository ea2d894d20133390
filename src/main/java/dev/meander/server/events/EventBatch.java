package dev.meander.server.events;

import dev.meander.server.model.FenceEvent;
import java.util.List;

/**
 * Some events in order, and where to go on from.
 *
 * @param missed whether records were passed over that retention has removed, or that are unreadable
 */
public record EventBatch(List<Entry> entries, EventCursor cursor, boolean missed) {

  /** An event, and the place just after it. */
  public record Entry(FenceEvent event, EventCursor cursor) {}
}
