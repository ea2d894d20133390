package dev.meander.server.kafka;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * Has each stream thread commit its work promptly, unless it is far behind. A commit holds the
 * thread up for several round trips, and logs every object that has moved. Behind a backlog that
 * would delay events more than it hastens them, so commits are then left to Streams' own interval.
 * While a request waits for a commit, they come sooner still.
 */
public final class CommitPace {
  static final Duration PROMPT = Duration.ofMillis(100);
  static final Duration WHILE_AWAITED = Duration.ofMillis(10);
  static final Duration WHILE_BEHIND = Duration.ofSeconds(1);

  /** In one partition. A thread that has four of those needs half a second for them. */
  static final long FAR_BEHIND_RECORDS = 25_000;

  private final boolean asksForCommits;
  private final LongSupplier nanoClock;
  private final AtomicInteger waiting = new AtomicInteger();
  private final ThreadLocal<Progress> threads = ThreadLocal.withInitial(Progress::new);

  private final class Progress {
    /** A task with work to commit. Its commit covers the thread's other tasks too. */
    @Nullable ProcessingContext worked;

    boolean hasJustAsked;
    boolean isBehind;
    long lastCommitEnd = nanoClock.getAsLong() - PROMPT.toNanos();
  }

  /** It asks for none if the user has chosen an interval. */
  public CommitPace(boolean asksForCommits, LongSupplier nanoClock) {
    this.asksForCommits = asksForCommits;
    this.nanoClock = nanoClock;
  }

  public void noteWork(ProcessingContext task) {
    threads.get().worked = task;
  }

  /** Called as a task closes: one that has become a standby refuses to be asked. */
  public void forgetWork() {
    threads.get().worked = null;
  }

  /** Runs work that sends records and then waits until they are committed. */
  public void hastenDuring(Runnable work) {
    waiting.incrementAndGet();
    try {
      work.run();
    } finally {
      waiting.decrementAndGet();
    }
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
      thread.lastCommitEnd = now;
    }
    if (!asksForCommits || thread.worked == null || thread.isBehind) {
      return timeout;
    }
    Duration pause = waiting.get() > 0 ? WHILE_AWAITED : PROMPT;
    long left = thread.lastCommitEnd + pause.toNanos() - now;
    if (left > 0) {
      // A poll goes by whole milliseconds, and would spin through the last.
      return Duration.ofMillis(Math.min(timeout.toMillis(), Duration.ofNanos(left).toMillis() + 1));
    }
    thread.worked.commit();
    thread.worked = null;
    thread.hasJustAsked = true;
    return Duration.ZERO;
  }
}
