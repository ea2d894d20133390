package dev.meander.server.http.transport;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** A request and its answer, read and written by a thread that may block. */
public final class Exchange {
  private final Request request;
  private final Response response;
  private final Callback done;
  private @Nullable InputStream body;
  private boolean isBodyRead;
  private boolean isDetached;

  /** An answer that goes on after its route has returned, until it is reported done. */
  public record Detached(Content.Sink body, Callback done) {}

  Exchange(Request request, Response response, Callback done) {
    this.request = request;
    this.response = response;
    this.done = done;
    // A slow answer is no fault of the client's. A read or write that stalls still times out.
    request.addIdleTimeoutListener(timeout -> false);
  }

  Request request() {
    return request;
  }

  public String method() {
    return request.getMethod();
  }

  /** As the client wrote it. */
  String path() {
    return requireNonNullElse(request.getHttpURI().getPath(), "");
  }

  String scheme() {
    return request.isSecure() ? "https" : "http";
  }

  public HttpFields requestHeaders() {
    return request.getHeaders();
  }

  /** As {@link InputStream#read(byte[], int, int)}. */
  int readBody(byte[] bytes, int offset, int length) throws IOException {
    if (body == null) {
      body = Request.asInputStream(request);
    }
    int count = body.read(bytes, offset, length);
    isBodyRead = count < 0;
    return count;
  }

  boolean hasUnreadBody() {
    return !isBodyRead
        && (request.getLength() > 0 || requestHeaders().contains(HttpHeader.TRANSFER_ENCODING));
  }

  int status() {
    return response.getStatus();
  }

  public void setStatus(int status) {
    response.setStatus(status);
  }

  public HttpFields.Mutable answerHeaders() {
    return response.getHeaders();
  }

  /** Nothing is sent until the stream's buffer is full or the stream is closed. */
  OutputStream openAnswer() {
    return Response.asBufferedOutputStream(request, response);
  }

  void answer(byte[] whole) throws IOException {
    Content.Sink.write(response, /* last= */ true, ByteBuffer.wrap(whole));
  }

  boolean hasSentStatus() {
    return response.isCommitted();
  }

  public Detached detach() {
    isDetached = true;
    return new Detached(response, done);
  }

  /** Breaks the connection, which keeps a part of an answer from passing for the whole. */
  void abort(Exception failure) {
    isDetached = true;
    // Jetty does not log this kind.
    done.failed(new EofException(failure));
  }

  void end() {
    if (!isDetached) {
      done.succeeded();
    }
  }
}
