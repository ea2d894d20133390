package dev.meander.server.http.transport;

import static dev.meander.server.model.BadInputException.quote;

import dev.meander.server.model.Limits;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;

/** A request's body, held to the limits of size and time, with its share of the budget. */
public final class RequestBody implements AutoCloseable {
  /** So that a client that trickles its bytes cannot keep its share for good. */
  private static final Duration TIME_ALLOWED = Duration.ofMinutes(2);

  /** A body of this size needs no share. The number of request threads bounds them. */
  private static final int FREE_BYTES = 64 * 1024;

  private final Exchange exchange;
  private final MemoryBudget budget;
  private int reserved;
  private int size;

  public RequestBody(Exchange exchange, MemoryBudget budget) {
    this.exchange = exchange;
    this.budget = budget;
  }

  /** For the bodies being received: a tenth of the heap, or two of the largest. */
  public static MemoryBudget newBudget() {
    return new MemoryBudget(0.1, 2 * Limits.BODY_BYTES);
  }

  /** Reads it all. The share is kept until {@link #close}. */
  public byte[] read() throws IOException {
    String encoding = exchange.requestHeaders().get(HttpHeader.CONTENT_ENCODING);
    if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
      throw new Problem(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE_415,
          "the body must not be compressed, but its Content-Encoding is " + quote(encoding));
    }
    long declared = exchange.request().getLength();
    checkSize(declared);
    int expected = declared < 0 ? Limits.BODY_BYTES : (int) declared;
    long deadline = System.nanoTime() + TIME_ALLOWED.toNanos();
    // One byte more than expected leaves room for the read that finds the end.
    byte[] bytes = new byte[Math.min(expected, FREE_BYTES) + 1];
    for (int count; (count = exchange.readBody(bytes, size, bytes.length - size)) >= 0; ) {
      size += count;
      checkSize(size);
      checkTime(deadline);
      if (size == bytes.length) {
        reserve(expected);
        bytes = Arrays.copyOf(bytes, Math.min(4 * size, expected + 1));
      }
    }
    return Arrays.copyOf(bytes, size);
  }

  /** All at once: bodies that each held a part could wait for one another. */
  private void reserve(int count) {
    if (reserved == 0) {
      budget.reserve(count);
      reserved = count;
    }
  }

  private static void checkSize(long bytes) {
    if (bytes > Limits.BODY_BYTES) {
      throw new Problem(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "the body may take %d bytes, but takes %d or more; send it in parts"
              .formatted(Limits.BODY_BYTES, bytes));
    }
  }

  private static void checkTime(long deadline) {
    if (System.nanoTime() - deadline > 0) {
      throw new Problem(
          HttpStatus.REQUEST_TIMEOUT_408,
          "the body must arrive within " + TIME_ALLOWED.toSeconds() + " s; send it in parts");
    }
  }

  @Override
  public void close() {
    budget.release(reserved);
  }
}
