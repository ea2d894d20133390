package dev.meander.store.internal.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meander.ManualClock;
import dev.meander.geo.Shape;
import dev.meander.store.SpatialEntry;
import dev.meander.store.UnwritableHistoryException;
import dev.meander.store.internal.changelog.DamagedFileException;
import dev.meander.store.internal.changelog.KeyFormat;
import dev.meander.store.internal.history.HistoryOracle.Row;
import dev.meander.store.internal.search.Conditions;
import dev.meander.store.internal.search.Paging;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryFilesTest {
  private static final HistorySelection ALL = HistoryReplica.everything("c");
  private static final HistoryLimits LIMITS =
      new HistoryLimits(86_400_000, Long.MAX_VALUE, 1 << 20, true);

  private final ManualClock clock = new ManualClock();
  private final Random random = new Random(7);
  private final List<SpatialEntry<String>> written = new ArrayList<>();
  @TempDir private Path folder;

  private HistoryReplica open(HistoryLimits limits, HistoryReplica before) {
    return new HistoryReplica(folder, limits, clock, before == null ? List.of() : before.changelog);
  }

  private void write(HistoryReplica replica, int count) {
    for (int i = 0; i < count; i++) {
      Shape point = Shape.point(random.nextDouble(), random.nextDouble());
      Row row = new Row("c", "bus" + i % 50, written.size(), point, "" + random.nextLong(), 0);
      replica.write(row);
      written.add(
          new SpatialEntry<>(
              "c", row.id(), point, row.time(), row.value(), OptionalDouble.empty()));
    }
  }

  private HistoryReplica filledAndClosed() {
    HistoryReplica replica = open(LIMITS, null);
    write(replica, 3000);
    replica.commit();
    replica.close();
    return replica;
  }

  private void save(HistoryReplica replica) {
    clock.advance(Duration.ofSeconds(5));
    replica.commit();
  }

  private List<Path> files(String suffix) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(it -> it.toString().endsWith(suffix)).toList();
    }
  }

  private static void flip(Path file, long offset) throws IOException {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.seek(offset);
      int old = open.read();
      open.seek(offset);
      open.write(old ^ 0x10);
    }
  }

  @Test
  void aCleanCloseLeavesNothingToRestore() {
    try (HistoryReplica again = open(LIMITS, filledAndClosed())) {
      assertThat(again.restoredRecords).isZero();
      assertThat(again.search(ALL).entries()).isEqualTo(written);
    }
  }

  @ParameterizedTest
  @CsvSource({
    ".segment, gone",
    ".segment, cut",
    ".segment, flipped",
    "checkpoint, gone",
    "checkpoint, cut",
    "checkpoint, flipped"
  })
  void aFileThatWasHarmedBetweenTwoRunsIsRestored(String name, String harm) throws IOException {
    HistoryReplica first = filledAndClosed();
    for (int round = 0; round < 10; round++) {
      Path file = files(name).get(0);
      int offset = random.nextInt((int) Files.size(file));
      var lastWritten = Files.getLastModifiedTime(file).toInstant();
      switch (harm) {
        case "gone" -> Files.delete(file);
        case "cut" -> Files.write(file, Arrays.copyOf(Files.readAllBytes(file), offset));
        default -> {
          flip(file, offset);
          // The file system's clock may not have ticked since.
          Files.setLastModifiedTime(file, FileTime.from(lastWritten.plusSeconds(1)));
        }
      }
      try (HistoryReplica again = open(LIMITS, first)) {
        assertThat(again.restoredRecords).isEqualTo(first.changelog.size());
        assertThat(again.search(ALL).entries()).isEqualTo(written);
        again.commit();
      }
    }
  }

  @Test
  void aByteThatGoesBadWhileRunningIsNeverAnsweredFrom() throws IOException {
    HistoryReplica first = filledAndClosed();
    Path file = files(".segment").get(0);
    int refused = 0;
    for (int round = 0; round < 100; round++) {
      HistoryReplica replica = open(LIMITS, first);
      assertThat(replica.search(ALL).entries()).isEqualTo(written);
      long offset = random.nextLong(Files.size(file));
      flip(file, offset);
      try {
        assertThat(replica.search(ALL).entries()).isEqualTo(written);
      } catch (DamagedFileException e) {
        assertThat(replica.partition.damage()).hasMessageContaining(file.toString());
        refused++;
      }
      flip(file, offset);
      replica.kill();
    }
    assertThat(refused).isGreaterThan(90);
  }

  @ParameterizedTest
  @ValueSource(strings = {"write", "erase", "expire"})
  void aCheckpointThatIsWrittenLateHoldsNothingThatFollowedItsCommit(String uncommitted) {
    HistoryReplica replica = open(LIMITS, null);
    List<Runnable> saves = new ArrayList<>();
    replica.saver = saves::add;
    write(replica, 300);
    save(replica);
    List<KeyValue<byte[], byte[]>> changelog = List.copyOf(replica.changelog);
    List<SpatialEntry<String>> committed = List.copyOf(written);

    switch (uncommitted) {
      case "write" -> write(replica, 300);
      case "erase" -> replica.writer.erase(HistoryFormat.collectionErasure(KeyFormat.prefix("c")));
      default -> {
        clock.advance(Duration.ofDays(2));
        replica.writer.expire();
      }
    }
    assertThat(replica.search(ALL).entries()).isNotEqualTo(committed);
    replica.mergeAll();
    assertThat(saves).hasSize(1).allSatisfy(Runnable::run);
    replica.kill();

    try (HistoryReplica again = new HistoryReplica(folder, LIMITS, new ManualClock(), changelog)) {
      assertThat(again.restoredRecords).isZero();
      assertThat(again.search(ALL).entries()).isEqualTo(committed);
    }
  }

  @Test
  void anInterruptedReaderHarmsNoOther() {
    try (HistoryReplica replica = open(LIMITS, filledAndClosed())) {
      Thread.currentThread().interrupt();
      assertThat(replica.search(ALL).entries()).hasSameSizeAs(written);
      assertThat(Thread.interrupted()).isTrue();
      assertThat(replica.search(ALL).entries()).isEqualTo(written);
    }
  }

  @Test
  void erasedBytesLeaveTheFilesWithTheNextMergeAndCheckpoint() throws IOException {
    try (HistoryReplica replica = open(LIMITS, filledAndClosed())) {
      assertThat(folderHolds("bus17")).isTrue();
      replica.writer.erase(
          HistoryFormat.objectErasure(
              KeyFormat.encode("c", "bus17"), Long.MIN_VALUE, Long.MAX_VALUE));
      replica.mergeAll();
      save(replica);
      replica.mergeAll();

      assertThat(folderHolds("bus17")).isFalse();
      assertThat(folderHolds("bus18")).isTrue();
    }
  }

  @Test
  void erasingAlsoReachesCopiesThatWereReplacedEarlier() throws IOException {
    try (HistoryReplica replica = open(LIMITS, filledAndClosed())) {
      Row outside = new Row("c", "van", 64, Shape.point(50, 50), "secret", 0);
      for (int time = 0; time < 64; time++) {
        replica.write(new Row("c", "van", time, Shape.point(10, 10), "", 0));
      }
      replica.write(outside);
      clock.advance(Duration.ofHours(1));
      replica.write(outside);
      save(replica);

      replica.writer.erase(HistoryFormat.objectErasure(KeyFormat.encode("c", "van"), 64, 64));

      Conditions there = Conditions.anyIn("c").intersecting(Shape.box(9, 9, 11, 11));
      assertThat(
              replica
                  .search(
                      new HistorySelection(
                          there, HistorySelection.Kind.AS_OF, 99, Paging.EVERYTHING))
                  .entries())
          .extracting(SpatialEntry::time)
          .containsExactly(63L);
      assertThat(folderHolds("secret")).isTrue();
      replica.mergeAll();
      save(replica);
      replica.mergeAll();
      assertThat(folderHolds("secret")).isFalse();
    }
  }

  private boolean folderHolds(String text) throws IOException {
    for (Path file : files("")) {
      if (new String(Files.readAllBytes(file), ISO_8859_1).contains(text)) {
        return true;
      }
    }
    return false;
  }

  @Test
  void theCapBoundsTheFilesAndSaysHowMuchItHasCut() throws IOException {
    long cap = 400_000;
    try (HistoryReplica replica = open(new HistoryLimits(86_400_000, cap, 1 << 20, true), null)) {
      for (int round = 0; round < 40; round++) {
        write(replica, 1000);
        replica.writer.expire();
        save(replica);
        replica.mergeAll();
      }
      long bytes = files(".segment").stream().mapToLong(it -> it.toFile().length()).sum();
      List<SpatialEntry<String>> kept = replica.search(ALL).entries();

      assertThat(bytes).isBetween(cap * 7 / 8, cap * 9 / 8);
      assertThat(kept).isEqualTo(written.subList(written.size() - kept.size(), written.size()));
      assertThat(replica.partition.diskUsage().cutMillis()).isBetween(86_200_000L, 86_400_000L);
    }
  }

  @Test
  void onAFullDiskTheHeapTakesOverAndThenWritingStopsWithNothingLost() {
    HistoryReplica replica = open(LIMITS, filledAndClosed());
    replica.diskFull = true;
    write(replica, 10_000);
    save(replica);
    replica.mergeAll();
    assertThat(replica.search(ALL).entries()).isEqualTo(written);
    List<KeyValue<byte[], byte[]>> committed = List.copyOf(replica.changelog);
    List<SpatialEntry<String>> acknowledged = List.copyOf(written);

    // Queries seal the buffer long before it is full.
    assertThatThrownBy(
            () -> {
              for (int round = 0; round < 200; round++) {
                write(replica, 500);
                replica.partition.summary();
              }
            })
        .isInstanceOf(UnwritableHistoryException.class)
        .hasMessageContainingAll(folder.toString(), "No space left on device");
    replica.close();

    try (HistoryReplica again = new HistoryReplica(folder, LIMITS, clock, committed)) {
      assertThat(again.restoredRecords).isLessThan(committed.size());
      assertThat(again.search(ALL).entries()).isEqualTo(acknowledged);
    }
  }

  @Test
  void anArchiveThatArrivesVehicleByVehicleEndsAsFewSegments() {
    try (HistoryReplica replica = open(LIMITS, null)) {
      for (int i = 0; i < 200_000; i++) {
        replica.write(new Row("c", "bus" + i / 100, i % 100, Shape.point(i % 170, 0), "", 0));
      }
      replica.mergeAll();
      Conditions narrow = Conditions.anyIn("c").between(10, 12);

      assertThat(replica.partition.<Integer>read(it -> it.oldestFirst.size())).isLessThan(8);
      assertThat(replica.search(ALL.with(narrow).with(Paging.EVERYTHING.limitedTo(1))).matched())
          .isEqualTo(6000);
      assertThat(replica.search(ALL.with(narrow.withId("bus1999"))).entries()).hasSize(3);
    }
  }
}
