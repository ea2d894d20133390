package dev.meander.store.internal.segment;

import dev.meander.geo.Box;
import dev.meander.index.Entries;
import dev.meander.index.PackedHilbertRTree;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A packed Hilbert R-tree over a section's pieces, in which every entry also has a span of time and
 * a count. A node is a block of up to 16 {@link Extent}s.
 *
 * <p>The pieces are first cut into slabs of time, each about as long as a piece, and lie in Hilbert
 * order within their slab. So the upper levels divide time and the lower ones space, however the
 * fixes arrived. A piece that outlasts several slabs would stretch its node over them all, so such
 * pieces come last, in longer slabs of their own.
 */
final class PieceTree {
  private static final int FANOUT = 16;
  private static final int MOST_SLABS_CROSSED = 8;

  private PieceTree() {}

  /** Returns the root, or null if there are only marks. */
  static @Nullable Extent write(PieceCatalogue pieces, BlockWriter out) throws IOException {
    int[] order =
        inSlabs(pieces, IntStream.range(0, pieces.size).filter(pieces::holdsFixes).toArray());
    if (order.length == 0) {
      return null;
    }
    List<Extent> level = writeLevel(order.length, i -> extentOf(pieces, order[i]), out);
    while (level.size() > 1) {
      level = writeLevel(level.size(), level::get, out);
    }
    return level.get(0);
  }

  static void forEachChild(SegmentBytes bytes, Extent node, Consumer<Extent> children) {
    for (ByteCursor in = bytes.read(node.offset()); in.hasMore(); ) {
      children.accept(Extent.read(in, node.height() - 1, node.firstTime()));
    }
  }

  private static List<Extent> writeLevel(int count, IntFunction<Extent> below, BlockWriter out)
      throws IOException {
    List<Extent> nodes = new ArrayList<>();
    List<Extent> children = new ArrayList<>(FANOUT);
    ByteSink block = new ByteSink();
    for (int first = 0; first < count; first += FANOUT) {
      children.clear();
      for (int i = first; i < Math.min(count, first + FANOUT); i++) {
        children.add(below.apply(i));
      }
      Extent all = children.stream().reduce(Extent::union).orElseThrow();
      children.forEach(child -> child.write(block, all.firstTime()));
      nodes.add(all.asNode(out.write(block)));
      block.clear();
    }
    return nodes;
  }

  private static Extent extentOf(PieceCatalogue pieces, int piece) {
    return new Extent(
        pieces.offsets[piece],
        0,
        PieceKind.sizeOf(pieces.kindsAndSizes[piece]),
        pieces.firstTimes[piece],
        pieces.lastTimes[piece],
        pieces.currentUntil(piece),
        pieces.bounds[4 * piece],
        pieces.bounds[4 * piece + 1],
        pieces.bounds[4 * piece + 2],
        pieces.bounds[4 * piece + 3]);
  }

  /** Puts these pieces in the order of the leaves. */
  private static int[] inSlabs(PieceCatalogue pieces, int[] all) {
    if (all.length <= FANOUT) {
      return all;
    }
    long[] slabStarts = slabStarts(pieces, all);
    Entries centres = new Entries(all.length);
    int[] slabOf = new int[pieces.size];
    int outlasting = slabStarts.length;
    int[] places = new int[outlasting + 2];
    for (int piece : all) {
      float[] box = pieces.bounds;
      int at = 4 * piece;
      centres.add(piece, (box[at] + box[at + 2]) / 2.0, (box[at + 1] + box[at + 3]) / 2.0);
      int found = Arrays.binarySearch(slabStarts, pieces.firstTimes[piece]);
      int slab = found >= 0 ? found : -found - 2;
      int tooFar = slab + MOST_SLABS_CROSSED;
      boolean fits = tooFar >= slabStarts.length || pieces.lastTimes[piece] < slabStarts[tooFar];
      slabOf[piece] = fits ? slab : outlasting;
      places[slabOf[piece] + 1]++;
    }
    Arrays.parallelPrefix(places, Integer::sum);
    int fitting = places[outlasting];
    // A packed tree of the centres gives them out in Hilbert order.
    PackedHilbertRTree.pack(centres)
        .search(Box.WORLD.envelope(), piece -> all[places[slabOf[piece]]++] = piece);
    int[] rest = inSlabs(pieces, Arrays.copyOfRange(all, fitting, all.length));
    System.arraycopy(rest, 0, all, fitting, rest.length);
    return all;
  }

  /**
   * Pieces of single fixes last no time, so a slab also has a least size, as in STR packing. It
   * need not exceed a piece for each object, since a track's next piece lies close by anyway.
   */
  private static long[] slabStarts(PieceCatalogue pieces, int[] all) {
    long[] starts = Arrays.stream(all).mapToLong(i -> pieces.firstTimes[i]).sorted().toArray();
    long[] spans =
        Arrays.stream(all)
            .mapToLong(i -> pieces.lastTimes[i] - pieces.firstTimes[i])
            .sorted()
            .toArray();
    long usualSpan = Math.max(0, spans[spans.length / 2]);
    int leastSize = Math.min(pieces.ids.size(), 4 * (int) Math.sqrt(all.length));
    LongStream.Builder slabs = LongStream.builder().add(starts[0]);
    for (int first = 0, i = leastSize; i < starts.length; i++) {
      if (i - first >= leastSize
          && Long.compareUnsigned(starts[i] - starts[first], usualSpan) > 0) {
        slabs.add(starts[i]);
        first = i;
      }
    }
    return slabs.build().toArray();
  }
}
