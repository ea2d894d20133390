package dev.meander.server.kafka;

import java.time.Duration;
import java.util.function.LongSupplier;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Has each stream thread commit its work promptly, unless it is far behind. A commit holds the
 * thread up for several round trips, and logs every object that has moved. Behind a backlog that
 * would delay events more than it hastens them, so commits are then left to Streams' own interval.
 */
public final class CommitPace {
  static final Duration PROMPT = Duration.ofMillis(100);
  static final Duration WHILE_BEHIND = Duration.ofSeconds(1);

  /** In one partition. A thread that has four of those needs half a second for them. */
  static final long FAR_BEHIND_RECORDS = 25_000;

  private final boolean asksForCommits;
  private final LongSupplier nanoClock;
  private final ThreadLocal<Progress> threads = ThreadLocal.withInitial(Progress::new);

  private static final class Progress {
    /** A task with work to commit. Its commit covers the thread's other tasks too. */
    @Nullable ProcessingContext worked;

    boolean hasJustAsked;
    boolean isBehind;
    @Nullable Deadline pause;
  }

  /** It asks for none if the user has chosen an interval. */
  public CommitPace(boolean asksForCommits, LongSupplier nanoClock) {
    this.asksForCommits = asksForCommits;
    this.nanoClock = nanoClock;
  }

  public void noteWork(ProcessingContext task) {
    threads.get().worked = task;
  }

  /** How many records follow those that the thread has just been given. */
  void noteLag(long records) {
    threads.get().isBehind = records >= FAR_BEHIND_RECORDS;
  }

  /** Asks for a commit if one is due, and returns how long the thread may wait for records. */
  Duration beforePoll(Duration timeout) {
    Progress thread = threads.get();
    long now = nanoClock.getAsLong();
    if (thread.hasJustAsked) {
      // From the commit's end, so that slow commits still leave time for work.
      thread.hasJustAsked = false;
      thread.pause = new Deadline(now + PROMPT.toNanos());
    }
    if (!asksForCommits || thread.worked == null || thread.isBehind) {
      return timeout;
    }
    long left = thread.pause == null ? 0 : thread.pause.nanoTime() - now;
    if (left > 0) {
      // A poll goes by whole milliseconds, and would spin through the last.
      return Duration.ofMillis(Math.min(timeout.toMillis(), Duration.ofNanos(left).toMillis() + 1));
    }
    thread.worked.commit();
    thread.worked = null;
    thread.hasJustAsked = true;
    return Duration.ZERO;
  }

  /** The same processor, whose records count as work. */
  public <K, V> Processor<K, V, K, V> around(Processor<K, V, K, V> processor) {
    return new Watched<>(processor);
  }

  @SuppressWarnings("NullAway.Init") // Streams calls init first
  private final class Watched<K, V> implements Processor<K, V, K, V> {
    private final Processor<K, V, K, V> processor;
    private ProcessingContext task;

    Watched(Processor<K, V, K, V> processor) {
      this.processor = processor;
    }

    @Override
    public void init(ProcessorContext<K, V> context) {
      task = context;
      processor.init(context);
    }

    @Override
    public void process(Record<K, V> record) {
      noteWork(task);
      processor.process(record);
    }

    @Override
    public void close() {
      // A task that has become a standby refuses to be asked.
      threads.get().worked = null;
      processor.close();
    }
  }
}
