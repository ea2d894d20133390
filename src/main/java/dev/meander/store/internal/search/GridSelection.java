package dev.meander.store.internal.search;

import dev.meander.geo.CellGrid;
import org.apache.kafka.streams.query.Query;

/**
 * What a {@link dev.meander.store.GridQuery} holds.
 *
 * @param matches the query whose matches are counted, narrowed to the grid's box
 */
public record GridSelection(Query<?> matches, CellGrid grid) {}
