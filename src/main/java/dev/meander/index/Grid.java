package dev.meander.index;

/** Equal cells over an extent, numbered row by row. The outer ones take in what lies beyond. */
record Grid(Rect extent, int columns, int rows) {

  private static final int MAX_SIDE = 1024;

  Grid {
    Checks.extent(extent);
    Checks.range("columns", columns, 1, MAX_SIDE);
    Checks.range("rows", rows, 1, MAX_SIDE);
  }

  int cells() {
    return columns * rows;
  }

  /** The cell of a rectangle's centre. */
  int cellOf(Rect box) {
    int column = step(Boxes.middle(box.minX(), box.maxX()), extent.minX(), extent.maxX(), columns);
    int row = step(Boxes.middle(box.minY(), box.maxY()), extent.minY(), extent.maxY(), rows);
    return row * columns + column;
  }

  Rect bounds(int cell) {
    double width = (extent.maxX() - extent.minX()) / columns;
    double height = (extent.maxY() - extent.minY()) / rows;
    double x = extent.minX() + cell % columns * width;
    int row = cell / columns;
    double y = extent.minY() + row * height;
    return new Rect(x, y, x + width, y + height);
  }

  /** The cells in the Hilbert order of their centres. */
  int[] inHilbertOrder() {
    HilbertCurve curve = new HilbertCurve(extent);
    long[] keys = new long[cells()];
    int[] order = new int[cells()];
    for (int cell = 0; cell < order.length; cell++) {
      Rect bounds = bounds(cell);
      keys[cell] = curve.key(bounds.minX(), bounds.minY(), bounds.maxX(), bounds.maxY());
      order[cell] = cell;
    }
    Keys.sort(keys, order, keys.length);
    return order;
  }

  private static int step(double position, double min, double max, int steps) {
    return Math.max(0, Math.min(steps - 1, (int) ((position - min) / (max - min) * steps)));
  }
}
