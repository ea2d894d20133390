package dev.meander.server.model;

import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a {@link Search}.
 *
 * @param matched how many match in all, on every page
 * @param next null on the last page
 * @param latestTime for history: that of the last match on any page
 * @param keptSince for history: every fix that arrived since then is still there
 * @param stale whether a standby copy answered
 */
public record Page(
    List<Feature> features,
    long matched,
    @Nullable Cursor next,
    long latestTime,
    OptionalLong keptSince,
    boolean stale) {}
