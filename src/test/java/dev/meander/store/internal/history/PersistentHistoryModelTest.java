package dev.meander.store.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.ManualClock;
import dev.meander.geo.Box;
import dev.meander.geo.Shape;
import dev.meander.store.HistoryResult;
import dev.meander.store.RandomShapes;
import dev.meander.store.SpatialEntry;
import dev.meander.store.internal.changelog.KeyFormat;
import dev.meander.store.internal.changelog.StoreFolder;
import dev.meander.store.internal.history.HistoryOracle.Row;
import dev.meander.store.internal.history.HistorySelection.Kind;
import dev.meander.store.internal.search.Conditions;
import dev.meander.store.internal.search.Paging;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Writes, late fixes, erasures, seals, merges, commits, aborts and restores in a seeded order. At
 * every step of writing a file, a copy of the folder is opened as after a kill at that step.
 */
class PersistentHistoryModelTest {
  private static final long RETENTION = Duration.ofMinutes(20).toMillis();
  private static final List<String> COLLECTIONS = List.of("c", "c-2");

  private final ManualClock clock = new ManualClock();
  @TempDir private Path root;
  private Random random;
  private RandomShapes shapes;
  private HistoryLimits limits;
  private HistoryReplica replica;
  private HistoryOracle written = new HistoryOracle();
  private HistoryOracle committed = new HistoryOracle();
  private int committedRecords;
  private int floorsRead;
  private long feedTime;
  private int kills;
  private int killsWithFiles;
  private int writesDuringMerges;

  @ParameterizedTest
  @CsvSource({"1, 1000000000", "2, 1000000000", "3, 150000"})
  void everyAnswerEqualsBruteForceWhereverTheProcessIsKilled(long seed, long diskCap) {
    random = new Random(seed);
    shapes = new RandomShapes(random);
    limits = new HistoryLimits(RETENTION, diskCap, 64 * 1024, true);
    open();
    for (int step = 0; step < 260; step++) {
      switch (random.nextInt(12)) {
        case 0 -> erase();
        case 1, 2 -> checkQueries();
        case 3, 4 -> replica.mergeOnce();
        case 5, 6, 7 -> commit();
        case 8 -> restartNowAndThen();
        default -> writeSome(random.nextInt(200));
      }
      if (step % 100 == 99) {
        clock.advance(Duration.ofMillis(RETENTION / 2));
      }
    }
    commit();
    checkQueries();
    checkKilledCopy(false);
    replica.close();
    assertThat(killsWithFiles).isGreaterThan(50);
    assertThat(writesDuringMerges).isPositive();
  }

  /** Brief tracks make short slabs of time, which the slow ones outlast. */
  @Test
  void slowTracksAmongBriefOnesAreFoundAsBruteForceFindsThem() {
    random = new Random(4);
    shapes = new RandomShapes(random);
    limits = new HistoryLimits(RETENTION, 1_000_000_000, 1 << 20, true);
    open();
    for (int i = 0; i < 6000; i++) {
      feedTime = i / 2;
      String id = random.nextInt(3) > 0 ? "brief" + i : "slow" + random.nextInt(900);
      Row row = new Row("c", id, feedTime, nextShape(), nextValue(id), clock.millis());
      replica.write(row);
      written.add(row);
    }
    for (int round = 0; round < 8; round++) {
      checkQueries();
    }
    replica.close();
  }

  private void open() {
    List<KeyValue<byte[], byte[]>> log =
        replica == null ? List.of() : replica.changelog.subList(0, committedRecords);
    replica = new HistoryReplica(root.resolve("own"), limits, clock, log);
    written = committed.copy();
    floorsRead = committedRecords;
    replica.onDiskStep = () -> checkKilledCopy(true);
    replica.onMergeStart =
        () -> {
          writesDuringMerges++;
          writeSome(40);
          erase();
        };
  }

  private void restartNowAndThen() {
    switch (random.nextInt(5)) {
      case 0 -> replica.kill();
      case 2 -> {
        clock.advance(Duration.ofSeconds(5));
        replica.failToCommitAndClose();
      }
      case 1 -> replica.close();
      default -> {
        replica.chunked = random.nextInt(4) > 0;
        return;
      }
    }
    open();
  }

  private void writeSome(int count) {
    for (int i = 0; i < count; i++) {
      clock.advance(Duration.ofMillis(random.nextInt(1, 20)));
      feedTime += random.nextInt(2);
      long time =
          random.nextInt(4) == 0
              ? feedTime - random.nextInt(random.nextBoolean() ? 5 : 2000)
              : feedTime;
      String id = shapes.id(random.nextBoolean() ? 3 : 70);
      String collection = COLLECTIONS.get(random.nextInt(8) / 7);
      Row row = new Row(collection, id, time, nextShape(), nextValue(id), clock.millis());
      replica.write(row);
      written.add(row);
      followFloors();
    }
  }

  /** Half the objects have values that are stored as templates. */
  private String nextValue(String id) {
    String number = Integer.toString(random.nextInt(1 << random.nextInt(12)));
    return id.hashCode() % 2 == 0
        ? number
        : "{\"kind\":\"refrigerated van\",\"load_kg\":" + number + "}";
  }

  private Shape nextShape() {
    return switch (random.nextInt(60)) {
      case 0 -> null;
      case 1, 2 -> shapes.object();
      default ->
          Shape.point(random.nextInt(-1799, 1800) / 10.0, random.nextInt(-900_000, 900_001) / 1e4);
    };
  }

  private void erase() {
    clock.advance(Duration.ofMillis(1));
    if (random.nextInt(12) == 0) {
      replica.writer.erase(HistoryFormat.collectionErasure(KeyFormat.encode("c-2", "")));
      written.erase("c-2");
    } else {
      String id = shapes.id(10);
      long from = random.nextInt(5) == 0 ? Long.MIN_VALUE : feedTime - random.nextInt(600);
      long to =
          random.nextBoolean() ? Long.MAX_VALUE : Math.max(from, feedTime - random.nextInt(300));
      replica.writer.erase(HistoryFormat.objectErasure(KeyFormat.encode("c", id), from, to));
      written.erase("c", id, from, to);
    }
    followFloors();
  }

  /** The changelog says what has been dropped. That must be neither too early nor too late. */
  private void followFloors() {
    for (; floorsRead < replica.changelog.size(); floorsRead++) {
      var record = replica.changelog.get(floorsRead);
      if (HistoryFormat.isFloor(record.key)) {
        long keptSince = HistoryFormat.clockTime(record.value);
        written.dropArrivedBefore(keptSince);
        if (keptSince > clock.millis() - RETENTION) {
          assertThat(limits.capBytes())
              .as("a cap that this much could reach")
              .isLessThan(300L * written.size());
        }
      }
    }
    HistoryOracle recent = written.copy();
    recent.dropArrivedBefore(clock.millis() - RETENTION - RETENTION / 64);
    assertThat(written.size()).as("rows that are not past the retention").isEqualTo(recent.size());
  }

  private void commit() {
    replica.writer.flush();
    committed = written.copy();
    committedRecords = replica.changelog.size();
    floorsRead = committedRecords;
    clock.advance(Duration.ofMillis(random.nextInt(4000)));
    if (committedRecords > 0) {
      replica.afterCommit();
    }
  }

  private void checkKilledCopy(boolean withFiles) {
    Path copy = root.resolve("killed-" + kills++);
    try {
      Files.createDirectories(copy);
      for (String name :
          withFiles ? new StoreFolder(root.resolve("own")).list() : List.<String>of()) {
        Files.copy(
            root.resolve("own").resolve(name),
            copy.resolve(name),
            StandardCopyOption.COPY_ATTRIBUTES);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    boolean hadCheckpoint = Files.exists(copy.resolve("checkpoint"));
    HistoryReplica reopened =
        new HistoryReplica(copy, limits, clock, replica.changelog.subList(0, committedRecords));
    assertThat(reopened.restoredRecords < committedRecords)
        .as("it used its checkpoint")
        .isEqualTo(hadCheckpoint);
    killsWithFiles += hadCheckpoint ? 1 : 0;
    for (String collection : COLLECTIONS) {
      HistorySelection all = HistoryReplica.everything(collection);
      assertThat(reopened.search(all).entries()).isEqualTo(committed.answer(all));
    }
    reopened.kill();
  }

  private void checkQueries() {
    assertThat(replica.partition.summary().entries()).isEqualTo(written.fixCount());
    for (int i = 0; i < 12; i++) {
      Conditions conditions = Conditions.anyIn(COLLECTIONS.get(random.nextInt(8) / 7));
      long from = feedTime - random.nextInt(2500);
      conditions =
          random.nextBoolean() ? conditions : conditions.between(from, from + random.nextInt(1500));
      conditions = random.nextInt(4) > 0 ? conditions : conditions.withId(shapes.id(5));
      conditions =
          random.nextBoolean()
              ? conditions
              : conditions.intersecting(random.nextInt(4) == 0 ? Box.WORLD : shapes.area());
      Paging paging = Paging.EVERYTHING.limitedTo(random.nextInt(20, 400));
      Kind kind = Kind.values()[random.nextInt(3)];
      checkPages(new HistorySelection(conditions, kind, feedTime - random.nextInt(900), paging));
    }
  }

  private void checkPages(HistorySelection query) {
    List<SpatialEntry<String>> expected = written.answer(query);
    List<SpatialEntry<String>> found = new ArrayList<>();
    Paging paging = query.paging();
    HistoryResult<String> page;
    do {
      page = replica.search(query.with(paging));
      found.addAll(page.entries());
      assertThat(page.matched()).as("%s", query).isEqualTo(paging.counted() ? expected.size() : -1);
      assertThat(page.hasMore()).isEqualTo(found.size() < expected.size());
      if (!found.isEmpty()) {
        assertThat(page.latestTime())
            .isEqualTo(
                paging.counted() ? expected.get(expected.size() - 1).time() : Long.MIN_VALUE);
        SpatialEntry<String> last = found.get(found.size() - 1);
        paging =
            (random.nextBoolean() ? query.paging() : query.paging().uncounted())
                .after(last.time(), last.id());
      }
    } while (page.hasMore());
    assertThat(found).as("%s", query).isEqualTo(expected);
  }
}
