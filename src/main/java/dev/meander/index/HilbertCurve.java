package dev.meander.index;

/**
 * The Hilbert curve through a grid of 2³¹ by 2³¹ cells laid over an extent. A position outside the
 * extent counts as the nearest one on its edge.
 *
 * <p>The curve is a machine with four states, the ways a square can be turned, that reads one bit
 * of x and of y and writes two bits of the key. A table of 2 KB takes four such steps at once, so a
 * key costs eight look-ups and no branch.
 */
final class HilbertCurve {

  /** Keys run from 0 to this, so the difference of two never overflows. */
  static final long MAX_KEY = (1L << 62) - 1;

  private static final int SWAP = 0x100;
  private static final int FLIP = 0x200;

  /** From state | x nibble | y nibble to next state | key byte. */
  private static final char[] STEPS = new char[1024];

  static {
    for (int input = 0; input < STEPS.length; input++) {
      STEPS[input] = fourSteps(input & (SWAP | FLIP), input >> 4 & 15, input & 15);
    }
  }

  private final double originX;
  private final double originY;
  private final double cellsPerX;
  private final double cellsPerY;

  HilbertCurve(Rect extent) {
    originX = extent.minX();
    originY = extent.minY();
    cellsPerX = 0x1p31 / (extent.maxX() - originX);
    cellsPerY = 0x1p31 / (extent.maxY() - originY);
  }

  /** The Hilbert value of a rectangle's centre. */
  long key(double minX, double minY, double maxX, double maxY) {
    return encode(cell(Boxes.middle(minX, maxX), Boxes.middle(minY, maxY)));
  }

  /** Puts the Hilbert values of a run of {@link Boxes} into {@code keys}. */
  void keys(double[] boxes, int stride, int length, long[] keys) {
    // Two loops: the first is short enough for its cache misses to overlap.
    for (int i = 0; i < length; i++) {
      int at = i * stride;
      int upper = at + stride - 2;
      keys[i] =
          cell(
              Boxes.middle(boxes[at], boxes[upper]), Boxes.middle(boxes[at + 1], boxes[upper + 1]));
    }
    for (int i = 0; i < length; i++) {
      keys[i] = encode(keys[i]);
    }
  }

  /** How far along the curve a cell lies, given as {@code column << 32 | row}. */
  static long encode(long cell) {
    // Shuffles the halves like cards, so that each byte holds four bits of the column and the row.
    long nibbles = swap(cell, 0x00000000FFFF0000L, 16);
    nibbles = swap(nibbles, 0x0000FF000000FF00L, 8);
    nibbles = swap(nibbles, 0x00F000F000F000F0L, 4);
    long key = 0;
    int step = 0;
    for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      step = STEPS[(step & (SWAP | FLIP)) + ((int) (nibbles >>> shift) & 0xFF)];
      key = key << 8 | (step & 0xFF);
    }
    return key;
  }

  private long cell(double x, double y) {
    return (long) clamp((x - originX) * cellsPerX) << 32 | clamp((y - originY) * cellsPerY);
  }

  /** The cast saturates, and turns the NaN of an extent without width into 0. */
  private static int clamp(double position) {
    return Math.max(0, (int) position);
  }

  /** Exchanges the bits under a mask with those a distance above them. */
  private static long swap(long bits, long mask, int distance) {
    long differing = (bits ^ bits >>> distance) & mask;
    return bits ^ differing ^ differing << distance;
  }

  private static char fourSteps(int state, int column, int row) {
    int digits = 0;
    for (int bit = 3; bit >= 0; bit--) {
      int flip = (state & FLIP) == 0 ? 0 : 1;
      int right = (((state & SWAP) == 0 ? column : row) >> bit & 1) ^ flip;
      int up = (((state & SWAP) == 0 ? row : column) >> bit & 1) ^ flip;
      // The quadrants go up, right, down; the curve is mirrored in the two lower ones.
      digits = digits << 2 | right << 1 | (right ^ up);
      if (up == 0) {
        state ^= right == 0 ? SWAP : SWAP | FLIP;
      }
    }
    return (char) (state | digits);
  }
}
