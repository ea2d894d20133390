package dev.meander.server.http.transport;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Jetty, set up to answer on a port that is already taken. */
public final class HttpServer implements AutoCloseable {
  private static final int MOST_THREADS = 250;
  private static final int HEADER_BYTES = 16 * 1024;

  /** An answer of a few hundred features fits, and so goes out in one write. */
  private static final int OUTPUT_BUFFER_BYTES = 64 * 1024;

  private static final Duration IDLE_WHILE_DRAINING = Duration.ofMillis(500);

  /** An event stream never ends by itself. */
  private static final Duration LONGEST_DRAIN = Duration.ofSeconds(2);

  private final Server jetty;
  private final ServerConnector connector;

  /** Starts to answer, also the clients that have been waiting at the port. */
  public HttpServer(ServerPort port, Dispatcher dispatcher) {
    QueuedThreadPool threads = new QueuedThreadPool(MOST_THREADS);
    threads.setName("meander-http");
    jetty = new Server(threads);
    connector = port.connector(jetty, configuration());
    jetty.addConnector(connector);
    jetty.setHandler(dispatcher);
    jetty.setErrorHandler(ProblemWriter::answerForJetty);
    LifeCycle.start(jetty);
  }

  private static HttpConfiguration configuration() {
    HttpConfiguration http = new HttpConfiguration();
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
    return http;
  }

  /** Takes no further connection, and gives the requests that are under way a moment to end. */
  public void drain() {
    connector.setShutdownIdleTimeout(IDLE_WHILE_DRAINING.toMillis());
    connector
        .shutdown()
        .completeOnTimeout(null, LONGEST_DRAIN.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }

  @Override
  public void close() {
    LifeCycle.stop(jetty);
  }
}
