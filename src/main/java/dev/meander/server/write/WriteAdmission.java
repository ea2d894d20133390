package dev.meander.server.write;

import dev.meander.server.kafka.InputProgress;
import dev.meander.server.kafka.Partitioning;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.RecordRoom;
import dev.meander.server.model.Update;
import dev.meander.server.query.GrowthQuestion;
import dev.meander.server.query.LocalFigures;
import dev.meander.server.query.PulseQuestion;
import dev.meander.server.query.ScatterGather;
import dev.meander.server.stream.HeapFootprint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;

/**
 * Pushes writes back before they are acknowledged: new and growing objects when the heap is short,
 * and all but deletes when a disk is. It goes by the fullest instance, and counts what is still on
 * its way there.
 */
public final class WriteAdmission {
  /** In the updates topic, two changelogs and a local file, which may all share one disk. */
  private static final int COPIES_ON_DISK = 4;

  /** A key, a time and a position. */
  private static final int FIX_BYTES = 64;

  private final ScatterGather scatter;
  private final InputProgress progress;
  private final Partitioning partitioning;
  private final LocalFigures own;
  private final WriteAllowance heap;
  private final WriteAllowance disk;

  /** Goes by this instance's own figures until the first {@link #measure}. */
  public WriteAdmission(
      ScatterGather scatter, InputProgress progress, Partitioning partitioning, LocalFigures own) {
    this.scatter = scatter;
    this.progress = progress;
    this.partitioning = partitioning;
    this.own = own;
    this.heap =
        new WriteAllowance(
            own.freeBytes(),
            "no room for these new or larger objects: the live ones and those on their way are near"
                + " objects.max.memory; delete some, raise the limit and the heap, or add instances");
    this.disk =
        new WriteAllowance(
            own.freeDiskBytes(),
            "no room for these writes: the disk that holds an instance's data.dir is nearly full;"
                + " make room, or lower history.max.disk");
  }

  /** Sends the updates if there is room, and returns the offsets after them. */
  Map<TopicPartition, Long> admit(List<Update> updates, Supplier<Map<TopicPartition, Long>> send) {
    long diskBytes = disk.promise(updates.stream().mapToLong(WriteAdmission::diskBytes).sum());
    long heapBytes = 0;
    Map<TopicPartition, Long> ends = Map.of();
    try {
      long ifAllAreNew = updates.stream().mapToLong(WriteAdmission::heapBytes).sum();
      heapBytes = heap.tryPromise(ifAllAreNew) ? ifAllAreNew : heap.promise(growth(updates));
      ends = send.get();
      return ends;
    } finally {
      disk.sent(diskBytes, ends);
      heap.sent(heapBytes, ends);
    }
  }

  /** Asks only the objects' owners, so that a restore elsewhere holds up no move. */
  private long growth(List<Update> updates) {
    Map<ObjectKey, Long> largest = new HashMap<>();
    updates.stream()
        .filter(Update.Upsert.class::isInstance)
        .forEach(update -> largest.merge(update.key(), heapBytes(update), Math::max));
    List<GrowthQuestion.Write> writes = new ArrayList<>();
    Set<Integer> owners = new HashSet<>();
    largest.forEach(
        (key, bytes) -> {
          writes.add(new GrowthQuestion.Write(key, bytes));
          owners.add(partitioning.of(key.toBytes()));
        });
    return scatter.askOwners(new GrowthQuestion(writes), owners).stream()
        .mapToLong(GrowthQuestion.Growth::bytes)
        .sum();
  }

  /** Weighs every instance that answers. For one thread only. */
  public void measure() {
    heap.noteProgress(progress);
    disk.noteProgress(progress);
    long leastHeap = Long.MAX_VALUE;
    long leastDisk = own.freeDiskBytes();
    for (PulseQuestion.Pulse pulse : scatter.pulses()) {
      leastHeap = Math.min(leastHeap, pulse.freeBytes());
      leastDisk = Math.min(leastDisk, Objects.requireNonNullElse(pulse.freeDiskBytes(), leastDisk));
    }
    heap.measured(leastHeap);
    disk.measured(leastDisk);
  }

  private static long heapBytes(Update update) {
    return update instanceof Update.Upsert upsert
        ? HeapFootprint.of(upsert.key(), upsert.shape(), upsert.properties())
        : 0;
  }

  private static long diskBytes(Update update) {
    return update instanceof Update.Upsert upsert
        ? COPIES_ON_DISK * (FIX_BYTES + (long) RecordRoom.bytesOf(upsert))
        : 0;
  }
}
