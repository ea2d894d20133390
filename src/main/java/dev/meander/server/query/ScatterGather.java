package dev.meander.server.query;

import static dev.meander.server.query.InstanceCalls.SHORT_TIMEOUT;

import dev.meander.server.kafka.Deadline;
import dev.meander.server.kafka.Partitioning;
import dev.meander.server.model.UnavailableException;
import dev.meander.server.query.HoldingsQuestion.Holdings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts a question to each partition exactly once: one request per instance, all side by side. A
 * partition that is not where the directory says is followed. That is safe whoever is asked, since
 * an instance answers only for what it can vouch for.
 */
public final class ScatterGather {
  private static final Logger LOG = LoggerFactory.getLogger(ScatterGather.class);
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  /** Of Jetty's 250 threads. The rest must be left for the calls of other instances. */
  private static final int MOST_WAITING = 200;

  private final LocalStores stores;
  private final PartitionDirectory directory;
  private final InstanceCalls calls;
  private final Set<Integer> allPartitions;
  private final Semaphore waitingPlaces = new Semaphore(MOST_WAITING);
  private final Patience forOwners = new Patience(waitingPlaces);
  private final Patience forCopies = new Patience(waitingPlaces);

  /** Answers that together cover the partitions. */
  record Gathered<A>(List<A> answers, boolean stale) {}

  public ScatterGather(
      LocalStores stores,
      LocalAnswers answers,
      PartitionDirectory directory,
      PeerClient peers,
      Partitioning partitioning) {
    this.stores = stores;
    this.directory = directory;
    this.calls = new InstanceCalls(answers, directory, peers);
    this.allPartitions =
        IntStream.range(0, partitioning.count()).boxed().collect(Collectors.toUnmodifiableSet());
  }

  <A> List<A> askAllOwners(Question<A> question) {
    return askOwners(question, allPartitions);
  }

  /** Returns if every partition's owner answers at short notice. */
  public void probeOwners() {
    askOwners(new PulseQuestion(), allPartitions, SHORT_TIMEOUT);
  }

  public <A> List<A> askOwners(Question<A> question, Set<Integer> partitions) {
    return askOwners(question, partitions, TIMEOUT);
  }

  private <A> List<A> askOwners(Question<A> question, Set<Integer> partitions, Duration timeout) {
    Deadline deadline = Deadline.in(timeout);
    Gathering<A> gathering = new Gathering<>(question, partitions);
    boolean complete =
        gathering.ask(false, this::owner, deadline) || followOwners(gathering, deadline);
    if (!complete && gathering.missing.stream().noneMatch(this::isOwnerOutOfReach)) {
      forOwners.repeat(deadline, () -> followOwners(gathering, deadline));
    }
    return gathering.result().answers();
  }

  private boolean followOwners(Gathering<?> gathering, Deadline deadline) {
    return !deadline.hasPassed()
        && gathering.ask(false, holderOf(Holdings::current, this::owner), deadline);
  }

  /**
   * Asks the owners, and then copies for the partitions whose owners did not answer. The last
   * resort is an owner's own state that it cannot vouch for, as when it is taking over.
   */
  <A> Gathered<A> askOwnersOrCopies(Question<A> question) {
    Gathering<A> gathering = new Gathering<>(question, allPartitions);
    if (!gathering.ask(false, this::owner, Deadline.in(SHORT_TIMEOUT))) {
      Deadline deadline = Deadline.in(TIMEOUT);
      if (!gathering.ask(true, this::copyHolder, deadline) && !followCopies(gathering, deadline)) {
        forCopies.repeat(deadline, () -> followCopies(gathering, deadline));
      }
    }
    return gathering.result();
  }

  private boolean followCopies(Gathering<?> gathering, Deadline deadline) {
    return !deadline.hasPassed()
        && gathering.ask(true, holderOf(Holdings::whole, directory::owner), deadline);
  }

  /** Starts to ask every instance, whatever it holds. Each supplier waits for its answer. */
  public <A> Map<HostInfo, Supplier<A>> askInstances(Question<A> question) {
    return calls.askAll(question);
  }

  /** The pulses of the instances that answer. */
  public Collection<PulseQuestion.Pulse> pulses() {
    return calls.answersTo(new PulseQuestion()).values();
  }

  /** The furthest that an instance which answers has read the fences. */
  long latestFenceBarrier() {
    return pulses().stream().mapToLong(PulseQuestion.Pulse::barrierOffset).max().orElse(-1);
  }

  /** Whether another instance answers, and is not about to stop. */
  public boolean hasSuccessor() {
    return calls.holdings().entrySet().stream()
        .anyMatch(it -> !it.getKey().equals(directory.self()) && !it.getValue().leaving());
  }

  /** Waits a moment for the other instances to serve every partition, unless none is left. */
  public void awaitSuccessors() {
    try {
      Deadline.in(Patience.LONGEST).await("successors", () -> !hasSuccessor() || areAllServed());
    } catch (UnavailableException e) {
      LOG.debug("This instance stops before the others have taken over", e);
    }
  }

  private boolean areAllServed() {
    IntFunction<Optional<HostInfo>> owners = holderOf(Holdings::current, any -> Optional.empty());
    return allPartitions.stream().allMatch(partition -> owners.apply(partition).isPresent());
  }

  private Optional<HostInfo> owner(int partition) {
    return stores.isCurrent(partition) ? Optional.of(directory.self()) : directory.owner(partition);
  }

  private boolean isOwnerOutOfReach(int partition) {
    return directory.owner(partition).filter(calls::isOutOfReach).isPresent();
  }

  private Optional<HostInfo> copyHolder(int partition) {
    return stores.hasCopy(partition) ? Optional.of(directory.self()) : directory.standby(partition);
  }

  /** Goes by what the instances say now, and by {@code otherwise} where none claims a partition. */
  private IntFunction<Optional<HostInfo>> holderOf(
      Function<Holdings, Set<Integer>> held, IntFunction<Optional<HostInfo>> otherwise) {
    Map<HostInfo, Holdings> holdings = calls.holdings();
    return partition ->
        holdings.entrySet().stream()
            .filter(it -> held.apply(it.getValue()).contains(partition))
            .map(Map.Entry::getKey)
            .findFirst()
            .or(() -> otherwise.apply(partition));
  }

  /** One question's answers so far, and the partitions that they do not cover yet. */
  private final class Gathering<A> {
    private final Question<A> question;
    private final List<A> answers = new ArrayList<>();
    private final Set<Integer> missing;
    private boolean stale;
    private @Nullable UnavailableException failure;

    Gathering(Question<A> question, Set<Integer> partitions) {
      this.question = question;
      this.missing = new HashSet<>(partitions);
    }

    /** Asks for the missing partitions, and returns whether none is left. */
    boolean ask(boolean copyWillDo, IntFunction<Optional<HostInfo>> holders, Deadline deadline) {
      Map<HostInfo, Set<Integer>> shares = new HashMap<>();
      for (int partition : missing) {
        holders
            .apply(partition)
            .ifPresent(host -> shares.computeIfAbsent(host, any -> new HashSet<>()).add(partition));
      }
      Map<HostInfo, Supplier<A>> started = new HashMap<>();
      shares.forEach(
          (host, share) ->
              started.put(
                  host,
                  calls.ask(host, question, new PartitionRequest(share, copyWillDo), deadline)));
      started.forEach(
          (host, answer) -> {
            try {
              answers.add(answer.get());
              missing.removeAll(shares.getOrDefault(host, Set.of()));
              stale |= copyWillDo;
            } catch (UnavailableException e) {
              failure = e;
            }
          });
      return missing.isEmpty();
    }

    Gathered<A> result() {
      if (!missing.isEmpty()) {
        throw failure != null ? failure : stores.notServed(missing.iterator().next());
      }
      return new Gathered<>(answers, stale);
    }
  }
}
