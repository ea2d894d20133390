package dev.meander.server.embedded;

import dev.meander.server.config.StartupException;
import java.nio.file.Path;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** A small schema registry for Avro that speaks Confluent's REST API. */
public final class EmbeddedRegistry implements AutoCloseable {
  private final Server jetty;
  private final String url;

  private EmbeddedRegistry(Server jetty, int port) {
    this.jetty = jetty;
    url = "http://" + Loopback.HOST + ":" + port;
  }

  /** Serves the schemas kept in the folder. Port 0 is any free port. */
  public static EmbeddedRegistry start(Path folder, int port) {
    SchemaCatalogFile catalog = new SchemaCatalogFile(folder);
    QueuedThreadPool threads = new QueuedThreadPool(32, 2);
    threads.setName("registry");
    Server jetty = new Server(threads);
    HttpConfiguration http = new HttpConfiguration();
    // A subject may hold %2F or %25, and no path is mapped to a file.
    http.setUriCompliance(UriCompliance.UNSAFE);
    http.setSendServerVersion(false);
    ServerConnector connector = new ServerConnector(jetty, new HttpConnectionFactory(http));
    connector.setHost(Loopback.HOST);
    connector.setPort(Loopback.freePort(port, "schema registry", "--registry-port"));
    jetty.addConnector(connector);
    jetty.setHandler(new RegistryHandler(RegistryRoutes.of(catalog)));
    try {
      jetty.start();
    } catch (Exception e) {
      throw new StartupException("the embedded schema registry cannot start: " + e.getMessage(), e);
    }
    return new EmbeddedRegistry(jetty, connector.getLocalPort());
  }

  public String url() {
    return url;
  }

  @Override
  public void close() {
    LifeCycle.stop(jetty);
  }
}
