package dev.meander.store.internal.history;

import dev.meander.store.DiskQuery;
import dev.meander.store.SummaryQuery;
import dev.meander.store.UnwritableHistoryException;
import dev.meander.store.internal.changelog.DamagedFileException;
import dev.meander.store.internal.changelog.FixFormat;
import dev.meander.store.internal.changelog.KeyFormat;
import dev.meander.store.internal.changelog.StoreContents;
import dev.meander.store.internal.changelog.StoreFolder;
import dev.meander.store.internal.changelog.Unreadable;
import dev.meander.store.internal.history.Periods.Period;
import dev.meander.store.internal.segment.Segment;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One partition of a {@link SpatialWindowStore}: its periods, its segments and, if it is
 * persistent, their files. One thread writes it, and any may read.
 */
public final class HistoryPartition implements StoreContents {
  /** With a thread for larger merges, those on the spot stay under a few milliseconds. */
  private static final MergePolicy SMALL_MERGES = new MergePolicy(128 * 1024);

  private static final MergePolicy ALL_MERGES = new MergePolicy(Integer.MAX_VALUE);

  private final HistoryLimits limits;
  private final InstantSource clock;
  private final HistoryChores chores;
  private volatile Periods periods = new Periods();
  private volatile FixArchive archive;
  private @Nullable SegmentFiles files;
  private @Nullable BackgroundMerger merger;
  private SegmentList lastSeen = SegmentList.EMPTY;
  private long archiveFloor;
  private long changes;
  private long savedRewrites;

  public HistoryPartition(HistoryLimits limits, InstantSource clock, HistoryChores chores) {
    this.limits = limits;
    this.clock = clock;
    this.chores = chores;
    this.archive = newArchive(limits, chores);
  }

  private static FixArchive newArchive(HistoryLimits limits, HistoryChores chores) {
    return limits.hasFiles()
        ? new FixArchive(SMALL_MERGES, limits.bufferBytes(), chores::startSeal)
        : new FixArchive(ALL_MERGES, limits.bufferBytes(), Runnable::run);
  }

  /**
   * Reads everything that has been written so far.
   *
   * @throws DamagedFileException if a file is or was found damaged
   */
  <T> T read(Function<SegmentList, T> reader) {
    FixArchive from = archive;
    try (FixArchive.Pin pin = from.read()) {
      DamagedFileException damage = from.damage();
      if (damage != null) {
        throw damage;
      }
      return reader.apply(pin.segments);
    } catch (DamagedFileException e) {
      from.reportDamage(e);
      throw e;
    }
  }

  long keptSince() {
    return Math.max(periods.keptSince(), clock.millis() - limits.retentionMillis());
  }

  Period periodAt(long now, int mostRows) {
    dropExpired(now);
    return periods.forWriting(now, limits, mostRows);
  }

  /** Applies a change in {@link HistoryFormat} that lies between two offsets. */
  void apply(Period period, long arrival, byte[] bytes, int from, int to) {
    int name = HistoryFormat.name(from);
    int fix = HistoryFormat.fix(bytes, from);
    int body = fix;
    changes++;
    if (bytes[fix] >= HistoryFormat.ERASE_OBJECT) {
      archive.erase(erasure(bytes, name, fix));
    } else {
      body = FixFormat.isPoint(bytes, fix) ? FixFormat.payloadStart(bytes, fix) : fix;
      archive.add(period.number, bytes, name, fix, to);
    }
    if (files != null && lastSeen != archive.sealed()) {
      lastSeen = archive.sealed();
      relieveHeap(files);
    }
    periods.count(period, arrival, (long) HistoryLimits.WEIGHT_OF_A_FIX + to - body);
  }

  private static UnaryOperator<Segment> erasure(byte[] bytes, int name, int at) {
    int slash = KeyFormat.slash(bytes, name, at);
    String collection = KeyFormat.text(bytes, name, slash);
    if (bytes[at] == HistoryFormat.ERASE_COLLECTION) {
      return segment -> segment.erasing(collection);
    }
    byte[] id = Arrays.copyOfRange(bytes, slash + 1, at);
    long from = FixFormat.readLong(bytes, at + 1);
    long to = FixFormat.readLong(bytes, at + 1 + Long.BYTES);
    return segment -> segment.erasing(collection, id, from, to);
  }

  /**
   * While the disk takes nothing, the heap does. Past its limit the stream stops: Kafka has it all.
   */
  private void relieveHeap(SegmentFiles target) {
    if (archive.sealed().heapBytes() <= limits.unwrittenBytes()) {
      return;
    }
    try (FixArchive.Pin pin = archive.pin()) {
      for (Segment segment : pin.segments.oldestFirst) {
        target.moveOut(segment.bytes());
      }
      // A restore can go on for long without a commit.
      tidy();
    } catch (IOException e) {
      if (archive.sealed().heapBytes() + limits.bufferBytes() > limits.heapBytes()) {
        throw new UnwritableHistoryException(target.toString(), e);
      }
    }
  }

  void dropExpired(long now) {
    periods.dropArrivedBefore(now - limits.retentionMillis());
    followFloor();
  }

  /** Only the writer goes by its segments' size. The replicas' differ, so they follow its floor. */
  void dropBeyondCap() {
    dropBeyondWeight();
    while (archive.sealed().bytes > limits.capBytes() && periods.dropOldestClosed()) {
      followFloor();
    }
  }

  private void dropBeyondWeight() {
    while (periods.weight() > limits.mostWeight() && periods.dropOldestClosed()) {
      followFloor();
    }
  }

  private void followFloor() {
    if (archiveFloor != periods.floor()) {
      archiveFloor = periods.floor();
      archive.dropBefore(archiveFloor);
      changes++;
    }
  }

  /** The floor's record, if periods have been dropped that the changelog does not know of. */
  byte @Nullable [] takeUnloggedFloor() {
    if (!periods.hasUnloggedFloor()) {
      return null;
    }
    periods.raiseFloor(periods.floor(), periods.keptSince());
    followFloor();
    changes++;
    return HistoryFormat.floor(periods.floor(), periods.keptSince());
  }

  @Override
  public void restore(byte[] key, byte @Nullable [] value) {
    if (value == null) {
      throw Unreadable.damaged("history has no tombstones");
    }
    HistoryFormat.check(key, value);
    long number = HistoryFormat.period(value);
    long time = HistoryFormat.clockTime(value);
    changes++;
    if (HistoryFormat.isFloor(key)) {
      periods.raiseFloor(number, time);
    } else {
      Period period =
          periods.forRestoring(number, HistoryFormat.slot(key), HistoryFormat.row(key), time);
      if (period != null) {
        HistoryFormat.forEachChange(
            key, value, (bytes, from, to) -> apply(period, time, bytes, from, to));
      }
    }
    followFloor();
    dropBeyondWeight();
  }

  @Override
  public SummaryQuery.Summary summary() {
    FixArchive from = archive;
    try (FixArchive.Pin pin = from.read()) {
      SegmentList segments = pin.segments;
      long heap =
          limits.hasFiles() ? segments.heapBytes() + from.bufferedBytes() : periods.weight();
      return new SummaryQuery.Summary(segments.fixes(), heap);
    }
  }

  DiskQuery.Usage diskUsage() {
    SegmentList segments = archive.sealed();
    long wantedSince = clock.millis() - limits.retentionMillis();
    return new DiskQuery.Usage(
        segments.bytes - segments.heapBytes(),
        Math.max(wantedSince, periods.keptSince()) - wantedSince);
  }

  @Override
  public void keepFilesIn(StoreFolder folder) {
    files = new SegmentFiles(folder);
    merger = new BackgroundMerger(archive, files, chores, clock);
  }

  @Override
  public void tidy() {
    if (merger != null) {
      merger.wake();
    }
  }

  @Override
  public long changeCount() {
    return changes;
  }

  /** A checkpoint costs little, and the files that merges have replaced stay until the next. */
  @Override
  public boolean isWorthSaving(long unsavedChanges) {
    return unsavedChanges > 0 || archive.rewrites() != savedRewrites;
  }

  @Override
  public Snapshot snapshot() {
    SegmentFiles target = Objects.requireNonNull(files);
    savedRewrites = archive.rewrites();
    FixArchive from = archive;
    CompletableFuture<FixArchive.Pin> pin = from.readLater();
    ByteArrayOutputStream periodsNow = new ByteArrayOutputStream();
    try {
      periods.write(new DataOutputStream(periodsNow));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Snapshot() {
      @Override
      public void write(DataOutput out) throws IOException {
        from.sealClosedBuffers();
        if (from.damage() != null) {
          throw new IOException("a file has been found damaged");
        }
        out.write(periodsNow.toByteArray());
        target.save(pin.join().segments, out);
      }

      @Override
      @SuppressWarnings("FutureReturnValueIgnored") // closing a pin cannot fail
      public void close() {
        pin.thenAccept(FixArchive.Pin::close);
      }
    };
  }

  @Override
  public void load(DataInput in) throws IOException {
    periods.read(in);
    archiveFloor = periods.floor();
    archive.load(Objects.requireNonNull(files).load(in));
  }

  @Override
  public @Nullable DamagedFileException damage() {
    return archive.damage();
  }

  @Override
  public void clear() {
    if (merger != null) {
      merger.close();
    }
    merger = null;
    files = null;
    archive = newArchive(limits, chores);
    periods = new Periods();
    lastSeen = SegmentList.EMPTY;
    archiveFloor = 0;
    savedRewrites = 0;
  }
}
