package dev.meander.server.stream;

import dev.meander.geo.Shape;
import dev.meander.server.fences.FenceIndex;
import dev.meander.server.fences.FenceMemo;
import dev.meander.server.fences.FenceRules;
import dev.meander.server.fences.Standing;
import dev.meander.server.fences.VisitChange;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.Feature;
import dev.meander.server.model.FenceEvent;
import dev.meander.server.model.FenceEvent.Reason;
import dev.meander.server.model.Limits;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.RecordRoom;
import dev.meander.server.model.Update;
import dev.meander.server.visits.VisitLog;
import dev.meander.store.SpatialEntry;
import dev.meander.store.SpatialStore;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one partition's objects in step with the fences: it has {@link FenceRules} judge each
 * change, sends the events, logs the visits that end, and notes which objects need another look
 * without an update of their own.
 */
final class FenceTracker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FenceTracker.class);

  private final SpatialStore<ObjectState> live;
  private final FenceIndex fences;
  private final RecordRoom room;
  private final TopicOutputs outputs;
  private final @Nullable VisitLog visits;
  private final InstantSource clock;
  private final RecheckQueue rechecks;
  private final SilenceTimers timers = new SilenceTimers();

  /** The log is null when ended visits are not kept. */
  FenceTracker(
      SpatialStore<ObjectState> live,
      FenceIndex fences,
      RecordRoom room,
      TopicOutputs outputs,
      @Nullable VisitLog visits,
      InstantSource clock) {
    this.visits = visits;
    this.live = live;
    this.fences = fences;
    this.room = room;
    this.outputs = outputs;
    this.clock = clock;
    this.rechecks = new RecheckQueue(live, fences);
    fences.watch(rechecks);
  }

  /**
   * Comes before each update: what a changed fence did to the object must not be put down to it.
   */
  void catchUp(ObjectKey key) {
    if (rechecks.arePending()) {
      recheck(key);
    }
  }

  /**
   * What a new fix would do. It changes nothing until it is {@link #announce announced}.
   *
   * @throws BadInputException if the outcome would pass a limit
   */
  VisitChange judge(
      Update.Upsert update, ObjectState state, @Nullable SpatialEntry<ObjectState> current) {
    ObjectKey key = update.key();
    if (key.isFence()) {
      return VisitChange.NOTHING;
    }
    Feature fix = state.toFix(key.id(), update.time(), update.shape());
    VisitChange outcome =
        new FenceRules(fences, key, fix, standingOf(current))
            .moved(current == null ? null : fixOf(current), clock);
    requireRoom(update.shape(), state.with(outcome.standing()));
    return outcome;
  }

  /** Follows up a change that the live store takes. */
  void announce(ObjectKey key, @Nullable SpatialEntry<ObjectState> before, VisitChange outcome) {
    List<FenceMemo> memos = standingOf(before).memos();
    if (!memos.isEmpty() || !outcome.standing().memos().isEmpty()) {
      timers.set(key, outcome.dueAt());
      rechecks.noteStrays(key, memos, outcome.standing().memos());
    }
    if (visits != null && !outcome.events().isEmpty()) {
      logExits(visits, standingOf(before), outcome.events());
    }
    outputs.events(outcome.events());
  }

  private static void logExits(VisitLog log, Standing before, List<FenceEvent> events) {
    Set<String> erased = before.fencesOfErasedVisits();
    for (FenceEvent event : events) {
      if (event.type() == FenceEvent.Type.EXIT && !erased.contains(event.fence())) {
        long entered = Objects.requireNonNull(event.details()).entered().orElseThrow();
        log.add(event.object(), event.fence(), entered, event.time());
      }
    }
  }

  /** Erases an object's visits that overlap a window, those that go on included. */
  void eraseVisits(ObjectKey key, long from, long to) {
    live.get(key.collection(), key.id())
        .map(SpatialEntry::value)
        .filter(state -> !state.standing().visits().isEmpty())
        .map(state -> state.with(state.standing().erasingUntil(to)))
        .ifPresent(state -> live.replaceValue(key.collection(), key.id(), state));
    if (visits != null) {
      visits.erase(key, from, to);
    }
  }

  /** For a collection whose objects are gone. */
  void eraseVisits(String collection) {
    if (visits != null) {
      visits.erase(collection);
    }
  }

  void expireVisits() {
    if (visits != null) {
      visits.expire();
    }
  }

  /** Any thread may ask. */
  boolean isRechecking() {
    return rechecks.arePending();
  }

  void removed(ObjectKey key, SpatialEntry<ObjectState> object, long time, Reason reason) {
    announce(key, object, rulesFor(key, object).removed(time, reason));
  }

  /** Rechecks objects under changed fences, until so many objects and events have been handled. */
  void recheckSome(int budget) {
    int spent = 0;
    for (ObjectKey key; spent < budget && (key = rechecks.next()) != null; ) {
      spent += 1 + recheck(key);
    }
  }

  /** False while the recheck at the task's start may still find a timer that is due. */
  boolean knowsAllTimers() {
    return rechecks.hasSeenAll() || !fences.anyCountsSilence();
  }

  SilenceTimers.@Nullable Timer firstDue(long asOf) {
    return timers.firstDue(asOf);
  }

  /** Raises what silence has made due for a timer's object, and returns how many events that is. */
  int ring(SilenceTimers.Timer timer) {
    ObjectKey key = timer.object();
    catchUp(key);
    timers.set(key, VisitChange.NEVER);
    return revise(key, rules -> rules.silentUntil(timer.dueAt()));
  }

  private int recheck(ObjectKey key) {
    return revise(key, rules -> rules.rechecked(clock.millis()));
  }

  /**
   * Changes the standing of an object that has not moved, and returns how many events that raised.
   */
  private int revise(ObjectKey key, Function<FenceRules, VisitChange> change) {
    SpatialEntry<ObjectState> current = live.get(key.collection(), key.id()).orElse(null);
    if (current == null || key.isFence()) {
      return 0;
    }
    VisitChange outcome = change.apply(rulesFor(key, current));
    ObjectState next = current.value().with(outcome.standing());
    try {
      requireRoom(current.shape(), next);
    } catch (BadInputException e) {
      LOG.warn("{} is left as it was: {}", key, e.getMessage());
      return outcome.events().size();
    }
    announce(key, current, outcome);
    if (!outcome.standing().equals(current.value().standing())) {
      live.replaceValue(key.collection(), key.id(), next);
    }
    return outcome.events().size();
  }

  private FenceRules rulesFor(ObjectKey key, SpatialEntry<ObjectState> object) {
    return new FenceRules(fences, key, fixOf(object), object.value().standing());
  }

  private static Feature fixOf(SpatialEntry<ObjectState> object) {
    return object.value().toFix(object.id(), object.time(), object.shape());
  }

  private static Standing standingOf(@Nullable SpatialEntry<ObjectState> object) {
    return object == null ? Standing.NONE : object.value().standing();
  }

  private void requireRoom(Shape shape, ObjectState state) {
    Standing standing = state.standing();
    int count = Math.max(standing.visits().size(), standing.memos().size());
    if (count > Limits.FENCES_PER_OBJECT) {
      throw new BadInputException(
          "an object may be in %d fences at once, but this one would be in %d"
              .formatted(Limits.FENCES_PER_OBJECT, count));
    }
    int forState = room.objectBytes() - RecordRoom.bytesOf(shape);
    if (!ObjectStateSerde.fits(state, forState)) {
      throw new BadInputException(
          "an object may take %d bytes with its visits and the fixes that fences remember for confirm_s and ignore_if; simplify its geometry"
              .formatted(room.objectBytes()));
    }
  }

  @Override
  public void close() {
    fences.unwatch(rechecks);
  }
}
