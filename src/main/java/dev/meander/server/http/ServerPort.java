package dev.meander.server.http;

import dev.meander.server.config.HttpSettings;
import dev.meander.server.config.StartupException;
import dev.meander.server.config.TlsSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.server.AbstractConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;

/** The listening socket and its TLS key, both had before Jetty starts so that faults show early. */
final class ServerPort implements AutoCloseable {
  private static final int BACKLOG = 1024;

  /** The threads that watch connections also answer the quick requests, so each core gets one. */
  private static final int MAX_SELECTORS = 32;

  private final ServerSocketChannel channel;
  private final @Nullable SSLContext tls;

  private ServerPort(ServerSocketChannel channel, @Nullable SSLContext tls) {
    this.channel = channel;
    this.tls = tls;
  }

  static ServerPort open(HttpSettings http) {
    SSLContext tls = http.tls().map(ServerPort::loadKey).orElse(null);
    try {
      ServerSocketChannel channel = ServerSocketChannel.open();
      try {
        channel.setOption(StandardSocketOptions.SO_REUSEADDR, true);
        channel.bind(new InetSocketAddress(http.host(), http.port()), BACKLOG);
      } catch (IOException e) {
        channel.close();
        throw e;
      }
      return new ServerPort(channel, tls);
    } catch (IOException e) {
      throw new StartupException(
          "cannot listen on port %d of %s (%s); choose another with --port"
              .formatted(http.port(), http.host(), e.getMessage()),
          e);
    }
  }

  private static SSLContext loadKey(TlsSettings tls) {
    char[] password = tls.keystorePassword().toCharArray();
    try {
      KeyStore store = KeyStore.getInstance(tls.keystore().toFile(), password);
      requirePrivateKey(store);
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, password);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), null, null);
      return context;
    } catch (IOException | GeneralSecurityException e) {
      throw new StartupException(
          "http.tls.keystore %s cannot be used: %s".formatted(tls.keystore(), e.getMessage()), e);
    }
  }

  private static void requirePrivateKey(KeyStore store) throws GeneralSecurityException {
    for (String alias : Collections.list(store.aliases())) {
      if (store.isKeyEntry(alias)) {
        return;
      }
    }
    throw new GeneralSecurityException("it holds no private key");
  }

  int number() {
    return channel.socket().getLocalPort();
  }

  boolean isOnEveryAddress() {
    return channel.socket().getInetAddress().isAnyLocalAddress();
  }

  ServerConnector connector(Server server, HttpConfiguration http) {
    SslContextFactory.Server secure = null;
    if (tls != null) {
      secure = new SslContextFactory.Server();
      secure.setSslContext(tls);
      // Origins checks the Host header; probes that come by address need not match the certificate.
      http.addCustomizer(new SecureRequestCustomizer(/* sniHostCheck= */ false));
    }
    ServerConnector connector =
        new ServerConnector(
            server,
            new LateHandOver(server.getThreadPool()),
            /* scheduler= */ null,
            /* bufferPool= */ null,
            /* acceptors= */ 1,
            Math.min(Runtime.getRuntime().availableProcessors(), MAX_SELECTORS),
            AbstractConnectionFactory.getFactories(secure, new HttpConnectionFactory(http)));
    try {
      connector.open(channel);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return connector;
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
