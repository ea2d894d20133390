package dev.meander.store.internal.history;

import dev.meander.store.internal.changelog.DamagedFileException;
import dev.meander.store.internal.segment.FixBuffer;
import dev.meander.store.internal.segment.Replacement;
import dev.meander.store.internal.segment.Segment;
import dev.meander.store.internal.segment.SegmentMerger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One partition's segments, and the buffer of fixes that are in none yet. Thread-safe.
 *
 * <p>Readers see segments alone: each first seals what the buffer holds, however little, and small
 * segments are merged on the spot. So there is one way to search, and a reader holds no lock while
 * it does. Sealing also finds the rows that the new fixes replace.
 */
public final class FixArchive {
  private static final Logger LOG = LoggerFactory.getLogger(FixArchive.class);

  /** Whoever seals makes the merges that this allows. */
  private final MergePolicy promptMerges;

  private final long bufferBytes;

  /** Seals a buffer that has filled. */
  private final Executor sealer;

  /** Guards the next three. It is taken last, and the writer needs no other for most fixes. */
  private final Object bufferLock = new Object();

  private FixBuffer buffer = new FixBuffer();
  private long bufferPeriod;

  /** Oldest first. Each stays until its segment is in the list, so a failed seal loses nothing. */
  private final Deque<ClosedBuffer> unsealed = new ArrayDeque<>();

  private final List<Pin> pins = new ArrayList<>();
  private @Nullable Merge merge;
  private volatile SegmentList current = SegmentList.EMPTY;
  private volatile long rewrites;
  private volatile @Nullable DamagedFileException damage;

  FixArchive(MergePolicy promptMerges, long bufferBytes, Executor sealer) {
    this.promptMerges = promptMerges;
    this.bufferBytes = bufferBytes;
    this.sealer = sealer;
  }

  /** Once it is sealed, {@code awaited} is given what the archive then holds. */
  private record ClosedBuffer(
      FixBuffer fixes, long period, @Nullable CompletableFuture<Pin> awaited) {}

  /** Segments whose files are kept until this is closed. */
  final class Pin implements AutoCloseable {
    final SegmentList segments = current;

    @Override
    public void close() {
      synchronized (FixArchive.this) {
        pins.remove(this);
      }
    }
  }

  /** A merge that is under way, and what has happened to its inputs since it began. */
  record Merge(List<Segment> inputs, Pin pin, List<UnaryOperator<Segment>> amendments) {}

  /** Without what the buffer holds. */
  SegmentList sealed() {
    return current;
  }

  int bufferedBytes() {
    synchronized (bufferLock) {
      return buffer.byteCount() + unsealed.stream().mapToInt(it -> it.fixes.byteCount()).sum();
    }
  }

  /** Counts the merges that were not prompt. */
  long rewrites() {
    return rewrites;
  }

  synchronized void load(SegmentList segments) {
    current = segments;
  }

  /** For the writing thread. */
  void add(long period, byte[] bytes, int name, int fix, int end) {
    synchronized (bufferLock) {
      if (buffer.isEmpty()
          || (bufferPeriod == period && buffer.byteCount() + end - name <= bufferBytes)) {
        bufferPeriod = period;
        buffer.add(bytes, name, fix, end);
        return;
      }
    }
    // The writer lends a hand if the sealer is behind, so at most one full buffer waits.
    sealClosedBuffers();
    closeBuffer(null);
    sealer.execute(this::sealClosedBuffers);
    add(period, bytes, name, fix, end);
  }

  /** Everything that has been added so far. */
  synchronized Pin read() {
    seal();
    return pin();
  }

  /**
   * The same for the writing thread, which does not wait for the seal. The pin comes with the next
   * {@link #sealClosedBuffers}, and holds nothing that is added or erased from now on.
   */
  CompletableFuture<Pin> readLater() {
    synchronized (bufferLock) {
      if (!buffer.isEmpty() || !unsealed.isEmpty()) {
        CompletableFuture<Pin> awaited = new CompletableFuture<>();
        closeBuffer(awaited);
        return awaited;
      }
    }
    return CompletableFuture.completedFuture(pin());
  }

  synchronized Pin pin() {
    Pin pin = new Pin();
    pins.add(pin);
    return pin;
  }

  private synchronized void seal() {
    closeBuffer(null);
    sealClosedBuffers();
  }

  private void closeBuffer(@Nullable CompletableFuture<Pin> awaited) {
    synchronized (bufferLock) {
      if (!buffer.isEmpty() || awaited != null) {
        unsealed.add(new ClosedBuffer(buffer, bufferPeriod, awaited));
        buffer = new FixBuffer();
      }
    }
  }

  synchronized void sealClosedBuffers() {
    for (ClosedBuffer closed : closedBuffers()) {
      if (!closed.fixes.isEmpty()) {
        Segment newest = closed.fixes.seal(closed.period);
        amend(new Replacement(newest));
        current = current.plus(newest);
      }
      if (closed.awaited != null) {
        closed.awaited.complete(pin());
      }
      synchronized (bufferLock) {
        unsealed.remove();
      }
      mergePromptly();
    }
  }

  private List<ClosedBuffer> closedBuffers() {
    synchronized (bufferLock) {
      return List.copyOf(unsealed);
    }
  }

  /** Applies an erasure to everything that has been added so far. */
  synchronized void erase(UnaryOperator<Segment> erasure) {
    seal();
    amend(erasure);
    mergePromptly();
  }

  private void amend(UnaryOperator<Segment> amendment) {
    whileUndamaged(() -> current = current.amended(amendment));
    if (merge != null) {
      merge.amendments.add(amendment);
    }
  }

  private void mergePromptly() {
    List<Segment> run = promptMerges.next(current.oldestFirst, this::isBeingMerged);
    if (!run.isEmpty()) {
      whileUndamaged(() -> current = current.merged(run, SegmentMerger.merge(run)));
    }
  }

  private boolean isBeingMerged(Segment segment) {
    return merge != null
        && merge.inputs.stream().anyMatch(it -> it.bytes().id() == segment.bytes().id());
  }

  synchronized void dropBefore(long floor) {
    // A checkpoint that waits for one of these must not lose what a later transaction drops.
    sealClosedBuffers();
    synchronized (bufferLock) {
      buffer = bufferPeriod < floor ? new FixBuffer() : buffer;
    }
    current = current.fromPeriod(floor);
  }

  /** Null if there is nothing to merge. There may be one at a time, and it must be ended. */
  synchronized @Nullable Merge startMerge(MergePolicy policy) {
    List<Segment> run = damage == null ? policy.next(current.oldestFirst, any -> false) : List.of();
    merge = run.isEmpty() ? null : new Merge(run, pin(), new ArrayList<>());
    return merge;
  }

  /** Puts a merge's result in the place of its inputs or, given null, leaves them. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // under the lock
  synchronized void endMerge(Merge ended, @Nullable Segment result) {
    merge = null;
    ended.pin.close();
    if (result != null) {
      whileUndamaged(() -> current = current.merged(ended.inputs, amended(result, ended)));
      rewrites++;
    }
  }

  private static Segment amended(Segment result, Merge ended) {
    Segment segment = result;
    for (UnaryOperator<Segment> amendment : ended.amendments) {
      segment = amendment.apply(segment);
    }
    return segment;
  }

  /** The ids of the segments that are current or pinned. */
  synchronized Set<Long> idsInUse() {
    return Stream.concat(Stream.of(current), pins.stream().map(pin -> pin.segments))
        .flatMap(list -> list.oldestFirst.stream())
        .map(segment -> segment.bytes().id())
        .collect(Collectors.toSet());
  }

  @Nullable DamagedFileException damage() {
    return damage;
  }

  /** From now on nothing here may be answered from or saved. */
  synchronized void reportDamage(DamagedFileException cause) {
    if (damage == null) {
      damage = cause;
      LOG.warn("History has to be restored from its changelog, since {}", cause.getMessage());
    }
  }

  private void whileUndamaged(Runnable change) {
    try {
      if (damage == null) {
        change.run();
      }
    } catch (DamagedFileException e) {
      reportDamage(e);
    }
  }
}
