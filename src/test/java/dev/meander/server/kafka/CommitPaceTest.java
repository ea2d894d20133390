package dev.meander.server.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.server.config.Settings;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;

class CommitPaceTest {
  private static final Duration POLL = Duration.ofSeconds(5);

  private final MockProcessorContext<String, String> task = new MockProcessorContext<>();
  private long nanos = -7;
  private CommitPace pace = new CommitPace(true, () -> nanos);

  private void processOneRecord() {
    pace.noteWork(task);
  }

  private boolean asksForACommit() {
    task.resetCommit();
    pace.beforePoll(POLL);
    return task.committed();
  }

  @Test
  void aLoneUpdateIsCommittedWithoutWaitingForFurtherRecords() {
    assertThat(pace.beforePoll(POLL)).isEqualTo(POLL);
    processOneRecord();

    assertThat(pace.beforePoll(POLL)).isZero();
    assertThat(task.committed()).isTrue();
  }

  @Test
  void theNextCommitComesATenthOfASecondAfterTheLastHasEnded() {
    processOneRecord();
    assertThat(asksForACommit()).isTrue();
    nanos += Duration.ofSeconds(3).toNanos();
    processOneRecord();

    assertThat(asksForACommit()).isFalse();
    nanos += Duration.ofMillis(60).toNanos();
    assertThat(pace.beforePoll(POLL)).isBetween(Duration.ofMillis(40), Duration.ofMillis(41));
    nanos += Duration.ofMillis(40).toNanos();
    assertThat(asksForACommit()).isTrue();
  }

  @Test
  void aRequestThatWaitsShortensThePauseUntilItHasEnded() {
    processOneRecord();
    assertThat(asksForACommit()).isTrue();
    processOneRecord();
    pace.hastenDuring(
        () -> {
          assertThat(asksForACommit()).isFalse();
          nanos += CommitPace.WHILE_AWAITED.toNanos();
          assertThat(asksForACommit()).isTrue();
        });

    processOneRecord();
    assertThat(asksForACommit()).isFalse();
    nanos += CommitPace.WHILE_AWAITED.toNanos();
    assertThat(asksForACommit()).isFalse();
  }

  @Test
  void aThreadThatIsFarBehindIsLeftAloneUntilItHasCaughtUp() {
    processOneRecord();
    pace.noteLag(CommitPace.FAR_BEHIND_RECORDS);
    assertThat(asksForACommit()).isFalse();

    pace.noteLag(CommitPace.FAR_BEHIND_RECORDS - 1);
    assertThat(asksForACommit()).isTrue();
  }

  @Test
  void aClosedTaskIsNotAsked() {
    processOneRecord();
    pace.forgetWork();

    assertThat(asksForACommit()).isFalse();
  }

  @Test
  void anIntervalThatTheUserHasChosenHoldsAlone() {
    pace =
        new ClientSettings(Settings.of(Map.of("kafka.commit.interval.ms", "8000"))).newCommitPace();
    processOneRecord();

    assertThat(asksForACommit()).isFalse();
  }
}
