package dev.meander.server.fences;

import dev.meander.geo.Circle;
import dev.meander.geo.LonLat;
import dev.meander.geo.Shape;
import dev.meander.server.model.Feature;
import dev.meander.server.model.Fence;
import dev.meander.server.model.FenceEvent;
import dev.meander.server.model.FenceEvent.Reason;
import dev.meander.server.model.ObjectKey;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides which events one change to one object raises. It finds the fences that the change
 * concerns, and leaves each to an {@link Encounter}. An instance serves one change.
 */
public final class FenceRules {
  private static final List<FenceEvent.Type> TYPE_ORDER =
      List.of(
          FenceEvent.Type.EXIT,
          FenceEvent.Type.CROSS,
          FenceEvent.Type.ENTER,
          FenceEvent.Type.DWELL);
  private static final Comparator<FenceEvent> EVENT_ORDER =
      Comparator.<FenceEvent>comparingInt(event -> TYPE_ORDER.indexOf(event.type()))
          .thenComparing(FenceEvent::fence);

  private final FenceIndex fences;
  private final ObjectKey object;
  private final Feature latest;
  private final Standing before;
  private final Map<String, Encounter> encounters = new TreeMap<>();
  private final List<FenceEvent> events = new ArrayList<>();

  /** For an object with this latest fix, which stood like this before the change. */
  public FenceRules(FenceIndex fences, ObjectKey object, Feature latest, Standing before) {
    this.fences = fences;
    this.object = object;
    this.latest = latest;
    this.before = before;
  }

  /** The latest fix is new; {@code previous} is null if it is the first. */
  public VisitChange moved(@Nullable Feature previous, InstantSource clock) {
    meetTouched();
    if (encounters.isEmpty() && before.isEmpty() && !fences.anyDetectsCrossing()) {
      return VisitChange.NOTHING;
    }
    resume();
    if (previous != null && fences.anyDetectsCrossing()) {
      raiseCrossings(previous);
    }
    long now = clock.millis();
    return outcome(encounter -> encounter.move(previous, latest, now));
  }

  /** The object is where it was, but the fences may not be. */
  public VisitChange rechecked(long now) {
    meetTouched();
    resume();
    return outcome(encounter -> encounter.recheck(latest, now));
  }

  /** No further fix has come by this clock time. */
  public VisitChange silentUntil(long asOf) {
    resume();
    return outcome(encounter -> encounter.staySilent(latest, asOf));
  }

  /** The object is gone. */
  public VisitChange removed(long time, Reason reason) {
    resume();
    return outcome(encounter -> encounter.leave(latest, time, reason));
  }

  private void meetTouched() {
    for (Fence fence : fences.intersecting(latest.shape(), this::watchesObject)) {
      encounters.put(fence.id(), new Encounter(object, fence.id(), fence, true, events));
    }
  }

  private void resume() {
    before.visits().forEach(visit -> encounter(visit.fence()).resume(visit));
    before.memos().forEach(memo -> encounter(memo.fence()).resume(memo));
  }

  private Encounter encounter(String fence) {
    return encounters.computeIfAbsent(
        fence, id -> new Encounter(object, id, fences.get(id).orElse(null), false, events));
  }

  private void raiseCrossings(Feature previous) {
    LonLat start = position(previous.shape());
    LonLat end = position(latest.shape());
    if (start == null || end == null) {
      return;
    }
    List<Fence> onTheWay =
        fences.intersecting(
            Shape.path(start, end), fence -> fence.detectsCrossing() && watchesObject(fence));
    onTheWay.forEach(fence -> encounter(fence.id()).passThrough(previous, latest));
  }

  private boolean watchesObject(Fence fence) {
    return fence.watches(object.collection());
  }

  private VisitChange outcome(Consumer<Encounter> change) {
    List<Visit> visits = new ArrayList<>();
    List<FenceMemo> memos = new ArrayList<>();
    long dueAt = VisitChange.NEVER;
    for (Encounter encounter : encounters.values()) {
      change.accept(encounter);
      Optional.ofNullable(encounter.visit()).ifPresent(visits::add);
      Optional.ofNullable(encounter.memo()).ifPresent(memos::add);
      dueAt = Math.min(dueAt, encounter.dueAt());
    }
    events.sort(EVENT_ORDER);
    return new VisitChange(new Standing(visits, memos), events, dueAt);
  }

  /** Only points and circles have a line between two fixes. */
  private static @Nullable LonLat position(Shape shape) {
    if (shape instanceof Circle circle) {
      return circle.centre();
    }
    return shape instanceof LonLat point ? point : null;
  }
}
