package dev.meander.index;

import static dev.meander.index.BruteForce.sorted;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class H2RTreeTest extends DynamicIndexContract {

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final H2RTree tree = emptyIndex(new Tuning(8, 4, 2));

  @AfterEach
  void stopThreads() {
    threads.shutdownNow();
  }

  @Override
  H2RTree emptyIndex(Tuning tuning) {
    return tuned(H2RTree.builder(Scatter.EXTENT, 4, 5), tuning).build();
  }

  @Override
  void checkStructure(SpatialIndex index) {
    Invariants.check((H2RTree) index);
  }

  @Test
  void aWriterDoesNotWaitForOneInAnotherCell() throws Exception {
    tree.put(9, 0, 0);
    Thread held = new Thread(() -> tree.put(0, -90, -90));

    synchronized (tree.directory.cell(0)) {
      held.start();
      await().until(() -> held.getState() == Thread.State.BLOCKED);
      threads.submit(() -> tree.put(1, 90, 90)).get(60, SECONDS);
    }

    held.join();
    assertThat(sorted(hits -> tree.search(EVERYWHERE, hits))).containsExactly(0, 1, 9);
  }

  @Test
  void readersRacingWritersSeeEachMovingEntryOnce() throws Exception {
    List<Integer> all = IntStream.range(0, 200).boxed().toList();
    all.forEach(handle -> tree.put(handle, 0, 0));
    AtomicBoolean done = new AtomicBoolean();
    AtomicInteger moves = new AtomicInteger();
    List<Future<?>> writers =
        inThreeThreads(
            scatter -> {
              while (!done.get()) {
                tree.put(scatter.below(all.size()), scatter.entry());
                moves.incrementAndGet();
              }
            });

    try {
      join(
          inThreeThreads(
              scatter -> {
                for (int i = 0; i < 200 || moves.get() < 2000; i++) {
                  assertThat(sorted(hits -> tree.search(EVERYWHERE, hits))).isEqualTo(all);
                  assertThat(sorted(hits -> tree.nearest(0, 0, 999, hits))).isEqualTo(all);
                  assertThat(tree.count(EVERYWHERE)).isEqualTo(all.size());
                }
              }));
    } finally {
      done.set(true);
    }
    join(writers);
    checkStructure(tree);
  }

  @Test
  void writersRacingForTheSameHandlesLeaveEachOnce() throws Exception {
    join(
        inThreeThreads(
            scatter -> {
              for (int step = 0; step < 20_000; step++) {
                // The range widens, so that the tables grow under the writers.
                int handle = scatter.below(4) > 0 ? scatter.below(8) : scatter.below(1 + step / 20);
                switch (scatter.below(4)) {
                  case 0 -> tree.remove(handle);
                  case 1 -> {
                    Entries batch = new Entries();
                    batch.add(handle, scatter.entry());
                    tree.putAll(batch);
                  }
                  default -> tree.put(handle, scatter.entry());
                }
              }
            }));

    checkStructure(tree);
    List<Integer> left = sorted(hits -> tree.search(EVERYWHERE, hits));
    assertThat(left).isNotEmpty().doesNotHaveDuplicates().allMatch(tree::remove);
    assertThat(tree.size()).isZero();
  }

  @Test
  void aCallbackMayQueryAgainWhileAWriterWaits() throws Exception {
    tree.put(0, 1, 1);
    Thread writer = new Thread(() -> tree.put(1, 2, 2));

    tree.search(
        EVERYWHERE,
        handle -> {
          writer.start();
          await().until(() -> writer.getState() == Thread.State.WAITING);
          assertThat(tree.size()).isOne();
        });

    writer.join();
    assertThat(tree.size()).isEqualTo(2);
  }

  @Test
  void aWriteFromACallbackIsRefusedAndTheTreeGoesOn() {
    tree.put(0, 1, 1);

    assertThatIllegalStateException()
        .isThrownBy(() -> tree.search(EVERYWHERE, tree::remove))
        .withMessage("a query's callback must not change the tree");
    assertThat(tree.remove(0)).isTrue();
  }

  @Test
  void aGridWithoutCellsIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> H2RTree.builder(Scatter.EXTENT, 8, 0))
        .withMessage("rows must be from 1 to 1024, but is 0");
  }

  private List<Future<?>> inThreeThreads(Consumer<Scatter> work) {
    List<Future<?>> started = new ArrayList<>();
    for (int seed = 0; seed < 3; seed++) {
      Scatter scatter = new Scatter(seed);
      started.add(threads.submit(() -> work.accept(scatter)));
    }
    return started;
  }

  private static void join(List<Future<?>> started) throws Exception {
    for (Future<?> future : started) {
      future.get();
    }
  }
}
