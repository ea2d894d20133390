package dev.meander.store.internal.live;

import dev.meander.index.DynamicIndex;
import dev.meander.store.internal.changelog.FixFormat;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One collection's rows, their tree and their deadlines, kept in step. {@link LivePartition} does
 * the locking.
 */
final class LiveCollection {
  /** Array header and padding, hash slot, handle and tree entry. */
  private static final int BYTES_PER_ROW = 96;

  /** A parsed and prepared geometry against its WKB, roughly. */
  private static final int PARSED_SHAPE_FACTOR = 6;

  private static final int SMALLEST_WORTH_COMPACTING = 1024;

  final RowTable rows = new RowTable();
  final RowTree tree;
  final byte[] keyPrefix;

  /** Kept by {@link UnloggedRows}. */
  final HandleSet unlogged = new HandleSet();

  private final ExpiryQueue deadlines = new ExpiryQueue();
  private final Supplier<? extends DynamicIndex> newIndex;

  /** By handle, for objects that are not points. */
  private @Nullable LazyShape[] shapes = new LazyShape[0];

  private @Nullable IdOrder idOrder;
  private int objectCount;
  private int shapeCount;
  private long memoryBytes;

  LiveCollection(byte[] keyPrefix, Supplier<? extends DynamicIndex> newIndex) {
    this.keyPrefix = keyPrefix;
    this.newIndex = newIndex;
    this.tree = new RowTree(rows, newIndex);
  }

  int objectCount() {
    return objectCount;
  }

  long memoryBytes() {
    return memoryBytes;
  }

  boolean holdsOnlyPoints() {
    return shapeCount == 0;
  }

  /** Readers may call this side by side. */
  synchronized IdOrder idOrder() {
    if (idOrder == null) {
      idOrder = new IdOrder(rows);
    }
    return idOrder;
  }

  /** Null for a point. */
  @Nullable LazyShape shape(int handle) {
    return handle < shapes.length ? shapes[handle] : null;
  }

  /**
   * Replaces the row of a handle or, given {@link RowTable#ABSENT}, adds one. Returns its handle.
   */
  int put(int found, byte[] row) {
    int handle = found;
    if (handle == RowTable.ABSENT) {
      handle = rows.add(row);
      idOrder = idOrder != null && idOrder.noteAdded(row) ? idOrder : null;
    } else {
      release(handle);
      rows.replace(handle, row);
    }
    int fix = ObjectRow.fix(row);
    if (!FixFormat.isGone(row, fix) && !FixFormat.isPoint(row, fix)) {
      if (handle >= shapes.length) {
        shapes = Arrays.copyOf(shapes, Math.max(8, handle + handle / 2));
      }
      shapes[handle] = new LazyShape(row, fix);
    }
    account(handle, 1);
    if (ObjectRow.deadline(row) != LiveFormat.NEVER) {
      deadlines.remindBy(handle, ObjectRow.deadline(row));
    }
    tree.changed(handle);
    return handle;
  }

  void remove(int handle) {
    release(handle);
    rows.remove(handle);
    idOrder = idOrder != null && idOrder.noteRemoved() ? idOrder : null;
    tree.changed(handle);
  }

  private void release(int handle) {
    account(handle, -1);
    if (handle < shapes.length) {
      shapes[handle] = null;
    }
  }

  private void account(int handle, int sign) {
    byte[] row = rows.row(handle);
    boolean isShape = shape(handle) != null;
    objectCount += ObjectRow.isGone(row) ? 0 : sign;
    shapeCount += isShape ? sign : 0;
    long parsed = isShape ? FixFormat.payloadStart(row, ObjectRow.fix(row)) : 0;
    memoryBytes += sign * (BYTES_PER_ROW + row.length + PARSED_SHAPE_FACTOR * parsed);
  }

  /** Hands out a row whose deadline has come, which the caller must then replace or remove. */
  byte @Nullable [] takeDue(long asOf) {
    while (deadlines.anyDue(asOf)) {
      int handle = deadlines.takeEarliest();
      byte[] row = rows.rowOrNull(handle);
      if (row != null && ObjectRow.deadline(row) != LiveFormat.NEVER) {
        if (ObjectRow.deadline(row) <= asOf) {
          return row;
        }
        deadlines.remindBy(handle, ObjectRow.deadline(row));
      }
    }
    return null;
  }

  /** Whether most handles are unused, so that the arrays by handle waste memory. */
  boolean isSparse() {
    return rows.handleLimit() >= SMALLEST_WORTH_COMPACTING && rows.size() < rows.handleLimit() / 4;
  }

  /** The same rows under dense handles. */
  LiveCollection compacted() {
    LiveCollection copy = new LiveCollection(keyPrefix, newIndex);
    for (int handle = 0; handle < rows.handleLimit(); handle++) {
      byte[] row = rows.rowOrNull(handle);
      if (row != null) {
        copy.put(RowTable.ABSENT, row);
      }
    }
    return copy;
  }
}
