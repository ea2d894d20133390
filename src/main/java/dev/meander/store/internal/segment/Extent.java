package dev.meander.store.internal.segment;

/**
 * What an index says of a piece, or of all pieces under a node of the tree, before it is read.
 *
 * @param offset of the piece's or the node's block
 * @param height 0 for a piece
 * @param fixes how many, dead ones included; 0 for a piece of marks
 * @param currentUntil after this time, every object here has a later row in the same section
 */
public record Extent(
    int offset,
    int height,
    int fixes,
    long firstTime,
    long lastTime,
    long currentUntil,
    float minX,
    float minY,
    float maxX,
    float maxY) {

  public boolean isPiece() {
    return height == 0;
  }

  public boolean overlaps(long from, long to) {
    return firstTime <= to && from <= lastTime;
  }

  /** The times of two fixes are the first and the last, however far apart they lie. */
  public boolean mayHoldFixesBetween(long from, long to) {
    return fixes > 0 && overlaps(from, to) && (fixes > 2 || from <= firstTime || lastTime <= to);
  }

  Extent union(Extent other) {
    return new Extent(
        offset,
        height,
        fixes + other.fixes,
        Math.min(firstTime, other.firstTime),
        Math.max(lastTime, other.lastTime),
        Math.max(currentUntil, other.currentUntil),
        Math.min(minX, other.minX),
        Math.min(minY, other.minY),
        Math.max(maxX, other.maxX),
        Math.max(maxY, other.maxY));
  }

  Extent asNode(int nodeOffset) {
    return new Extent(
        nodeOffset, height + 1, fixes, firstTime, lastTime, currentUntil, minX, minY, maxX, maxY);
  }

  /** The first time is stored as a step from another. Differences wrap around. */
  void write(ByteSink out, long baseTime) {
    out.putInt(offset)
        .putUnsigned(fixes)
        .putSigned(firstTime - baseTime)
        .putUnsigned(lastTime - firstTime);
    boolean staysCurrent = currentUntil == Long.MAX_VALUE;
    out.putUnsigned(staysCurrent ? 0 : currentUntil - lastTime + 1);
    out.putInt(Float.floatToRawIntBits(minX)).putInt(Float.floatToRawIntBits(minY));
    out.putInt(Float.floatToRawIntBits(maxX)).putInt(Float.floatToRawIntBits(maxY));
  }

  static Extent read(ByteCursor in, int height, long baseTime) {
    int offset = in.getInt();
    int fixes = in.getCount();
    long first = baseTime + in.getSigned();
    long last = first + in.getUnsigned();
    long gap = in.getUnsigned();
    return new Extent(
        offset,
        height,
        fixes,
        first,
        last,
        gap == 0 ? Long.MAX_VALUE : last + gap - 1,
        Float.intBitsToFloat(in.getInt()),
        Float.intBitsToFloat(in.getInt()),
        Float.intBitsToFloat(in.getInt()),
        Float.intBitsToFloat(in.getInt()));
  }
}
