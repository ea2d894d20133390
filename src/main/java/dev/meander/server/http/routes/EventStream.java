package dev.meander.server.http.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.meander.server.events.EventBatch;
import dev.meander.server.events.EventCursor;
import dev.meander.server.events.EventSink;
import dev.meander.server.format.Json;
import dev.meander.server.format.geojson.EventJson;
import dev.meander.server.http.transport.Exchange;
import dev.meander.server.http.transport.MediaTypes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Invocable.InvocationType;

/** Server-sent events to one client. No thread ever waits for a write. */
final class EventStream implements EventSink {
  private final Exchange.Detached answer;
  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  /** The last write, which the next must follow. */
  private final AtomicReference<CompletableFuture<Void>> last =
      new AtomicReference<>(CompletableFuture.completedFuture(null));

  private EventStream(Exchange.Detached answer) {
    this.answer = answer;
  }

  /**
   * Sends the headers, and the start as an id: a client that reconnects before any event resumes
   * there.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the stream.
  static EventStream open(Exchange exchange, EventCursor start) {
    exchange
        .answerHeaders()
        .put(HttpHeader.CONTENT_TYPE, MediaTypes.EVENT_STREAM)
        .put(HttpHeader.CONNECTION, "close")
        .put("X-Accel-Buffering", "no");
    EventStream stream = new EventStream(exchange.detach());
    stream.append(("retry: 1000\nid: " + start + "\n\n").getBytes(UTF_8));
    stream.closed.thenRun(stream::end);
    return stream;
  }

  @Override
  public CompletableFuture<Void> send(EventBatch batch) {
    return append(format(batch));
  }

  /** Fails if the client has gone, or has read nothing for the connection's idle time-out. */
  private CompletableFuture<Void> append(byte[] messages) {
    Callback.Completable sent = new Callback.Completable(InvocationType.BLOCKING);
    Runnable write = () -> answer.body().write(/* last= */ false, ByteBuffer.wrap(messages), sent);
    Callback.from(write, sent::failed).completeWith(last.getAndSet(sent));
    Callback.from(() -> {}, failure -> closed.complete(null)).completeWith(sent);
    return sent;
  }

  /** Whatever is appended after this waits for good. */
  private void end() {
    answer.done().completeWith(last.getAndSet(new CompletableFuture<>()));
  }

  private static byte[] format(EventBatch batch) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = Json.FACTORY.createGenerator(bytes)) {
      json.setRootValueSeparator(null);
      if (batch.missed()) {
        json.writeRaw("event: missed\ndata: {}\n\n");
      }
      for (EventBatch.Entry entry : batch.entries()) {
        json.writeRaw("id: " + entry.cursor() + "\ndata: ");
        EventJson.write(json, entry.event());
        json.writeRaw("\n\n");
      }
      if (batch.entries().isEmpty()) {
        // A sign of life, which also moves the resume point past what the filter left out.
        json.writeRaw("id: " + batch.cursor() + "\n\n");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @Override
  public CompletableFuture<Void> closed() {
    return closed;
  }
}
