package dev.meander.server.stream;

import dev.meander.server.fences.Standing;
import dev.meander.server.fences.VisitChange;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.Erasure;
import dev.meander.server.model.Fence;
import dev.meander.server.model.FenceEvent.Reason;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.Update;
import dev.meander.store.SpatialEntry;
import dev.meander.store.SpatialStore;
import dev.meander.store.SpatialWindowStore;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps one partition's objects: their latest state and their history. */
final class ObjectTracker implements AutoCloseable {
  /** How many objects and events one round of upkeep handles, which keeps transactions short. */
  private static final int UPKEEP_BUDGET = 20_000;

  /** Few, since each object that expires may raise thousands of events. */
  private static final int EXPIRY_STEP = 8;

  /** A delete that is further ahead than this was dated to follow a clock that is wrong. */
  private static final long CLOCK_SKEW_MILLIS = 10_000;

  /** How long a true fix may have been on its way. */
  private static final long TRANSIT_MILLIS = 60_000;

  private final SpatialStore<ObjectState> live;
  private final @Nullable SpatialWindowStore<ObjectState> history;
  private final FenceTracker fences;
  private final FencePublisher publisher;
  private final ObjectMemory memory;
  private final Optional<Duration> defaultTtl;
  private final StreamMeters meters;
  private final InstantSource clock;

  /** Of the budget for timers and expiry in this round. */
  private int spent;

  /** History is null when it is turned off. */
  ObjectTracker(
      SpatialStore<ObjectState> live,
      @Nullable SpatialWindowStore<ObjectState> history,
      FenceTracker fences,
      FencePublisher publisher,
      ObjectMemory memory,
      Optional<Duration> defaultTtl,
      StreamMeters meters,
      InstantSource clock) {
    this.live = live;
    this.history = history;
    this.publisher = publisher;
    this.fences = fences;
    this.memory = memory;
    this.defaultTtl = defaultTtl;
    this.meters = meters;
    this.clock = clock;
  }

  /** Prepares for updates of these objects. */
  void prefetch(List<ObjectKey> objects) {
    Map<String, List<String>> ids = new HashMap<>();
    for (ObjectKey key : objects) {
      ids.computeIfAbsent(key.collection(), name -> new ArrayList<>(objects.size())).add(key.id());
    }
    ids.forEach(live::prefetch);
  }

  /**
   * Applies an update of an object that this partition owns.
   *
   * @param fence what the update writes, if that is a fence
   * @param arrival when Kafka took it
   * @throws BadInputException if it would pass a limit; it has then changed nothing
   */
  void apply(Update update, @Nullable Fence fence, long arrival) {
    fences.catchUp(update.key());
    boolean inTime =
        update instanceof Update.Upsert upsert
            ? upsert(upsert, fence)
            : delete(update.key(), update.time(), arrival);
    (inTime ? meters.applied : meters.late).increment();
  }

  private boolean upsert(Update.Upsert update, @Nullable Fence fence) {
    ObjectKey key = update.key();
    SpatialEntry<ObjectState> current = find(key);
    if (memory.isFull() && needsRoom(update, current)) {
      throw new BadInputException(
          "no room for a new or larger object: the live objects have used up objects.max.memory");
    }
    ObjectState state = new ObjectState(update.ttlSeconds(), Standing.NONE, update.properties());
    boolean inTime =
        (current == null || update.time() >= current.time()) && move(update, state, current);
    if (inTime && fence != null) {
      publisher.publish(key.id(), fence);
    }
    if (history != null) {
      history.put(key.collection(), key.id(), update.shape(), update.time(), state);
    }
    return inTime;
  }

  private static boolean needsRoom(
      Update.Upsert update, @Nullable SpatialEntry<ObjectState> current) {
    if (current == null) {
      return true;
    }
    long before = HeapFootprint.of(update.key(), current.shape(), current.value().properties());
    long after = HeapFootprint.of(update.key(), update.shape(), update.properties());
    return update.time() >= current.time() && HeapFootprint.growth(before, after) > 0;
  }

  /** Returns false if the object has been deleted since the update's time. */
  private boolean move(
      Update.Upsert update, ObjectState state, @Nullable SpatialEntry<ObjectState> current) {
    ObjectKey key = update.key();
    VisitChange outcome = fences.judge(update, state, current);
    ObjectState next = state.with(outcome.standing());
    Optional<Duration> ttl = ttl(key, state);
    boolean inTime =
        ttl.isPresent()
            ? live.put(key.collection(), key.id(), update.shape(), update.time(), next, ttl.get())
            : live.put(key.collection(), key.id(), update.shape(), update.time(), next);
    if (inTime) {
      fences.announce(key, current, outcome);
    }
    return inTime;
  }

  private boolean delete(ObjectKey key, long time, long arrival) {
    SpatialEntry<ObjectState> current = find(key);
    long lateBefore = time - arrival > CLOCK_SKEW_MILLIS ? arrival - TRANSIT_MILLIS : time;
    boolean inTime = live.delete(key.collection(), key.id(), time, lateBefore);
    if (inTime && current != null) {
      announceRemoval(current, time, Reason.DELETED);
    } else if (inTime && key.isFence()) {
      // The fences topic may have outlived the stores, as after a reset of the application.
      publisher.publish(key.id(), null);
    }
    markGone(key.collection(), key.id(), time);
    return inTime;
  }

  void erase(Erasure erasure, long arrival) {
    if (erasure instanceof Erasure.OfCollection whole) {
      long[] left = {whole.limit()};
      live.clear(
          whole.collection(),
          object -> {
            announceRemoval(object, Math.max(object.time(), arrival), Reason.DELETED);
            left[0] -= 1 + object.value().standing().visits().size();
            return left[0] > 0;
          });
      fences.eraseVisits(whole.collection());
      if (history != null) {
        history.erase(whole.collection());
      }
    } else if (erasure instanceof Erasure.OfHistory past) {
      fences.eraseVisits(past.key(), past.from(), past.to());
      if (history != null) {
        history.erase(past.key().collection(), past.key().id(), past.from(), past.to());
      }
    }
  }

  /**
   * Does a bounded share of the work that no update causes. Timers and expiry go by the input's
   * clock, not the wall's, since a newer update may still be waiting in a topic.
   */
  void upkeep(long caughtUpAsOf) {
    publisher.resendSome();
    fences.recheckSome(UPKEEP_BUDGET);
    if (fences.knowsAllTimers()) {
      runOut(caughtUpAsOf);
    }
    fences.expireVisits();
    if (history != null) {
      history.expire();
    }
  }

  boolean isRechecking() {
    return fences.isRechecking();
  }

  /**
   * In order of time: after an outage, too, an object dwells only if it had not expired by then.
   */
  private void runOut(long asOf) {
    spent = 0;
    for (SilenceTimers.Timer timer; (timer = fences.firstDue(asOf)) != null; ) {
      expireDue(timer.dueAt() - 1);
      if (spent >= UPKEEP_BUDGET) {
        return;
      }
      spent += 1 + fences.ring(timer);
    }
    expireDue(asOf);
  }

  private void expireDue(long asOf) {
    while (spent < UPKEEP_BUDGET && live.expire(asOf, EXPIRY_STEP, this::expired)) {
      spent += EXPIRY_STEP;
    }
  }

  private void expired(SpatialEntry<ObjectState> object) {
    announceRemoval(object, Math.max(object.time(), clock.millis()), Reason.EXPIRED);
    // History runs on event time, in which the object lasted for its time to live.
    Duration ttl = ttl(keyOf(object), object.value()).orElse(Duration.ZERO);
    markGone(object.collection(), object.id(), object.time() + Math.max(1, ttl.toMillis()));
    meters.expired.increment();
    spent += object.value().standing().visits().size();
  }

  private void announceRemoval(SpatialEntry<ObjectState> object, long time, Reason reason) {
    ObjectKey key = keyOf(object);
    if (key.isFence()) {
      publisher.publish(key.id(), null);
    } else {
      fences.removed(key, object, time, reason);
    }
  }

  private void markGone(String collection, String id, long time) {
    if (history != null) {
      history.markGone(collection, id, time);
    }
  }

  /** The default is meant for things that report, which fences do not. */
  private Optional<Duration> ttl(ObjectKey key, ObjectState state) {
    if (state.ttlSeconds().isPresent()) {
      return Optional.of(Duration.ofSeconds(state.ttlSeconds().getAsLong()));
    }
    return key.isFence() ? Optional.empty() : defaultTtl;
  }

  private @Nullable SpatialEntry<ObjectState> find(ObjectKey key) {
    return live.get(key.collection(), key.id()).orElse(null);
  }

  private static ObjectKey keyOf(SpatialEntry<ObjectState> object) {
    return new ObjectKey(object.collection(), object.id());
  }

  @Override
  public void close() {
    fences.close();
  }
}
