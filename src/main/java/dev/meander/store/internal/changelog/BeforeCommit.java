package dev.meander.store.internal.changelog;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.KeyValueStore;

/** Runs an action before the next commit, inside its transaction, each time that it is asked to. */
final class BeforeCommit {
  private static final Bytes KEY = Bytes.wrap(new byte[1]);

  private final KeyValueStore<Bytes, byte[]> cache;

  BeforeCommit(String storeName, Runnable action) {
    this.cache = ChangelogSink.beforeCommit(storeName + "-before-commit", action);
  }

  /** Registers with the task, which closes it in its turn. */
  void init(StateStoreContext context) {
    cache.init(context, cache);
  }

  void request() {
    cache.put(KEY, KEY.get());
  }
}
