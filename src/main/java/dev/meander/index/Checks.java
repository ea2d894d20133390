package dev.meander.index;

/** Refuses the arguments that no tree can work with. */
final class Checks {
  private Checks() {}

  static void range(String name, int value, int min, int max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          name + " must be from " + min + " to " + max + ", but is " + value);
    }
  }

  static Rect extent(Rect extent) {
    if (!Double.isFinite(extent.maxX() - extent.minX() + (extent.maxY() - extent.minY()))) {
      throw new IllegalArgumentException("extent must be finite, but is " + extent);
    }
    return extent;
  }

  static void entry(int handle, double minX, double minY, double maxX, double maxY) {
    range("handle", handle, 0, HandleTable.MAX_HANDLE);
    // A finite number times 0 is 0; infinity or NaN times 0 is NaN.
    if (minX * 0 + minY * 0 + maxX * 0 + maxY * 0 != 0) {
      throw new IllegalArgumentException(
          "coordinates must be finite, but handle %d spans (%s, %s) to (%s, %s)"
              .formatted(handle, minX, minY, maxX, maxY));
    }
  }

  static void position(double x, double y) {
    if (!Double.isFinite(x) || !Double.isFinite(y)) {
      throw new IllegalArgumentException("x and y must be finite, but are " + x + " and " + y);
    }
  }
}
