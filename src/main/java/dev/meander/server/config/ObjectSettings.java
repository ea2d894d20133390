package dev.meander.server.config;

import java.time.Duration;
import java.util.Optional;

/**
 * The rules for live objects.
 *
 * @param defaultTtl for updates that name none; empty to keep objects until they are deleted
 * @param deleteGrace how long after a delete a late update cannot bring the object back
 * @param maxTimeAhead how far an event time may be ahead of the clock
 * @param memoryLimitBytes the heap that live objects may take before new ones are refused
 */
public record ObjectSettings(
    Optional<Duration> defaultTtl,
    Duration deleteGrace,
    Duration maxTimeAhead,
    long memoryLimitBytes) {

  static ObjectSettings read(Values values) {
    return new ObjectSettings(
        values
            .optional(Key.TTL_DEFAULT)
            .filter(text -> !text.equalsIgnoreCase("none"))
            .map(given -> values.duration(Key.TTL_DEFAULT))
            .filter(ttl -> !ttl.isZero()),
        values.duration(Key.DELETE_GRACE),
        values.duration(Key.TIME_MAX_AHEAD),
        values.bytes(Key.OBJECTS_MAX_MEMORY));
  }
}
