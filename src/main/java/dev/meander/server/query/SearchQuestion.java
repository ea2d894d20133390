package dev.meander.server.query;

import dev.meander.geo.LonLat;
import dev.meander.server.kafka.Partitioning;
import dev.meander.server.kafka.StoreNames;
import dev.meander.server.model.Cursor;
import dev.meander.server.model.Feature;
import dev.meander.server.model.Page;
import dev.meander.server.model.Search;
import dev.meander.server.stream.ObjectState;
import dev.meander.store.HistoryQuery;
import dev.meander.store.SpatialEntry;
import dev.meander.store.SpatialQuery;
import dev.meander.store.SpatialResult;
import java.util.Collection;
import java.util.List;
import java.util.OptionalLong;

/**
 * One page of a search. An object's state and history lie in one partition, so each partition can
 * answer alone, and the first features of all are among the first of each.
 */
record SearchQuestion(Search search) implements Question<PartialPage> {
  /** A page of very large features ends early, so that it cannot exhaust the heap. */
  private static final long PAGE_BYTES = 16 << 20;

  SearchQuestion {
    StoreQueries.check(search);
  }

  PartialPage answer(LocalStores stores, Partitioning partitioning, PartitionRequest wanted) {
    long bytes = PAGE_BYTES / partitioning.count();
    StoreQueries queries = new StoreQueries(search);
    if (search.scope() instanceof Search.History history) {
      HistoryQuery<ObjectState> query = paged(queries.pastFixes(history)).limitBytes(bytes);
      return PartialPage.of(
          query.merge(stores.ask(StoreNames.HISTORY, query, wanted).values()), this::feature);
    }
    SpatialQuery<ObjectState> query =
        paged(queries.latestStates(kToFind())).limitBytes(bytes * wanted.partitions().size());
    return PartialPage.of(stores.searchLive(query, wanted), this::feature);
  }

  /**
   * The page that all instances' answers make.
   *
   * @param mayPassCountOn whether every instance can read a cursor that holds the count
   */
  Page page(List<PartialPage> answers, boolean stale, boolean mayPassCountOn) {
    PartialPage all = merge(answers);
    long before = search.after() == null ? 0 : search.after().returned();
    long left = k() == Search.Latest.ALL ? Long.MAX_VALUE : Math.max(0, k() - before);
    int size = (int) Math.min(left, all.features().size());
    long matched =
        knownCount()
            .orElse(k() == Search.Latest.ALL ? all.matched() : Math.min(k(), all.matched()));
    Cursor next = null;
    if (size > 0 && all.hasMore() && size < left) {
      Feature last = all.features().get(size - 1);
      next =
          new Cursor(
              last.time(),
              last.distanceMetres().orElse(0),
              last.id(),
              before + size,
              mayPassCountOn && !isOnePerObject()
                  ? OptionalLong.of(matched)
                  : OptionalLong.empty());
    }
    return new Page(
        all.features().subList(0, size),
        matched,
        next,
        all.latestTime(),
        isHistory() ? OptionalLong.of(all.keptSince()) : OptionalLong.empty(),
        stale);
  }

  private PartialPage merge(List<PartialPage> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    String collection = search.collection();
    if (isHistory()) {
      var fixes = parts.stream().map(part -> part.asHistory(collection)).toList();
      return PartialPage.of(
          HistoryQuery.fixes(collection).limit(search.limit()).merge(fixes), SpatialEntry::value);
    }
    var states = parts.stream().map(part -> part.asLatest(collection)).toList();
    return PartialPage.of(mergeLatest(states), SpatialEntry::value);
  }

  /** Leaves k to {@link #page}, since only the cursor knows how many of them are left. */
  private <T> SpatialResult<T> mergeLatest(Collection<SpatialResult<T>> parts) {
    LonLat near = search.near();
    SpatialQuery<T> inOrder =
        near == null
            ? SpatialQuery.all(search.collection())
            : SpatialQuery.nearest(search.collection(), near, Search.Latest.ALL);
    return inOrder.limit(search.limit()).merge(parts);
  }

  /** A cursor knows how many of the k are left, so that no partition has to find out. */
  private int kToFind() {
    return knownCount().isPresent() ? Search.Latest.ALL : k();
  }

  private SpatialQuery<ObjectState> paged(SpatialQuery<ObjectState> all) {
    SpatialQuery<ObjectState> query = knownCount().isPresent() ? all.withoutCount() : all;
    Cursor after = search.after();
    if (after != null) {
      query =
          search.near() == null
              ? query.after(after.id())
              : query.after(after.distanceMetres(), after.id());
    }
    return query.limit(search.limit());
  }

  private HistoryQuery<ObjectState> paged(HistoryQuery<ObjectState> all) {
    HistoryQuery<ObjectState> query = knownCount().isPresent() ? all.withoutCount() : all;
    Cursor after = search.after();
    return (after == null ? query : query.after(after.time(), after.id())).limit(search.limit());
  }

  private Feature feature(SpatialEntry<ObjectState> entry) {
    return StoreQueries.feature(entry, search.near());
  }

  /** What the first page counted, unless the count is all that is asked for. */
  private OptionalLong knownCount() {
    Cursor after = search.after();
    return after == null || search.limit() == 0 || isOnePerObject()
        ? OptionalLong.empty()
        : after.matched();
  }

  /**
   * Such a search looks at every object anyway, and its next link needs the time of its last match.
   */
  private boolean isOnePerObject() {
    return search.scope() instanceof Search.History history && history.pick() != Search.Pick.EVERY;
  }

  private int k() {
    return search.scope() instanceof Search.Latest latest ? latest.k() : Search.Latest.ALL;
  }

  private boolean isHistory() {
    return search.scope() instanceof Search.History;
  }

  @Override
  public Class<PartialPage> answerType() {
    return PartialPage.class;
  }
}
