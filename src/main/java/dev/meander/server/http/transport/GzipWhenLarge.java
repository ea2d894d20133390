package dev.meander.server.http.transport;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.eclipse.jetty.http.HttpHeader;
import org.jspecify.annotations.Nullable;

/** Compresses an answer once it has turned out to be large. */
final class GzipWhenLarge extends OutputStream {
  /** Less than this fits in one packet anyway. */
  private static final int LARGE_BYTES = 1400;

  private static final int BUFFER_BYTES = 8192;

  private final Exchange exchange;
  private final ByteArrayOutputStream start = new ByteArrayOutputStream();
  private @Nullable OutputStream out;

  GzipWhenLarge(Exchange exchange) {
    this.exchange = exchange;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    if (out == null && start.size() + length >= LARGE_BYTES) {
      out = compressed();
      start.writeTo(out);
    }
    (out == null ? start : out).write(bytes, offset, length);
  }

  @Override
  public void write(int oneByte) throws IOException {
    write(new byte[] {(byte) oneByte}, 0, 1);
  }

  private OutputStream compressed() throws IOException {
    exchange.answerHeaders().put(HttpHeader.CONTENT_ENCODING, "gzip");
    return new GZIPOutputStream(exchange.openAnswer(), BUFFER_BYTES) {
      {
        // Higher levels take several times as long, and save little more on GeoJSON.
        def.setLevel(Deflater.BEST_SPEED);
      }
    };
  }

  @Override
  public void close() throws IOException {
    if (out == null) {
      out = exchange.openAnswer();
      start.writeTo(out);
    }
    out.close();
  }
}
