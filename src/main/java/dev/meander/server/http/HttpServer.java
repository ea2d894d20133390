package dev.meander.server.http;

import dev.meander.server.config.Addresses;
import dev.meander.server.config.HttpSettings;
import dev.meander.server.config.Settings;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import java.net.URI;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP server. It starts in two steps, because the rest of the server has to know the port
 * before it can be built. Clients that connect in between wait for {@link #serve}.
 */
public final class HttpServer implements AutoCloseable {
  private static final int HEADER_BYTES = 16 * 1024;

  /** An answer of a few hundred features fits, and so goes out in one write. */
  private static final int OUTPUT_BUFFER_BYTES = 64 * 1024;

  private final Settings settings;
  private final ServerPort port;
  private @Nullable Javalin javalin;

  private HttpServer(Settings settings, ServerPort port) {
    this.settings = settings;
    this.port = port;
  }

  /**
   * Takes the port.
   *
   * @throws dev.meander.server.config.StartupException if it is taken, or the TLS key is unusable
   */
  public static HttpServer bind(Settings settings) {
    return new HttpServer(settings, ServerPort.open(settings.http()));
  }

  public int port() {
    return port.number();
  }

  /** Where a client on this machine reaches the server, without a trailing slash. */
  public URI url() {
    HttpSettings http = settings.http();
    String host = port.isOnEveryAddress() ? "localhost" : http.host();
    return URI.create(Addresses.url(http.tls().isPresent() ? "https" : "http", host, port()));
  }

  /** Starts to answer. */
  public synchronized void serve(Backend backend) {
    javalin = Javalin.start(config -> configure(config, backend));
  }

  private void configure(JavalinConfig config, Backend backend) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    config.http.compressionStrategy = CompressionStrategy.NONE;
    config.jetty.modifyHttpConfiguration(HttpServer::configure);
    config.jetty.addConnector(port::connector);
    config.jetty.modifyServer(server -> server.setErrorHandler(Problems::answerForJetty));
    config.jetty.modifyServletContextHandler(
        context -> {
          context.getServletHandler().setDecodeAmbiguousURIs(true);
          context.setErrorHandler(Problems::answerForJetty);
        });
    new Dispatcher(settings, backend.meters()).install(config.routes, Routes.of(settings, backend));
  }

  private static void configure(HttpConfiguration http) {
    // An id may hold %2F, %25, ".." or ";". Routes read the raw path and none maps it to a file, so
    // the ambiguities that Jetty guards against by default do no harm here.
    http.setUriCompliance(UriCompliance.UNSAFE);
    http.setRequestHeaderSize(HEADER_BYTES);
    // A Link header repeats the request's address.
    http.setMaxResponseHeaderSize(4 * HEADER_BYTES);
    http.setOutputBufferSize(OUTPUT_BUFFER_BYTES);
    http.setOutputAggregationSize(OUTPUT_BUFFER_BYTES);
    // Or a connection's earlier token would stand in for one that differs in letter case.
    http.setHeaderCacheCaseSensitive(true);
    http.setSendServerVersion(false);
  }

  @Override
  public synchronized void close() {
    if (javalin != null) {
      javalin.stop();
      javalin = null;
    }
    port.close();
  }
}
