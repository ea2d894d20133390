package dev.meander.server.http;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.jetty.util.thread.TryExecutor;

/**
 * Lets the thread that has found a request answer it and go on to the next.
 *
 * <p>Before each request, Jetty asks for another thread to take over watching the connections, in
 * case the request is slow. Waking one costs about as much as a small query. Here the relief waits
 * a moment first, and serves for all requests in that time; Jetty sends it away again if the first
 * thread is back at its post. A slow request thus holds up others for that moment at most.
 *
 * <p>Requests that wait, for Kafka or for another instance, would each lose the moment. Once one is
 * seen, Jetty has its own way for a while.
 */
final class LateHandOver implements TryExecutor {
  private static final long DELAY_NANOS = Duration.ofMillis(1).toNanos();
  private static final long PROMPT_NANOS = Duration.ofMillis(100).toNanos();

  private final TryExecutor pool;
  private final Set<Runnable> delayed = ConcurrentHashMap.newKeySet();
  private volatile long promptUntil = System.nanoTime();

  LateHandOver(Executor pool) {
    this.pool = TryExecutor.asTryExecutor(pool);
  }

  @Override
  public void execute(Runnable task) {
    pool.execute(task);
  }

  @Override
  public boolean tryExecute(Runnable watch) {
    if (promptUntil - System.nanoTime() > 0) {
      return pool.tryExecute(watch);
    }
    if (!delayed.add(watch)) {
      return true;
    }
    Thread first = Thread.currentThread();
    // Only a thread that is free now will do: in a queue, the connections would go unwatched.
    boolean started = pool.tryExecute(() -> relieve(first, watch));
    if (!started) {
      delayed.remove(watch);
    }
    return started;
  }

  private void relieve(Thread first, Runnable watch) {
    LockSupport.parkNanos(DELAY_NANOS);
    if (first.getState() != Thread.State.RUNNABLE) {
      promptUntil = System.nanoTime() + PROMPT_NANOS;
    }
    delayed.remove(watch);
    watch.run();
  }
}
