package dev.meander.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meander.ManualClock;
import dev.meander.geo.Shape;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.query.FailureReason;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.StateQueryResult;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The merged pages of three partitions, against one store that holds everything. */
class MergeTest {
  private static final int WHOLE = 3;

  private final Random random = new Random(1);
  private final RandomShapes shapes = new RandomShapes(random);
  private final List<StoreHarness<SpatialStore<String>>> latest = new ArrayList<>();
  private final List<StoreHarness<SpatialWindowStore<String>>> history = new ArrayList<>();

  @BeforeEach
  void fill() {
    for (int i = 0; i <= WHOLE; i++) {
      latest.add(new StoreHarness<>(SpatialStores.latest("latest", Serdes.String())));
      var past = SpatialStores.history("history", Serdes.String(), Duration.ofDays(1));
      history.add(new StoreHarness<>(past.withClock(new ManualClock())));
    }
    for (int i = 0; i < 300; i++) {
      String id = shapes.id(80);
      Shape shape = shapes.object();
      long time = random.nextInt(40);
      String value = "x".repeat(random.nextInt(200));
      for (int store : new int[] {Math.floorMod(id.hashCode(), WHOLE), WHOLE}) {
        latest.get(store).write(it -> it.put("c", id, shape, time, value));
        history.get(store).write(it -> it.put("c", id, shape, time, value));
      }
    }
  }

  @AfterEach
  void close() {
    Stream.concat(latest.stream(), history.stream()).forEach(StoreHarness::close);
  }

  @Test
  void aMergedPageIsThatOfOneStore() {
    for (int i = 0; i < 300; i++) {
      int limit = random.nextInt(30);
      Shape area = shapes.area();
      SpatialQuery<String> live =
          random.nextBoolean()
              ? SpatialQuery.<String>intersecting("c", area).after(shapes.id(80))
              : SpatialQuery.nearest("c", shapes.point(), 1 + random.nextInt(i % 2 * 80 + 20));
      HistoryQuery<String> past =
          (random.nextBoolean()
                  ? HistoryQuery.<String>fixes("c")
                  : HistoryQuery.<String>asOf("c", 20))
              .andIntersecting(area);
      live = (i % 3 == 0 ? live.withoutCount() : live).limit(limit);
      past = (i % 3 == 0 ? past.withoutCount() : past).limit(limit);

      assertThat(live.merge(ask(latest, live))).isEqualTo(latest.get(WHOLE).query(live));
      assertThat(live.searchAcross(partitions())).isEqualTo(latest.get(WHOLE).query(live));
      assertThat(past.merge(ask(history, past))).isEqualTo(history.get(WHOLE).query(past));
    }
  }

  @Test
  void pagesThatEndEarlyMissNothing() {
    SpatialQuery<String> all = SpatialQuery.nearest("c", shapes.point(), Integer.MAX_VALUE);
    List<SpatialEntry<String>> seen = new ArrayList<>();

    SpatialQuery<String> next = all.limitBytes(500);
    SpatialResult<String> page;
    do {
      page = next.merge(ask(latest, next));
      seen.addAll(page.entries());
      SpatialEntry<String> last = seen.get(seen.size() - 1);
      next = next.after(last.distanceMetres().orElseThrow(), last.id());
    } while (page.hasMore());

    assertThat(seen).hasSizeGreaterThan(70).isEqualTo(latest.get(WHOLE).query(all).entries());
  }

  @Test
  void mergedPagesMergeAgain() {
    SpatialQuery<String> query = SpatialQuery.<String>nearest("c", shapes.point(), 12).limit(9);
    var first = query.merge(List.of(latest.get(0).query(query), latest.get(1).query(query)));

    assertThat(query.merge(List.of(first, latest.get(2).query(query))))
        .isEqualTo(latest.get(WHOLE).query(query));
  }

  @Test
  void whatCannotBeMergedExactlyIsRefused() {
    SpatialQuery<String> all = SpatialQuery.all("c");
    var answers = ask(latest, all);
    answers.addResult(1, QueryResult.forFailure(FailureReason.NOT_ACTIVE, "it is restoring"));
    var later = SpatialQuery.<String>nearest("c", shapes.point(), 5).after(10, "7");

    assertThatThrownBy(() -> all.merge(answers))
        .isInstanceOf(InvalidStateStoreException.class)
        .hasMessage("partition 1 gave no answer (NOT_ACTIVE): it is restoring");
    assertThatThrownBy(() -> later.merge(ask(latest, later)))
        .hasMessageContaining("ask for the Integer.MAX_VALUE nearest");
  }

  @Test
  void aPartitionShowsLaterWritesUntilItIsClosed() {
    List<SpatialPartition<String>> partitions = partitions();
    SpatialQuery<String> query = SpatialQuery.all("new");
    latest.get(1).write(it -> it.put("new", "a", Shape.point(1, 2), 0, ""));

    assertThat(query.searchAcross(partitions).matched()).isOne();
    assertThat(query.searchAcross(List.of()).matched()).isZero();
    latest.remove(1).close();
    assertThatThrownBy(() -> query.searchAcross(partitions))
        .isInstanceOf(InvalidStateStoreException.class);
  }

  private List<SpatialPartition<String>> partitions() {
    return latest.stream()
        .limit(WHOLE)
        .map(it -> it.query(SpatialPartition.<String>query()))
        .toList();
  }

  private static <R> StateQueryResult<R> ask(
      List<? extends StoreHarness<?>> stores, Query<R> query) {
    StateQueryResult<R> answers = new StateQueryResult<>();
    for (int partition = 0; partition < WHOLE; partition++) {
      answers.addResult(partition, QueryResult.forResult(stores.get(partition).query(query)));
    }
    return answers;
  }
}
