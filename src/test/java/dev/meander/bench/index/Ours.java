package dev.meander.bench.index;

import dev.meander.geo.Box;
import dev.meander.index.DynamicIndex;
import dev.meander.index.Entries;
import dev.meander.index.H2RTree;
import dev.meander.index.HilbertRTree;
import dev.meander.index.PackedHilbertRTree;
import dev.meander.index.Rect;
import dev.meander.index.SpatialIndex;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** Meander's trees as contenders: over the whole world and at the settings that the stores use. */
final class Ours {

  private static final Rect WORLD = Box.WORLD.envelope();

  private Ours() {}

  static Contender oneByOne() {
    return new Points(() -> HilbertRTree.builder(WORLD).build());
  }

  static Contender h2r() {
    return new Points(() -> H2RTree.builder(WORLD, 64, 32).build());
  }

  static Contender inBatches() {
    return new Points(() -> HilbertRTree.builder(WORLD).build()) {
      private static final int BATCH = 1000;

      @Override
      public void load(double[] boxes) {
        tree = emptyTree.get();
        tree.putAll(entries(boxes));
      }

      @Override
      public void move(double[] moves) {
        for (int at = 0; at < moves.length; ) {
          Entries batch = new Entries(BATCH);
          for (; at < moves.length && batch.size() < BATCH; at += MOVE) {
            batch.add((int) moves[at], moves[at + 3], moves[at + 4]);
          }
          tree.putAll(batch);
        }
      }
    };
  }

  static Contender packed() {
    return new Base<PackedHilbertRTree>() {
      @Override
      public void load(double[] boxes) {
        tree = PackedHilbertRTree.pack(entries(boxes));
      }
    };
  }

  static Contender fences() {
    return new Base<HilbertRTree>() {
      @Override
      public void load(double[] boxes) {
        tree = HilbertRTree.builder(WORLD).leafCapacity(12).branchCapacity(12).build();
        for (int at = 0; at < boxes.length; at += 4) {
          tree.put(at / 4, rect(boxes, at));
        }
      }

      @Override
      public long search(double[] points) {
        sum = 0;
        for (int at = 0; at < points.length; at += 4) {
          tree.stab(points[at], points[at + 1], this);
        }
        return sum;
      }
    };
  }

  static Rect rect(double[] boxes, int at) {
    return new Rect(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
  }

  static Entries entries(double[] points) {
    Entries entries = new Entries(points.length / 4);
    for (int at = 0; at < points.length; at += 4) {
      entries.add(at / 4, points[at], points[at + 1]);
    }
    return entries;
  }

  private abstract static class Base<T extends SpatialIndex> implements Contender, IntConsumer {

    T tree;
    long sum;

    @Override
    public String name() {
      return "Meander";
    }

    @Override
    public void accept(int handle) {
      sum += handle + 1;
    }

    @Override
    public long search(double[] windows) {
      sum = 0;
      for (int at = 0; at < windows.length; at += 4) {
        tree.search(rect(windows, at), this);
      }
      return sum;
    }
  }

  private static class Points extends Base<DynamicIndex> implements Contender.Dynamic {

    final Supplier<DynamicIndex> emptyTree;

    Points(Supplier<DynamicIndex> emptyTree) {
      this.emptyTree = emptyTree;
    }

    @Override
    public void load(double[] boxes) {
      tree = emptyTree.get();
      for (int at = 0; at < boxes.length; at += 4) {
        tree.put(at / 4, boxes[at], boxes[at + 1]);
      }
    }

    @Override
    public void move(double[] moves) {
      for (int at = 0; at < moves.length; at += MOVE) {
        tree.put((int) moves[at], moves[at + 3], moves[at + 4]);
      }
    }

    @Override
    public long nearest(double[] points) {
      sum = 0;
      for (int at = 0; at < points.length; at += 4) {
        tree.nearest(points[at], points[at + 1], K, this);
      }
      return sum;
    }
  }
}
