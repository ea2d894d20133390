package dev.meander.server.write;

import dev.meander.server.kafka.CommitPace;
import dev.meander.server.kafka.Deadline;
import dev.meander.server.kafka.InputProgress;
import dev.meander.server.query.PulseQuestion;
import dev.meander.server.query.PulseQuestion.Pulse;
import dev.meander.server.query.ScatterGather;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;

/** Waits until queries to any instance see what Kafka has acknowledged. */
public final class StreamWaiter {
  private final InputProgress progress;
  private final CommitPace pace;
  private final UpdatesProducer producer;
  private final ScatterGather scatter;

  public StreamWaiter(
      InputProgress progress, CommitPace pace, UpdatesProducer producer, ScatterGather scatter) {
    this.progress = progress;
    this.pace = pace;
    this.producer = producer;
    this.scatter = scatter;
  }

  /**
   * Waits for what it is given to send. This instance's threads know of the wait by the time that
   * the records reach them.
   */
  void sendAndAwait(Supplier<Map<TopicPartition, Long>> send, Duration timeout) {
    pace.hastenDuring(() -> progress.await(send.get(), Deadline.in(timeout)));
  }

  /**
   * A record from a user's topic, or on the wrong partition, has then only been passed on to its
   * owner.
   */
  void awaitInputRead(Deadline deadline) {
    progress.await(furthest(progress.ends(), scatter.pulses(), producer::partition), deadline);
  }

  /** Also waits for the records that were passed on. */
  void awaitInputApplied(Deadline deadline) {
    awaitInputRead(deadline);
    progress.await(progress.ends(), deadline);
  }

  /** Kafka's ends, unless an instance knows of writes past them. */
  static Map<TopicPartition, Long> furthest(
      Map<TopicPartition, Long> byKafka,
      Collection<Pulse> pulses,
      IntFunction<TopicPartition> updates) {
    Map<TopicPartition, Long> ends = new HashMap<>(byKafka);
    for (Pulse pulse : pulses) {
      if (pulse.acknowledged() != null) {
        pulse.acknowledged().forEach((it, end) -> ends.merge(updates.apply(it), end, Math::max));
      }
    }
    return ends;
  }

  void awaitFences(Deadline deadline) {
    long barrier = producer.sendFenceBarrier(deadline);
    deadline.await(
        "every instance to read the fences",
        () ->
            scatter.askInstances(new PulseQuestion()).values().stream()
                .allMatch(pulse -> pulse.get().barrierOffset() >= barrier));
  }
}
