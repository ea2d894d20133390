package dev.meander.store.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.ManualClock;
import dev.meander.geo.Box;
import dev.meander.geo.Shape;
import dev.meander.index.HilbertRTree;
import dev.meander.store.CollectionsQuery;
import dev.meander.store.internal.changelog.Checkpoints;
import dev.meander.store.internal.changelog.StoreFolder;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveCheckpointTest {
  private static final Duration LIFE = Duration.ofHours(12);

  private final ManualClock clock = new ManualClock();
  @TempDir private Path folder;
  private LivePartition objects;
  private Checkpoints checkpoints;

  @BeforeEach
  void open() {
    objects = new LivePartition(() -> HilbertRTree.builder(Box.WORLD.envelope()).build());
    checkpoints = new Checkpoints(objects, new StoreFolder(folder), clock, LIFE, Runnable::run);
  }

  private void put(String id, byte[] value) {
    objects.write(objects.locate("c", id), value, new UnloggedRows((key, logged) -> {}));
  }

  private static byte[] at(Shape shape, long deadline) {
    return LiveFormat.object(7, shape, new byte[] {1, 2}, deadline);
  }

  @Test
  void shapesDeadlinesAndDeletesComeBack() {
    Shape line = Shape.path(Shape.point(1, 2), Shape.point(3, 4));
    put("line", at(line, 99));
    put("deleted", LiveFormat.deleted(8, LiveFormat.NEVER));
    checkpoints.commit(41);
    checkpoints.close();

    open();

    assertThat(checkpoints.committedOffset()).isEqualTo(41);
    assertThat(objects.describe())
        .containsExactly(new CollectionsQuery.Part("c", 1, line.envelope()));
    assertThat(objects.locate("c", "line").object().shape()).isEqualTo(line);
    assertThat(objects.locate("c", "deleted").object().time()).isEqualTo(8);
    assertThat(ObjectRow.id(objects.unlocked().get("c").takeDue(99))).isEqualTo("line");
  }

  @Test
  void whatNoCommitHasCoveredIsNotSavedAtTheClose() {
    put("committed", at(Shape.point(1, 2), LiveFormat.NEVER));
    clock.advance(Duration.ofSeconds(5));
    checkpoints.commit(1);
    put("also committed", at(Shape.point(1, 2), LiveFormat.NEVER));
    checkpoints.commit(2);
    put("aborted", at(Shape.point(1, 2), LiveFormat.NEVER));
    checkpoints.close();

    open();

    assertThat(checkpoints.committedOffset()).isEqualTo(1);
    assertThat(objects.summary().entries()).isOne();
  }

  @Test
  void aCommitCountsOnlyOnceTheProcessorHasGoneOn() {
    for (int offset = 1; offset <= 2; offset++) {
      checkpoints.confirm();
      put("" + offset, at(Shape.point(1, 2), LiveFormat.NEVER));
      checkpoints.noteOwnWrite();
      clock.advance(Duration.ofMinutes(1));
      checkpoints.commit(offset);
    }
    // A task that is given up is told of its commit twice.
    checkpoints.commit(2);
    checkpoints.close();

    open();

    assertThat(checkpoints.committedOffset()).isEqualTo(1);
    assertThat(objects.summary().entries()).isOne();
  }

  @Test
  void aCheckpointThatMayHaveMissedTombstonesIsThrownAway() {
    put("1", at(Shape.point(1, 2), LiveFormat.NEVER));
    checkpoints.commit(1);
    checkpoints.close();
    clock.advance(LIFE.plusMillis(1));

    open();

    assertThat(checkpoints.committedOffset()).isNull();
    assertThat(objects.summary().entries()).isZero();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void anIdleStoreKeepsItsCheckpointFresh() {
    put("1", at(Shape.point(1, 2), LiveFormat.NEVER));
    for (int hour = 0; hour < 48; hour++) {
      clock.advance(Duration.ofHours(1));
      checkpoints.commit(1);
    }

    open();

    assertThat(checkpoints.committedOffset()).isEqualTo(1);
  }
}
