package dev.meander.store.internal.changelog;

import dev.meander.store.SummaryQuery;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.errors.TaskCorruptedException;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.query.FailureReason;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The side of a spatial store that faces Kafka Streams: life cycle, changelog, local files and
 * IQv2.
 *
 * <p>It holds a key-value store and must not be one, or processors would get it inside a decorator
 * that hides its spatial methods.
 *
 * <p>Before Streams 4.4 a store cannot tell which of its writes are committed, so it saves no
 * checkpoints. Its files then only relieve the heap, and every opening restores it from nothing.
 */
public abstract class LoggedStore<V> implements StateStore {
  protected final InstantSource clock;
  public final StoreContents contents;
  private final KeyValueStore<Bytes, byte[]> changelog;
  private final Serializer<V> serializer;
  private final Deserializer<V> deserializer;
  private final StoreOptions<V> options;

  /** Null in a store that sends each write at once. */
  private final @Nullable BeforeCommit beforeCommit;

  private volatile InputPosition position = new InputPosition();
  private volatile @Nullable StateStoreContext context;
  private @Nullable Checkpoints checkpoints;

  /** The folder of a store that has files but no checkpoints. */
  private @Nullable StoreFolder scratch;

  private volatile String topic = "";
  private volatile int partition;

  /** Counts closings, so that a query can tell that the contents were cleared under it. */
  private volatile int generation;

  protected LoggedStore(StoreOptions<V> options, StoreContents contents) {
    this.clock = options.clock();
    this.contents = contents;
    this.options = options;
    this.changelog = ChangelogSink.logging(options, contents);
    this.beforeCommit =
        hasFiles() && options.logged()
            ? new BeforeCommit(options.name(), this::sendHeldBackWrites)
            : null;
    this.serializer = options.valueSerde().serializer();
    this.deserializer = options.valueSerde().deserializer();
  }

  /** The answer to a query, or null if this store does not know its kind. */
  protected abstract @Nullable Object answer(Query<?> query);

  /** Every write starts with this. */
  protected final void startWrite() {
    noteProcessing();
    openContext().recordMetadata().ifPresent(position::advanceTo);
  }

  /** The store's processor is at work, so the last commit has succeeded. */
  protected final void noteProcessing() {
    if (checkpoints != null) {
      checkpoints.confirm();
    }
  }

  private StateStoreContext openContext() {
    return Objects.requireNonNull(context, "the store is not open");
  }

  protected final void log(byte[] key, byte @Nullable [] value) {
    changelog.put(Bytes.wrap(key), value);
    if (checkpoints != null) {
      checkpoints.noteOwnWrite();
    }
  }

  /** Whether the contents hold writes that have yet to be sent to the changelog. */
  protected abstract boolean holdsBackWrites();

  protected abstract void sendHeldBackWrites();

  /** Has the writes that are held back sent before the next commit at the latest. */
  protected final void sendBeforeCommit() {
    if (beforeCommit == null) {
      sendHeldBackWrites();
    } else {
      beforeCommit.request();
    }
  }

  protected final byte[] serialize(V value) {
    byte[] bytes = serializer.serialize(topic, Objects.requireNonNull(value, "value"));
    return Objects.requireNonNull(bytes, "the value serde returned null");
  }

  protected final V deserialize(byte[] payload) {
    return deserializer.deserialize(topic, payload);
  }

  @Override
  public final <R> QueryResult<R> query(Query<R> query, PositionBound bound, QueryConfig config) {
    long start = config.isCollectExecutionInfo() ? System.nanoTime() : 0;
    Position reached = position.get().copy();
    QueryResult<R> result;
    if (StreamsVersion.asksForCommitted(config)) {
      result = failure("cannot serve READ_COMMITTED: it sees writes before they are committed");
    } else if (!hasReached(reached, bound)) {
      result = QueryResult.notUpToBound(reached, bound, partition);
    } else {
      result = answerWhileOpen(query);
    }
    result.setPosition(reached);
    if (config.isCollectExecutionInfo()) {
      result.addExecutionInfo("Handled in " + name() + " in " + (System.nanoTime() - start) + "ns");
    }
    return result;
  }

  private <R> QueryResult<R> answerWhileOpen(Query<R> query) {
    int before = generation;
    if (!isOpen()) {
      return failure("is closed");
    }
    R answer;
    try {
      answer = typedAnswer(query);
    } catch (DamagedFileException e) {
      return failure("has to be restored: " + e.getMessage());
    } catch (RuntimeException e) {
      // The contents may have been cleared under it.
      if (isOpenSince(before)) {
        throw e;
      }
      answer = null;
    }
    if (!isOpenSince(before)) {
      return failure("is closed");
    }
    return answer == null
        ? QueryResult.forUnknownQueryType(query, this)
        : QueryResult.forResult(answer);
  }

  @SuppressWarnings("unchecked") // each kind of query is answered with its own result type
  private <R> @Nullable R typedAnswer(Query<R> query) {
    return (R) (query instanceof SummaryQuery ? contents.summary() : answer(query));
  }

  /** Tells whether the store has been open without a break from now on. */
  protected final BooleanSupplier staysOpen() {
    int now = generation;
    return () -> isOpenSince(now);
  }

  private boolean isOpenSince(int generationBefore) {
    return isOpen() && generation == generationBefore;
  }

  private <R> QueryResult<R> failure(String why) {
    return QueryResult.forFailure(FailureReason.STORE_EXCEPTION, "store " + name() + " " + why);
  }

  private boolean hasReached(Position reached, PositionBound bound) {
    for (String input : bound.position().getTopics()) {
      Long wanted = bound.position().getPartitionPositions(input).get(partition);
      if (wanted != null
          && reached.getPartitionPositions(input).getOrDefault(partition, -1L) < wanted) {
        return false;
      }
    }
    return true;
  }

  @Override
  public final void init(StateStoreContext context, StateStore root) {
    topic = context.applicationId() + "-" + name() + "-changelog";
    partition = context.taskId().partition();
    Duration life = options.checkpointLife();
    if (life != null) {
      StoreFolder folder = new StoreFolder(context.stateDir().toPath().resolve(name()));
      if (StreamsVersion.HAS_TRANSACTIONAL_STORES) {
        checkpoints = new Checkpoints(contents, folder, clock, life, StoreThreads.CHECKPOINTS);
      } else {
        scratch = folder;
        emptyScratch();
        contents.keepFilesIn(folder);
      }
    }
    this.context = context;
    changelog.init(context, root);
    if (beforeCommit != null) {
      beforeCommit.init(context);
    }
  }

  private void emptyScratch() {
    if (scratch != null) {
      try {
        scratch.deleteAll();
      } catch (IOException e) {
        throw scratch.unusable(e);
      }
    }
  }

  /** Does the work that follows a commit, in a store that is seldom told of one. */
  protected final void tidyScratch() {
    if (scratch != null) {
      contents.tidy();
    }
  }

  /** What Streams calls in place of {@link #commit} before 4.3. */
  @Override
  @SuppressWarnings("deprecation")
  public final void flush() {
    tidyScratch();
    requireUndamaged();
  }

  /** Has Streams restore the task. In mid-transaction that would commit half of the task's work. */
  private void requireUndamaged() {
    if (contents.damage() != null) {
      throw new TaskCorruptedException(Set.of(openContext().taskId()));
    }
  }

  /** Streams calls this after it has tried to commit a transaction, and while restoring. */
  @Override
  public final void commit(Map<TopicPartition, Long> changelogOffsets) {
    changelog.commit(changelogOffsets);
    if (checkpoints == null) {
      flush();
      return;
    }
    contents.tidy();
    // A store that has a changelog is given no offset only when its task is corrupted.
    if (changelogOffsets.isEmpty()) {
      checkpoints.discard();
      return;
    }
    requireUndamaged();
    long offset = changelogOffsets.values().iterator().next();
    if (offset >= 0 && !holdsBackWrites()) {
      checkpoints.commit(offset);
    }
  }

  @Override
  public final @Nullable Long committedOffset(TopicPartition changelogPartition) {
    return checkpoints == null ? null : checkpoints.committedOffset();
  }

  @Override
  @SuppressWarnings("deprecation") // Streams 4.4 still asks, and would else keep the offsets itself
  public final boolean managesOffsets() {
    return hasFiles();
  }

  /** Streams reopens a closed store after a failed transaction, and restores it again. */
  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate") // only the task's thread closes
  public void close() {
    context = null;
    changelog.close();
    generation++;
    try {
      if (checkpoints != null) {
        checkpoints.close();
      }
    } finally {
      checkpoints = null;
      contents.clear();
      position = new InputPosition();
    }
    emptyScratch();
  }

  @Override
  public final String name() {
    return changelog.name();
  }

  /**
   * Streams asks a new store, to know whether to lock and clean {@code state.dir}. It asks an open
   * one, to know whether to skip what the store has read before. So before 4.4 the answer changes.
   */
  @Override
  public final boolean persistent() {
    return hasFiles() && (StreamsVersion.HAS_TRANSACTIONAL_STORES || context == null);
  }

  private boolean hasFiles() {
    return options.checkpointLife() != null;
  }

  @Override
  public final boolean isOpen() {
    return changelog.isOpen();
  }

  @Override
  public final Position getPosition() {
    return position.get();
  }
}
