package dev.meander.server.events;

import dev.meander.server.model.FenceEvent;
import org.jspecify.annotations.Nullable;

/**
 * An event, where it stands in the topic, and the size of its record.
 *
 * @param event null if the record cannot be read
 */
record StoredEvent(@Nullable FenceEvent event, int partition, long offset, int bytes) {}
