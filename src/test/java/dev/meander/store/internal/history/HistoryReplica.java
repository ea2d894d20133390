package dev.meander.store.internal.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meander.ManualClock;
import dev.meander.store.HistoryResult;
import dev.meander.store.internal.changelog.Checkpoints;
import dev.meander.store.internal.changelog.KeyFormat;
import dev.meander.store.internal.changelog.StoreFolder;
import dev.meander.store.internal.search.Conditions;
import dev.meander.store.internal.search.Paging;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import org.apache.kafka.streams.KeyValue;

/**
 * One opening of a persistent history, with a list for its changelog. Seals and merges run when the
 * test says, and the test may look in, or fail the disk, at every step of writing a file.
 */
final class HistoryReplica implements AutoCloseable {
  final HistoryPartition partition;
  final HistoryWriter writer;
  final Checkpoints checkpoints;
  final List<KeyValue<byte[], byte[]>> changelog;
  final int restoredRecords;
  final Deque<Runnable> merges = new ArrayDeque<>();
  Runnable onDiskStep = () -> {};
  Runnable onMergeStart = () -> {};
  Executor saver = Runnable::run;
  boolean chunked = true;
  boolean diskFull;
  private boolean merging;

  /** Loads what the folder holds, and restores the rest of the changelog. */
  HistoryReplica(
      Path folder,
      HistoryLimits limits,
      ManualClock clock,
      List<KeyValue<byte[], byte[]>> committed) {
    changelog = new ArrayList<>(committed);
    partition = new HistoryPartition(limits, clock, new HistoryChores(merges::add));
    writer = new HistoryWriter(partition, clock, this::log, () -> chunked, () -> {});
    checkpoints =
        new Checkpoints(
            partition,
            new WatchedFolder(folder),
            clock,
            Duration.ofDays(999),
            save -> saver.execute(save));
    Long saved = checkpoints.committedOffset();
    var tail = changelog.subList(saved == null ? 0 : saved.intValue() + 1, changelog.size());
    tail.forEach(record -> partition.restore(record.key, record.value));
    restoredRecords = tail.size();
  }

  private void log(byte[] key, byte[] value) {
    changelog.add(KeyValue.pair(key, value));
    checkpoints.noteOwnWrite();
  }

  void write(HistoryOracle.Row row) {
    byte[] name = KeyFormat.encode(row.collection(), row.id());
    writer.add(
        row.isFix()
            ? HistoryFormat.fix(name, row.time(), row.shape(), row.value().getBytes(UTF_8))
            : HistoryFormat.mark(name, row.time()));
  }

  /** What Streams does once the chunk is sent and the transaction has committed. */
  void afterCommit() {
    partition.tidy();
    checkpoints.commit(changelog.size() - 1);
    checkpoints.confirm();
  }

  /** What Streams does when the last commit before a shutdown fails. */
  void failToCommitAndClose() {
    writer.flush();
    checkpoints.commit(changelog.size() - 1);
    close();
  }

  void commit() {
    writer.flush();
    afterCommit();
  }

  void mergeOnce() {
    if (!merges.isEmpty()) {
      merging = true;
      merges.remove().run();
      merging = false;
    }
  }

  void mergeAll() {
    partition.tidy();
    while (!merges.isEmpty()) {
      mergeOnce();
    }
  }

  HistoryResult<String> search(HistorySelection query) {
    return HistorySearch.run(partition, query, bytes -> new String(bytes, UTF_8));
  }

  static HistorySelection everything(String collection) {
    return new HistorySelection(
        Conditions.anyIn(collection), HistorySelection.Kind.EVERY, 0, Paging.EVERYTHING);
  }

  /** Ends as a killed process does. */
  void kill() {
    partition.clear();
  }

  @Override
  public void close() {
    checkpoints.close();
    partition.clear();
  }

  private final class WatchedFolder extends StoreFolder {
    WatchedFolder(Path path) {
      super(path);
    }

    @Override
    public OutputStream create(String name) throws IOException {
      if (merging) {
        merging = false;
        onMergeStart.run();
      }
      return new FilterOutputStream(super.create(name)) {
        private int written;

        @Override
        public void write(byte[] bytes, int from, int length) throws IOException {
          boolean isFirst = written == 0;
          written += length;
          out.write(bytes, from, length / 2);
          if (isFirst) {
            out.flush();
            onDiskStep.run();
          }
          if (diskFull) {
            throw new IOException("No space left on device");
          }
          out.write(bytes, from + length / 2, length - length / 2);
        }

        @Override
        public void close() throws IOException {
          super.close();
          onDiskStep.run();
        }
      };
    }

    @Override
    public void sync(String name) {
      // A killed process loses nothing that it has written, and syncing would only slow the test.
    }

    @Override
    public void rename(String from, String to) throws IOException {
      super.rename(from, to);
      onDiskStep.run();
    }

    @Override
    public void delete(String name) throws IOException {
      super.delete(name);
      onDiskStep.run();
    }
  }
}
