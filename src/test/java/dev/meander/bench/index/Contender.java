package dev.meander.bench.index;

/**
 * An index at one setting. Each has its own loops, so that the calls into it can be inlined.
 *
 * <p>Boxes come as minX, minY, maxX and maxY in a flat array, a point as a box without size. A
 * query method returns the sum of the ids it found, each plus one.
 */
interface Contender {

  String name();

  /** Builds a new index in which box i has id i. */
  void load(double[] boxes);

  long search(double[] windows);

  /** One that holds points and finds the nearest. */
  interface Nearest extends Contender {
    int K = 10;

    long nearest(double[] points);
  }

  /** One that can also move them. */
  interface Dynamic extends Nearest {
    /** The numbers in a move: id, old x, old y, new x, new y. */
    int MOVE = 5;

    void move(double[] moves);
  }
}
