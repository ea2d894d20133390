package dev.meander.store;

import dev.meander.index.Rect;
import java.util.List;
import org.apache.kafka.streams.query.Query;

/** Asks a {@link SpatialStore} for the collections that hold objects, in no order. */
public final class CollectionsQuery implements Query<List<CollectionsQuery.Part>> {
  private static final CollectionsQuery INSTANCE = new CollectionsQuery();

  private CollectionsQuery() {}

  public static CollectionsQuery all() {
    return INSTANCE;
  }

  /** One partition's share of a collection, with its extent in longitude and latitude. */
  public record Part(String name, long count, Rect extent) {}
}
