package dev.meander.server.faults;

import dev.meander.bench.Report;
import dev.meander.bench.Report.Target;
import dev.meander.server.Api;
import dev.meander.server.Instances;
import dev.meander.server.Lifetime;
import dev.meander.server.Walkers;
import dev.meander.server.faults.OutageWatch.Outage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Strikes a {@link Deployment} with one fault after another while users carry on, and audits it.
 */
public final class FaultRun {
  private static final int WALKERS = 40;
  private static final int SHORTEST_MILLIS = 1000;
  private static final int LONGEST_MILLIS = 16_000;

  /**
   * Six processes and their users must leave two cores some room, or outages would measure that.
   */
  private static final int USERS_PAUSE_MILLIS = 500;

  /** For the last expiries and deliveries. */
  private static final Duration AFTERMATH = Duration.ofSeconds(90);

  final Map<Fault, Outage> outages = new EnumMap<>(Fault.class);
  private final Random random;
  private final Walkers walkers;
  private final EventReceivers receivers;
  private final Deployment deployment;
  private final Traffic traffic;
  private final Churn churn;
  private final OutageWatch watch;
  private int faults;
  private int restoresAfterBrokerFaults;

  /** Starts the deployment and its users, which end with the lifetime. */
  public FaultRun(long seed, Lifetime lifetime) throws Exception {
    random = new Random(seed);
    walkers = new Walkers(seed, WALKERS);
    receivers = lifetime.own(new EventReceivers());
    deployment = new Deployment(receivers.settings(), lifetime);
    hastenCleaning();
    deployment.awaitHealthy();
    Api[] apis = deployment.apis();
    receivers.listenTo(apis);
    traffic = lifetime.own(new Traffic(walkers.begin(apis[0], 2), USERS_PAUSE_MILLIS, apis));
    churn = new Churn(apis[0], traffic, receivers);
    watch = lifetime.own(new OutageWatch(traffic::visibleStep, apis));
    traffic.awaitProgress();
  }

  private void hastenCleaning() throws Exception {
    var topics = deployment.kafka.settings().topics();
    for (String topic :
        List.of(
            deployment.kafka.changelog("live"),
            deployment.kafka.changelog("history"),
            topics.fences())) {
      deployment.configure(
          topic, Map.of("segment.ms", "10000", "min.cleanable.dirty.ratio", "0.1"));
    }
    deployment.configure(topics.updates(), Map.of("segment.ms", "10000", "retention.ms", "90000"));
  }

  /** Every kind comes once, in random order, before any comes again. */
  public void strikeAtRandom(int count) throws Exception {
    List<Fault> left = new ArrayList<>();
    for (int i = 0; i < count && traffic.wrongAnswers().isEmpty(); i++) {
      if (left.isEmpty()) {
        Collections.addAll(left, Fault.values());
      }
      strike(
          left.remove(random.nextInt(left.size())),
          random.nextInt(Deployment.SIZE),
          Duration.ofMillis(random.nextInt(SHORTEST_MILLIS, LONGEST_MILLIS)));
    }
  }

  /** Returns once all is healthy again. */
  Outage strike(Fault fault, int victim, Duration length) throws Exception {
    System.out.printf(
        "%3d %tT %s %d, %.1f s: ",
        ++faults, System.currentTimeMillis(), fault.key(), victim, length.toMillis() / 1e3);
    double restored = deployment.restoredRecords();
    watch.begin();
    fault.strike(new Fault.Blow(deployment, watch, victim, length));
    deployment.awaitHealthy();
    traffic.awaitProgressOrFailure();
    Outage outage = watch.soFar();
    outages.merge(fault, outage, Outage::and);
    boolean restoredAgain = fault.hitsABroker() && deployment.restoredRecords() > restored;
    restoresAfterBrokerFaults += restoredAgain ? 1 : 0;
    System.out.printf(
        "queries %.1f s, writes %.1f s, refused %d and %d stale%s%n",
        outage.queries(),
        outage.writes(),
        outage.refused(),
        outage.refusedStale(),
        restoredAgain ? ", restored" : "");
    return outage;
  }

  int restoresAfterBrokerFaults() {
    return restoresAfterBrokerFaults;
  }

  /** Ends the feed and reports. Returns what was wrong, which should be nothing. */
  public List<String> finish(Report report) throws InterruptedException {
    churn.finish();
    traffic.endFeed();
    watch.close();
    Audit audit = audit();
    List<String> wrong = new ArrayList<>(audit.findings);
    traffic.wrongAnswers().forEach(it -> wrong.add(it.toString()));
    deployment.kafka.deadLetters().forEach(it -> wrong.add("a dead letter: " + it));

    report.add("faults", faults, "");
    report.add(
        "lost", audit.lost, Target.atMost(0), "of " + audit.compared + " fixes, events and visits");
    report.add("doubled", audit.doubled, Target.atMost(0), "");
    report.add(
        "misordered", audit.misordered, Target.atMost(0), "objects whose events came out of order");
    report.add(
        "partial_answers",
        traffic.wrongAnswers().size(),
        Target.atMost(0),
        "or outdated ones, of " + traffic.answers());
    report.add("restores_after_broker_faults", restoresAfterBrokerFaults, Target.atMost(0), "");
    outages.forEach(
        (fault, outage) -> {
          report.add(
              "outage_s_" + fault.key(),
              outage.queries(),
              "refused "
                  + outage.refused()
                  + ", and "
                  + outage.refusedStale()
                  + " with stale=true");
          report.add("write_outage_s_" + fault.key(), outage.writes(), "");
        });
    double updates = walkers.history().size();
    report.add(
        "left_by_compaction",
        deployment.kafka.read(deployment.kafka.changelog("live")).size() / updates,
        "records in the live changelog for each move");
    report.add(
        "left_by_retention",
        deployment.kafka.read(deployment.kafka.settings().topics().updates()).size() / updates,
        "and in the updates topic");
    return wrong;
  }

  /** What is only late comes in time. What is lost or doubled stays so. */
  private Audit audit() throws InterruptedException {
    Api api = deployment.apis()[0];
    Instances.awaitApplied(api);
    long end = System.nanoTime() + AFTERMATH.toNanos();
    while (true) {
      Audit audit = new Audit(walkers, churn, receivers, api);
      if (audit.isClean() || System.nanoTime() - end > 0) {
        return audit;
      }
      Thread.sleep(2000);
    }
  }
}
