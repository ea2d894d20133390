package dev.meander.server.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.geo.Shape;
import dev.meander.server.Instances;
import dev.meander.server.KafkaAccess;
import dev.meander.server.TestServer;
import dev.meander.server.config.Settings;
import dev.meander.server.model.JsonProperties;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.Update;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;

class BundleTest {
  private static final ObjectKey BUS = new ObjectKey("buses", "1");

  /** Offsets have gaps, as they do after a transaction's marker. */
  private static List<ConsumerRecord<byte[], byte[]>> records(int count, int bytes) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new ConsumerRecord<>(
                    "in",
                    3,
                    2L * i,
                    1000L + i,
                    TimestampType.CREATE_TIME,
                    0,
                    bytes,
                    new byte[0],
                    new byte[bytes],
                    new ProducerRecord<>("in", "").headers(),
                    Optional.of(7)))
        .toList();
  }

  private static List<ConsumerRecord<byte[], byte[]>> unpack(ConsumerRecord<byte[], byte[]> it) {
    var context = new MockProcessorContext<>();
    context.setRecordMetadata(it.topic(), it.partition(), it.offset());
    return Bundle.unpack(
        new Record<>(it.key(), it.value(), it.timestamp(), it.headers()),
        context.recordMetadata().orElseThrow());
  }

  @Test
  void aBundleHasItsFirstOffsetSoThatNoCommitSkipsARecordThatWaits() {
    var records = records(2 * Bundle.MOST_RECORDS + 5, 10);

    var packed = Bundle.pack(records);

    assertThat(packed)
        .extracting(ConsumerRecord::offset)
        .containsExactly(0L, 2L * Bundle.MOST_RECORDS, 4L * Bundle.MOST_RECORDS);
    assertThat(packed.stream().flatMap(it -> unpack(it).stream()))
        .containsExactlyElementsOf(records);
  }

  @Test
  void largeRecordsTravelAloneAndKeepTheirOrigin() {
    var records = records(2, Bundle.MOST_BYTES);

    assertThat(Bundle.pack(records)).containsExactlyElementsOf(records);
    assertThat(unpack(records.get(1)))
        .singleElement()
        .extracting("topic", "partition", "offset", "timestamp", "value")
        .containsExactly("in", 3, 2L, 1001L, records.get(1).value());
  }

  @Test
  void aProducersHeaderOfTheSameNameIsNoBundle() {
    var record = records(1, 10).get(0);
    record.headers().add("meander.bundle", new byte[1]);

    assertThat(unpack(record)).singleElement().extracting("value").isSameAs(record.value());
  }

  @Test
  void nothingIsBundledWhereAHandlerMayDropAFailedRecord() {
    assertThat(Bundle.isSafeUnder(streams(Map.of()))).isTrue();
    String skipping = LogAndContinueProcessingExceptionHandler.class.getName();
    assertThat(Bundle.isSafeUnder(streams(Map.of("kafka.processing.exception.handler", skipping))))
        .isFalse();
  }

  private static StreamsConfig streams(Map<String, String> given) {
    Settings settings = Settings.of(given).withCluster("localhost:9092", "http://localhost:8081");
    return new StreamsConfig(new ClientSettings(settings).streams());
  }

  @Test
  void badRecordsAmongGoodOnesNameTheirOwnOffsetsAndHarmNoOther() {
    try (TestServer server = TestServer.start(Map.of())) {
      KafkaAccess kafka = new KafkaAccess(server.settings());
      String topic = server.settings().topics().updates();
      List<ProducerRecord<byte[], byte[]>> sent = new ArrayList<>();
      for (int i = 0; i < 300; i++) {
        sent.add(
            i % 10 == 3
                ? new ProducerRecord<>(topic, BUS.toBytes(), ("bad " + i).getBytes(UTF_8))
                : kafka.record(fixAt(i)));
      }
      kafka.send(sent);
      Instances.awaitApplied(server.api());

      assertThat(kafka.deadLetters())
          .extracting(
              it ->
                  new String(it.value(), UTF_8)
                      + " at "
                      + new String(it.headers().lastHeader("meander.offset").value(), UTF_8))
          .containsExactlyElementsOf(
              IntStream.range(0, 30)
                  .mapToObj(i -> "bad %1$d at %1$d".formatted(10 * i + 3))
                  .toList());
      assertThat(server.api().get("/collections/buses/history").get("numberMatched").asInt())
          .isEqualTo(270);
      assertThat(server.server().queries().find(BUS).orElseThrow().time()).isEqualTo(299);
      assertThat(kafka.read(kafka.changelog(StoreNames.LIVE)))
          .isNotEmpty()
          .allSatisfy(it -> assertThat(it.headers()).isEmpty());
    }
  }

  private static Update fixAt(long time) {
    return new Update.Upsert(
        BUS, time, Shape.point(1, 2), OptionalLong.empty(), JsonProperties.NONE);
  }
}
