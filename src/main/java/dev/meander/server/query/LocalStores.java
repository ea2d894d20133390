package dev.meander.server.query;

import static org.apache.kafka.streams.query.StateQueryRequest.inStore;

import dev.meander.server.kafka.Lease;
import dev.meander.server.kafka.Partitioning;
import dev.meander.server.kafka.StandbyCopies;
import dev.meander.server.kafka.StoreNames;
import dev.meander.server.model.UnavailableException;
import dev.meander.server.stream.ObjectState;
import dev.meander.server.stream.RunningTasks;
import dev.meander.server.stream.TaskRun;
import dev.meander.store.SpatialPartition;
import dev.meander.store.SpatialQuery;
import dev.meander.store.SpatialResult;
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.StateQueryRequest;
import org.jspecify.annotations.Nullable;

/** What this instance holds, reached through IQv2 as any application would reach it. */
public final class LocalStores {
  private static final String NO_LEASE =
      "this instance is out of touch with Kafka or joining its group, so its state may be behind";

  private final KafkaStreams streams;
  private final Lease lease;
  private final RunningTasks running;
  private final StandbyCopies copies;
  private final Map<Integer, Borrowed> borrowed = new ConcurrentHashMap<>();

  private record Borrowed(Object token, SpatialPartition<ObjectState> partition) {}

  public LocalStores(
      KafkaStreams streams, Lease lease, RunningTasks running, StandbyCopies copies) {
    this.streams = streams;
    this.lease = lease;
    this.running = running;
    this.copies = copies;
  }

  boolean holdsLease() {
    return lease.isHeld();
  }

  boolean isRunning(int partition) {
    return running.run(partition) != null;
  }

  boolean isCurrent(int partition) {
    return isRunning(partition) && holdsLease();
  }

  /** The present run of a partition that this instance owns. */
  TaskRun run(int partition) {
    TaskRun run = running.run(partition);
    if (run == null || !holdsLease()) {
      throw notServed(partition);
    }
    return run;
  }

  public boolean isLeaving() {
    return lease.isLeaving();
  }

  HoldingsQuestion.Holdings holdings(Partitioning partitioning) {
    List<Integer> all = IntStream.range(0, partitioning.count()).boxed().toList();
    return new HoldingsQuestion.Holdings(
        all.stream().filter(this::isCurrent).collect(Collectors.toSet()),
        all.stream().filter(this::hasCopy).collect(Collectors.toSet()),
        isLeaving());
  }

  boolean hasCopy(int partition) {
    return token(StoreNames.LIVE, partition) != null;
  }

  /**
   * The answer of every partition that is asked for.
   *
   * @throws UnavailableException unless each store was whole from before the query until after it
   */
  <R> Map<Integer, R> ask(String store, Query<R> query, PartitionRequest wanted) {
    return whileWhole(
        store,
        wanted,
        tokens -> {
          Map<Integer, R> answers =
              answers(inStore(store).withQuery(query).withPartitions(wanted.partitions()));
          for (int partition : wanted.partitions()) {
            if (!answers.containsKey(partition)) {
              throw notServed(partition);
            }
          }
          return answers;
        });
  }

  /** Searches the live partitions that are asked for as one, on the same terms as {@link #ask}. */
  SpatialResult<ObjectState> searchLive(SpatialQuery<ObjectState> query, PartitionRequest wanted) {
    return whileWhole(
        StoreNames.LIVE,
        wanted,
        tokens -> {
          List<SpatialPartition<ObjectState>> partitions = new ArrayList<>(tokens.size());
          tokens.forEach((partition, token) -> partitions.add(borrow(partition, token)));
          try {
            return query.searchAcross(partitions);
          } catch (InvalidStateStoreException e) {
            borrowed.clear();
            throw notServed(wanted.partitions().iterator().next());
          }
        });
  }

  private <T> T whileWhole(
      String store, PartitionRequest wanted, Function<Map<Integer, Object>, T> reader) {
    Map<Integer, Object> before = tokens(store, wanted);
    T result = reader.apply(before);
    before.forEach(
        (partition, token) -> {
          if (!token.equals(token(store, partition))) {
            throw notServed(partition);
          }
        });
    return result;
  }

  /** IQv2 goes through all tasks at each call, so it is asked once for each token. */
  private SpatialPartition<ObjectState> borrow(int partition, Object token) {
    Borrowed known = borrowed.get(partition);
    if (known == null || !known.token.equals(token)) {
      var lent = peek(SpatialPartition.<ObjectState>query(), partition);
      known = new Borrowed(token, lent.orElseThrow(() -> notServed(partition)));
      borrowed.put(partition, known);
    }
    return known.partition;
  }

  /** For each partition, something that stays the same for as long as its store is whole. */
  private Map<Integer, Object> tokens(String store, PartitionRequest wanted) {
    Map<Integer, Object> tokens = new HashMap<>();
    for (int partition : wanted.partitions()) {
      Object token = token(store, partition);
      if (token == null || !(wanted.stale() || isCurrent(partition))) {
        throw notServed(partition);
      }
      tokens.put(partition, token);
    }
    return tokens;
  }

  private @Nullable Object token(String store, int partition) {
    Object run = running.run(partition);
    return run != null ? run : copies.copy(store, partition);
  }

  /** The answers of whatever partitions are here, in whatever state. */
  <R> Map<Integer, R> survey(String store, Query<R> query) {
    return answers(inStore(store).withQuery(query));
  }

  /** One partition's live store's answer, in whatever state. */
  <R> Optional<R> peek(Query<R> query, int partition) {
    var request = inStore(StoreNames.LIVE).withQuery(query);
    return Optional.ofNullable(answers(request.withPartitions(Set.of(partition))).get(partition));
  }

  private <R> Map<Integer, R> answers(StateQueryRequest<R> request) {
    Map<Integer, QueryResult<R>> results;
    try {
      results = streams.query(request).getPartitionResults();
    } catch (InvalidStateStoreException | ConcurrentModificationException e) {
      // The stream is not running, or its tasks changed while IQv2 went through them.
      return Map.of();
    }
    Map<Integer, R> answers = new HashMap<>();
    results.forEach(
        (partition, result) -> {
          if (result.isSuccess()) {
            answers.put(partition, result.getResult());
          }
        });
    return answers;
  }

  Set<Integer> standbyPartitions() {
    return streams.metadataForLocalThreads().stream()
        .flatMap(thread -> thread.standbyTasks().stream())
        .map(task -> task.taskId().partition())
        .collect(Collectors.toSet());
  }

  String streamState() {
    return streams.state().name().toLowerCase(Locale.ROOT);
  }

  /** Without the lease, this instance's copy of the fences may be behind too. */
  public void requireLease() {
    if (!holdsLease()) {
      throw new UnavailableException(NO_LEASE);
    }
  }

  UnavailableException notServed(int partition) {
    return new UnavailableException(
        holdsLease() ? "partition " + partition + " is moving or being restored" : NO_LEASE);
  }
}
