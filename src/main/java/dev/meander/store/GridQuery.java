package dev.meander.store;

import dev.meander.geo.CellGrid;
import dev.meander.store.internal.search.GridSelection;
import org.apache.kafka.streams.query.Query;

/**
 * Counts another query's matches in each cell of a grid, whatever its paging. Each match that meets
 * the grid's box counts once, for the cell that {@link CellGrid#cellOf(dev.meander.geo.Shape)}
 * gives.
 */
public final class GridQuery implements Query<long[]> {
  final GridSelection selection;

  private GridQuery(Query<?> matches, CellGrid grid) {
    this.selection = new GridSelection(matches, grid);
  }

  /** For a {@link SpatialStore}. Refuses a query of the nearest, whose counts would not add up. */
  public static GridQuery of(SpatialQuery<?> query, CellGrid grid) {
    if (query.selection.k() != Integer.MAX_VALUE) {
      throw new IllegalArgumentException("the k nearest cannot be counted partition by partition");
    }
    return new GridQuery(query.andIntersecting(grid.box()), grid);
  }

  /** For a {@link SpatialWindowStore}. */
  public static GridQuery of(HistoryQuery<?> query, CellGrid grid) {
    return new GridQuery(query.andIntersecting(grid.box()), grid);
  }
}
