package dev.meander.server.format.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.apache.avro.io.BinaryData;
import org.jspecify.annotations.Nullable;

/** Writes Avro's binary primitives into an array, without the locks of a stream. */
final class AvroOutput {
  private static final int LONGEST_NUMBER = 10;

  private byte[] bytes;
  private int size;

  AvroOutput(byte[] prefix) {
    bytes = Arrays.copyOf(prefix, 128);
    size = prefix.length;
  }

  /** Also for which of a union's branches, or of an enum's symbols. */
  void writeLong(long value) {
    makeRoom(LONGEST_NUMBER);
    size += BinaryData.encodeLong(value, bytes, size);
  }

  /** Chooses between null and the other branch of a union. */
  void writeIsSet(boolean isSet) {
    writeLong(isSet ? 1 : 0);
  }

  void writeOptional(@Nullable Double value) {
    writeIsSet(value != null);
    if (value != null) {
      makeRoom(Double.BYTES);
      size += BinaryData.encodeDouble(value, bytes, size);
    }
  }

  void writeBytes(byte[] value) {
    writeLong(value.length);
    makeRoom(value.length);
    System.arraycopy(value, 0, bytes, size, value.length);
    size += value.length;
  }

  void writeString(String value) {
    writeBytes(value.getBytes(UTF_8));
  }

  byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  private void makeRoom(int count) {
    if (count > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * size, size + count));
    }
  }
}
