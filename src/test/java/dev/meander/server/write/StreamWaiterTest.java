package dev.meander.server.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.server.query.PulseQuestion.Pulse;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class StreamWaiterTest {
  @Test
  void aWriteThatAnyInstanceAcknowledgedIsAwaitedThoughAWokenBrokerDoesNotKnowIt() {
    TopicPartition source = new TopicPartition("positions", 1);
    Map<TopicPartition, Long> byKafka = Map.of(updates(0), 700L, updates(1), 564L, source, 9L);
    Pulse ofVersionOne = pulse(null);
    List<Pulse> pulses =
        List.of(pulse(Map.of(0, 650L, 1, 582L)), pulse(Map.of(1, 570L)), ofVersionOne);

    assertThat(StreamWaiter.furthest(byKafka, pulses, StreamWaiterTest::updates))
        .isEqualTo(Map.of(updates(0), 700L, updates(1), 582L, source, 9L));
  }

  private static TopicPartition updates(int partition) {
    return new TopicPartition("updates", partition);
  }

  private static Pulse pulse(Map<Integer, Long> acknowledged) {
    return new Pulse(0, 0, 0, null, acknowledged);
  }
}
