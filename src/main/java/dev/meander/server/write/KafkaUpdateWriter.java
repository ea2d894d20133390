package dev.meander.server.write;

import dev.meander.geo.Figure;
import dev.meander.server.fences.UpdateRules;
import dev.meander.server.kafka.Deadline;
import dev.meander.server.model.Fence;
import dev.meander.server.model.FenceCriteria;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.UnavailableException;
import dev.meander.server.model.Update;
import dev.meander.server.query.UpgradeCheck;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** Checks and admits updates, has them sent, and waits for the stream where the caller asks. */
public final class KafkaUpdateWriter implements UpdateWriter {
  static final Duration TIMEOUT = Duration.ofSeconds(30);

  private final UpdateRules rules;
  private final WriteAdmission admission;
  private final UpdatesProducer producer;
  private final StreamWaiter waiter;
  private final UpgradeCheck upgrade;

  private record FixName(ObjectKey key, long time) {}

  public KafkaUpdateWriter(
      UpdateRules rules,
      WriteAdmission admission,
      UpdatesProducer producer,
      StreamWaiter waiter,
      UpgradeCheck upgrade) {
    this.rules = rules;
    this.admission = admission;
    this.producer = producer;
    this.waiter = waiter;
    this.upgrade = upgrade;
  }

  @Override
  public void check(Update update) {
    Fence fence = rules.check(update);
    boolean isCorridor =
        update instanceof Update.Upsert upsert
            && upsert.shape() instanceof Figure figure
            && figure.radiusMetres() > 0;
    if ((isCorridor || (fence != null && !fence.criteria().equals(FenceCriteria.NONE)))
        && !upgrade.run()) {
      throw new UnavailableException(
          "only_if, ignore_if, confirm_s, silence_counts, and radius_m on anything but a point,"
              + " have to wait until every instance runs this version of Meander");
    }
  }

  @Override
  public void write(List<Update> updates) {
    send(updates);
  }

  @Override
  public void writeAndAwait(List<Update> updates) {
    if (updates.isEmpty()) {
      Deadline deadline = Deadline.in(TIMEOUT);
      waiter.awaitInputApplied(deadline);
      waiter.awaitFences(deadline);
      return;
    }
    waiter.sendAndAwait(() -> send(updates), TIMEOUT);
    if (updates.stream().anyMatch(update -> update.key().isFence())) {
      waiter.awaitFences(Deadline.in(TIMEOUT));
    }
  }

  private Map<TopicPartition, Long> send(List<Update> given) {
    List<Update> updates = lastOfEachTime(given);
    return admission.admit(updates, () -> producer.send(updates, Deadline.in(TIMEOUT)));
  }

  /**
   * An earlier one would be replaced anyway, but would raise events each time that the request is
   * sent.
   */
  private static List<Update> lastOfEachTime(List<Update> updates) {
    Set<FixName> seen = new HashSet<>();
    List<Update> kept = new ArrayList<>(updates.size());
    for (int i = updates.size() - 1; i >= 0; i--) {
      Update update = updates.get(i);
      if (seen.add(new FixName(update.key(), update.time()))) {
        kept.add(update);
      }
    }
    Collections.reverse(kept);
    return kept;
  }
}
