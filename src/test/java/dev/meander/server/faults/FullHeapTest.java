package dev.meander.server.faults;

import static dev.meander.server.Instances.awaitApplied;
import static dev.meander.server.Instances.newApplication;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.server.Api;
import dev.meander.server.Instances;
import dev.meander.server.KafkaAccess;
import dev.meander.server.MeanderProcess;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class FullHeapTest {
  private static final String ITEMS = "/collections/many/items";
  private static final int BATCH = 10_000;

  private final int port = MeanderProcess.freePort();
  private final Map<String, String> settings = newApplication("http.port", "" + port);
  private final Api api = new Api(URI.create("http://127.0.0.1:" + port));
  private final Random random = new Random(13);

  private MeanderProcess serve() {
    return MeanderProcess.startWith("-Xmx256m", (Object[]) Instances.serve(settings));
  }

  private int post(int firstId) {
    String features =
        IntStream.range(firstId, firstId + BATCH)
            .mapToObj(i -> Api.point("" + i, random.nextDouble(90), random.nextDouble(60), ""))
            .collect(Collectors.joining("\n"));
    return api.send("POST", ITEMS, features).statusCode();
  }

  /** Posts as fast as it can, until a batch is refused although the stream has caught up. */
  private int fill() {
    int accepted = 0;
    for (int refusals = 0; refusals < 3; ) {
      assertThat(accepted).as("more than could ever fit").isLessThan(3_000_000);
      int status = post(accepted);
      assertThat(status).isIn(202, 503);
      if (status == 202) {
        accepted += BATCH;
        refusals = 0;
      } else {
        awaitApplied(api);
        refusals++;
      }
    }
    return accepted;
  }

  private void assertHolds(int objects) {
    Instances.patiently()
        .untilAsserted(
            () -> assertThat(api.get(ITEMS).get("numberMatched").asInt()).isEqualTo(objects));
  }

  @Test
  void aFullHeapPushesBackKeepsAllThatItAcknowledgedAndCanRestoreIt() {
    int accepted;
    try (MeanderProcess server = serve()) {
      server.awaitReady();
      accepted = fill();
      System.out.printf("A heap of 256 MB took %d objects%n", accepted);
      assertThat(server.output()).contains("objects.max.memory");
      assertThat(post(0)).as("moves go on").isEqualTo(202);
      awaitApplied(api);
      assertHolds(accepted);
    }
    try (MeanderProcess server = serve()) {
      Instances.patiently()
          .ignoreException(UncheckedIOException.class)
          .until(() -> Instances.metric(api, "meander_restore_remaining ") > 0);
      server.awaitReady();
      assertHolds(accepted);
    }
    assertThat(KafkaAccess.of(settings).deadLetters()).isEmpty();
  }
}
