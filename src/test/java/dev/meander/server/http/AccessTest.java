package dev.meander.server.http;

import static dev.meander.server.http.Client.point;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.meander.server.config.Settings;
import dev.meander.server.config.StartupException;
import dev.meander.server.http.transport.Dispatcher;
import dev.meander.server.http.transport.HttpServer;
import dev.meander.server.http.transport.ServerPort;
import dev.meander.server.query.PeerService;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** Each test puts an HTTP server with its own settings in front of the shared server's routes. */
class AccessTest {
  private static final String ITEMS = "/collections/guarded/items";
  private static final String BUS = point("bus", 1, 1);
  private static final Map<String, String> TOKENS =
      Map.of(
          "auth.read.tokens",
          "r-secret,r2-secret",
          "auth.write.tokens",
          "w-secret",
          "auth.cluster.token",
          "c-secret");

  private ServerPort port;
  private HttpServer server;

  private Client serve(Map<String, String> overrides) {
    Map<String, String> settings = new HashMap<>(overrides);
    settings.put("http.port", "0");
    Settings own = Settings.of(settings);
    port = ServerPort.open(own.http());
    server =
        new HttpServer(port, new Dispatcher(own, new SimpleMeterRegistry(), SharedServer.routes()));
    return new Client(port.url());
  }

  @AfterEach
  void stop() {
    if (server != null) {
      server.close();
    }
  }

  private static Client as(Client client, String token) {
    return client.with("Authorization", "Bearer " + token);
  }

  @Test
  void onlyProbesTheMapAndTheApiDescriptionNeedNoToken() {
    Client client = serve(TOKENS);

    for (String open :
        List.of(
            "/",
            "/api",
            "/conformance",
            "/health/live",
            "/health/ready",
            "/map/index.html",
            "/map/config.json")) {
      assertThat(client.get(open).status()).as(open).isEqualTo(200);
    }
    for (String closed :
        List.of(
            "/collections",
            "/collections/a",
            ITEMS,
            ITEMS + "/a",
            "/collections/a/history",
            "/collections/a/tree",
            "/events",
            "/status",
            "/metrics")) {
      assertThat(client.get(closed).problem(401)).contains("Authorization: Bearer");
      assertThat(client.send("HEAD", closed, "").header("WWW-Authenticate")).isEqualTo("Bearer");
    }
    assertThat(client.with("Accept", "text/event-stream").get("/events").status()).isEqualTo(401);
  }

  @Test
  void readTokenReadsAndWriteTokenDoesBoth() {
    Client client = serve(TOKENS);

    for (String method : List.of("POST", "PUT", "DELETE")) {
      String path = method.equals("POST") ? ITEMS : ITEMS + "/bus";
      assertThat(client.send(method, path, BUS).status()).isEqualTo(401);
      assertThat(as(client, "r-secret").send(method, path, BUS).problem(403)).contains("not write");
      assertThat(as(client, "w-secret").send(method, path, BUS).status()).isEqualTo(202);
    }
    for (String token : List.of("r-secret", "r2-secret", "w-secret")) {
      assertThat(as(client, token).get(ITEMS).status()).isEqualTo(200);
    }
    // All on one connection, where Jetty must not take a header for an earlier one in another case.
    for (String token : List.of("R-SECRET", "r-secre", "r-secrets", "c-secret", "")) {
      assertThat(as(client, token).get(ITEMS).status()).as(token).isEqualTo(401);
    }
  }

  @Test
  void peerRouteTakesTheClusterTokenAlone() {
    Client client = serve(TOKENS);

    assertThat(client.send("POST", PeerService.PATH, "x").status()).isEqualTo(401);
    assertThat(as(client, "w-secret").send("POST", PeerService.PATH, "x").problem(403))
        .contains("cluster");
    assertThat(as(client, "c-secret").send("POST", PeerService.PATH, "x").status()).isEqualTo(400);
  }

  @Test
  void peerRouteIsNoWayAroundReadTokens() {
    Client client = serve(Map.of("auth.read.tokens", "r-secret"));
    assertThat(client.send("POST", PeerService.PATH, "x").status()).isEqualTo(401);
  }

  @Test
  void tokensAreNeitherLoggedNorEchoed() {
    Client client = serve(TOKENS);
    Logger ours = (Logger) LoggerFactory.getLogger("dev.meander.server.http");
    ListAppender<ILoggingEvent> log = new ListAppender<>();
    log.start();
    ours.addAppender(log);
    ours.setLevel(Level.TRACE);
    List<String> said = new ArrayList<>();
    try {
      for (String token : List.of("wrong-secret", "r-secret", "w-secret")) {
        said.add(as(client, token).send("POST", ITEMS, "{").text());
      }
      said.add(as(client, "r-secret").get("/status").text());
    } finally {
      ours.detachAppender(log);
      ours.setLevel(null);
    }
    log.list.forEach(line -> said.add(line.getFormattedMessage()));
    assertThat(said).noneMatch(text -> text.contains("secret"));
  }

  @Test
  void pageOfAnotherOriginCanNeitherReadNorWrite() {
    Client client = SharedServer.client();

    for (String origin : List.of("https://other.example", "null", "http://127.0.0.1:1")) {
      Client page = client.with("Origin", origin);
      assertThat(page.get(ITEMS).problem(403)).contains(origin, "http.cors.origins");
      assertThat(page.send("POST", "/collections/foreign/items?wait=true", BUS).status())
          .isEqualTo(403);
      assertThat(page.send("OPTIONS", ITEMS, "").header("Access-Control-Allow-Origin")).isNull();
    }
    assertThat(
            client.with("Origin", client.base().toString()).get("/collections/foreign/items").ids())
        .isEmpty();
  }

  @Test
  void loopbackServerAnswersOnlyToItsOwnNames() {
    Client client = serve(Map.of("http.allowed.hosts", "Maps.Example"));

    for (String host :
        List.of("localhost:8080", "LOCALHOST", "127.0.0.1", "[::1]:80", "maps.example:443")) {
      assertThat(client.raw("GET /collections HTTP/1.1", "Host: " + host))
          .as(host)
          .startsWith("HTTP/1.1 200");
    }
    for (String host :
        List.of("other.example", "localhost.other.example", "127.0.0.1.other.example")) {
      assertThat(client.raw("GET /collections HTTP/1.1", "Host: " + host))
          .startsWith("HTTP/1.1 403")
          .contains("http.allowed.hosts");
    }
  }

  @Test
  void listedOriginIsLetInAndCanReadRefusalsToo() {
    Client client =
        serve(Map.of("http.cors.origins", "https://maps.example", "auth.write.tokens", "w-secret"));
    Client page = client.with("Origin", "https://maps.example");

    Client.Answer preflight =
        page.with("Access-Control-Request-Method", "PUT").send("OPTIONS", ITEMS + "/bus", "");
    assertThat(preflight.status()).isEqualTo(204);
    assertThat(preflight.header("Access-Control-Allow-Methods")).contains("PUT", "DELETE");
    assertThat(preflight.header("Access-Control-Allow-Headers")).contains("Authorization");
    for (Client.Answer answer :
        List.of(preflight, page.get(ITEMS), as(page, "w-secret").get(ITEMS))) {
      assertThat(answer.header("Access-Control-Allow-Origin")).isEqualTo("https://maps.example");
    }
    assertThat(as(client, "w-secret").with("Origin", "http://maps.example").get(ITEMS).status())
        .isEqualTo(403);
  }

  @Test
  void tlsIsServedFromKeystore(@TempDir Path folder) throws Exception {
    Path keystore = folder.resolve("server.p12");
    List<String> keytool =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-keystore",
                keystore.toString()));
    keytool.addAll(
        List.of(
            "-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storepass secret"
                .split(" ")));
    assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(KeyStore.getInstance(keystore.toFile(), "secret".toCharArray()));
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, trust.getTrustManagers(), null);

    assertThatThrownBy(
            () ->
                serve(
                    Map.of(
                        "http.tls.keystore",
                        keystore.toString(),
                        "http.tls.keystore.password",
                        "wrong")))
        .isInstanceOf(StartupException.class)
        .hasMessageContainingAll("http.tls.keystore", "password");
    serve(Map.of("http.tls.keystore", keystore.toString(), "http.tls.keystore.password", "secret"));

    Client secure =
        new Client(port.url(), HttpClient.newBuilder().sslContext(tls).build(), List.of());
    assertThat(secure.get("/").link("data"))
        .isEqualTo("https://127.0.0.1:" + port.url().getPort() + "/collections");
  }

  @Test
  void takenPortIsOneClearLine() {
    String port = Integer.toString(SharedServer.client().base().getPort());
    assertThatThrownBy(() -> ServerPort.open(Settings.of(Map.of("http.port", port)).http()))
        .isInstanceOf(StartupException.class)
        .hasMessageContainingAll("port " + port, "--port");
  }
}
