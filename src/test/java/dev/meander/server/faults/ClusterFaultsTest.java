package dev.meander.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.bench.Report;
import dev.meander.server.Lifetime;
import dev.meander.server.faults.OutageWatch.Outage;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A short run of what {@code bin/bench faults} does at length. */
@Tag("slow")
class ClusterFaultsTest {
  @Test
  void aDeployRefusesNothingAndFaultsLoseNothing() throws Exception {
    try (Lifetime lifetime = Lifetime.ofProcess()) {
      FaultRun run = new FaultRun(15, lifetime);
      for (int instance = 0; instance < Deployment.SIZE; instance++) {
        Outage restart = run.strike(Fault.STOP_INSTANCE, instance, Duration.ZERO);
        assertThat(restart.refused() + restart.refusedStale()).isZero();
      }
      assertThat(run.strike(Fault.KILL_INSTANCE, 0, Duration.ofSeconds(10)).refusedStale())
          .isZero();
      run.strike(Fault.PAUSE_BROKER, 1, Duration.ofSeconds(20));
      run.strike(Fault.CUT_FROM_KAFKA, 2, Duration.ofSeconds(10));

      assertThat(run.finish(new Report("faults"))).isEmpty();
    }
  }
}
