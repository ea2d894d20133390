package dev.meander.store.internal.changelog;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.BatchingStateRestoreCallback;
import org.jspecify.annotations.Nullable;

/** Gives a store's contents their changelog, a few dozen keys ahead of the records. */
record Restorer(StoreContents contents) implements BatchingStateRestoreCallback {
  private static final int KEYS_AHEAD = 64;

  @Override
  public void restoreAll(Collection<KeyValue<byte[], byte[]>> given) {
    List<KeyValue<byte[], byte[]>> records = new ArrayList<>(given);
    for (int from = 0; from < records.size(); from += KEYS_AHEAD) {
      var some = records.subList(from, Math.min(records.size(), from + KEYS_AHEAD));
      contents.prefetch(some);
      some.forEach(record -> restore(record.key, record.value));
    }
  }

  @Override
  public void restore(byte[] key, byte @Nullable [] value) {
    contents.restore(key, value);
  }
}
