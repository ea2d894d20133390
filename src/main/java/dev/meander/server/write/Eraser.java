package dev.meander.server.write;

import dev.meander.server.kafka.Deadline;
import dev.meander.server.model.Erasure;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.UnavailableException;
import dev.meander.server.query.ClusterQueries;
import dev.meander.server.query.UpgradeCheck;
import dev.meander.store.CollectionsQuery;

/**
 * Erases an object's history, or a whole collection. Either covers all that was acknowledged before
 * the call. One that throws {@link UnavailableException} may have done a part, and is safe to
 * repeat.
 */
public final class Eraser {
  /** A partition does one round in one transaction, which must stay short. */
  private static final int DELETES_AND_EXITS_PER_ROUND = 50_000;

  /** The last round has no limit, since writers may keep a collection from ever being empty. */
  private static final int OBJECTS_IN_THE_LAST_ROUND = 2_000;

  private final UpdatesProducer producer;
  private final StreamWaiter waiter;
  private final ClusterQueries queries;
  private final UpgradeCheck upgrade;

  public Eraser(
      UpdatesProducer producer, StreamWaiter waiter, ClusterQueries queries, UpgradeCheck upgrade) {
    this.producer = producer;
    this.waiter = waiter;
    this.queries = queries;
    this.upgrade = upgrade;
  }

  /** Returns once Kafka has the request or, with {@code wait}, once queries see its effect. */
  public void eraseHistory(ObjectKey key, long from, long to, boolean wait) {

    prepare();
    send(new Erasure.OfHistory(key, from, to), wait);
  }

  /** The same, though most of a large collection is gone by then in any case. */
  public void dropCollection(String collection, boolean wait) {
    prepare();
    long before = Long.MAX_VALUE;
    for (long size = size(collection);
        size > OBJECTS_IN_THE_LAST_ROUND && size < before;
        size = size(collection)) {
      before = size;
      send(new Erasure.OfCollection(collection, DELETES_AND_EXITS_PER_ROUND), true);
    }
    send(new Erasure.OfCollection(collection, Integer.MAX_VALUE), wait);
    if (wait && collection.equals(ObjectKey.FENCES)) {
      waiter.awaitFences(newDeadline());
    }
  }

  private void prepare() {
    if (!upgrade.run()) {
      throw new UnavailableException(
          "erasing has to wait until every instance runs this version of Meander");
    }
    // What is still on its way to its owner would arrive after the erasure.
    waiter.awaitInputRead(newDeadline());
  }

  private long size(String collection) {
    return queries.collections().stream()
        .filter(it -> it.name().equals(collection))
        .mapToLong(CollectionsQuery.Part::count)
        .sum();
  }

  private void send(Erasure erasure, boolean wait) {
    if (wait) {
      waiter.sendAndAwait(() -> producer.send(erasure, newDeadline()), KafkaUpdateWriter.TIMEOUT);
    } else {
      producer.send(erasure, newDeadline());
    }
  }

  private static Deadline newDeadline() {
    return Deadline.in(KafkaUpdateWriter.TIMEOUT);
  }
}
