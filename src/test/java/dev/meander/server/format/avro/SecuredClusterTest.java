package dev.meander.server.format.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.meander.server.Api;
import dev.meander.server.TestServer;
import dev.meander.server.config.StartupException;
import dev.meander.server.embedded.EmbeddedBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A whole server against a broker that asks for SASL over TLS, and a registry that asks for basic
 * auth.
 */
@Tag("slow")
class SecuredClusterTest {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"meander\" password=\"%s\"";

  private static SelfSigned certificate;
  private static EmbeddedBroker broker;
  private static RegistryGate registry;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    certificate = SelfSigned.create(folder);
    registry = new RegistryGate(TestServer.cluster().registryUrl(), certificate);
    broker =
        EmbeddedBroker.start(
            folder.resolve("kafka"),
            0,
            Map.of(
                "listener.security.protocol.map",
                "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                LOGIN.formatted("right") + " user_meander=\"right\";",
                "ssl.keystore.location",
                certificate.file().toString(),
                "ssl.keystore.password",
                SelfSigned.PASSWORD,
                "ssl.truststore.location",
                certificate.file().toString(),
                "ssl.truststore.password",
                SelfSigned.PASSWORD));
  }

  @AfterAll
  static void stop() {
    broker.close();
    registry.close();
  }

  @Test
  void writesQueriesAndEventsAllPassWithTheRightCredentials() {
    try (TestServer server = TestServer.start(settings("right"))) {
      Api api = server.api();
      api.post("fences", Api.point("Depot", 1, 2, "\"radius_m\":100"));
      api.post("buses", Api.point("7", 1, 2, ""));

      assertThat(Api.ids(api.features("/collections/buses/items?fence=Depot")))
          .containsExactly("7");
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> Api.ids(api.events("")), List.of("7")::equals);
      assertThat(registry.requests).hasPositiveValue();
    }
  }

  @Test
  void wrongPasswordStopsTheStartAndIsNotShown() {
    assertThatThrownBy(() -> TestServer.start(settings("hunter2")))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("Invalid username or password")
        .hasMessageNotContaining("hunter2");
  }

  private static Map<String, String> settings(String password) {
    return Map.of(
        "bootstrap.servers",
        broker.bootstrapServers(),
        "kafka.security.protocol",
        "SASL_SSL",
        "kafka.sasl.mechanism",
        "PLAIN",
        "kafka.sasl.jaas.config",
        LOGIN.formatted(password) + ";",
        "kafka.ssl.truststore.location",
        certificate.file().toString(),
        "kafka.ssl.truststore.password",
        SelfSigned.PASSWORD,
        "schema.registry.url",
        registry.url(),
        "registry.basic.auth.user.info",
        RegistryGate.USER_INFO,
        "registry.schema.registry.ssl.truststore.location",
        certificate.file().toString(),
        "registry.schema.registry.ssl.truststore.password",
        SelfSigned.PASSWORD);
  }
}
