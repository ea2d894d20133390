package dev.meander.server.kafka;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.StreamsConfig;

/**
 * The clients that Kafka Streams works with.
 *
 * @param streams the settings from which it derives theirs
 */
public record StreamClients(
    StreamsConfig streams,
    Lease lease,
    GroupMembership membership,
    StandbyCopies copies,
    InputPreparation preparation,
    CommitPace pace)
    implements KafkaClientSupplier {

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    Map<String, Object> named = new HashMap<>(config);
    named.computeIfPresent(
        ProducerConfig.TRANSACTIONAL_ID_CONFIG, (name, given) -> transactionalId(given.toString()));
    return new LeasedProducer(named, lease::isHeldOnceKnown);
  }

  /**
   * Streams names a producer after its process, which other instances do not know, and its thread's
   * number. This names it after the thread's place in the group; see {@link AbandonedTransactions}.
   */
  private String transactionalId(String given) {
    int thread = Integer.parseInt(given.substring(given.lastIndexOf('-') + 1));
    Object member =
        streams.getMainConsumerConfigs("", "", thread).get(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    return AbandonedTransactions.idOf(
        streams.getString(StreamsConfig.APPLICATION_ID_CONFIG), String.valueOf(member));
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return new PatientConsumer(config, membership, preparation, pace, Bundle.isSafeUnder(streams));
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return copies.newRestoreConsumer(config);
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }
}
