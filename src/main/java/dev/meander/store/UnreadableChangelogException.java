package dev.meander.store;

import org.apache.kafka.streams.errors.StreamsException;

/** A changelog record that this version cannot read. Restoring stops rather than skip it. */
public final class UnreadableChangelogException extends StreamsException {
  private static final long serialVersionUID = 1L;

  UnreadableChangelogException(String message) {
    super(message);
  }

  static UnreadableChangelogException damaged(String what) {
    return new UnreadableChangelogException(
        "a changelog record is damaged ("
            + what
            + "); delete the changelog, and rebuild the store by replaying its input");
  }

  static void requireFormat(byte[] value, byte known) {
    if (value.length == 0) {
      throw damaged("it is empty");
    }
    if (value[0] != known) {
      throw new UnreadableChangelogException(
          "a changelog record has format version %d, but this version of Meander reads only %d;"
                  .formatted(value[0] & 0xff, known)
              + " run the version that wrote it, or a later one");
    }
  }
}
