package dev.meander.server.format.geojson;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.io.NumberOutput;
import dev.meander.geo.LonLat;
import dev.meander.server.format.Rfc3339;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Continues a generator's text with bytes whose punctuation the caller supplies. Features are so
 * regular that a generator's bookkeeping would cost more than their content.
 */
final class JsonText {
  static final byte[] FEATURE = ascii("{\"type\":\"Feature\"");
  static final byte[] ID = ascii(",\"id\":\"");
  static final byte[] GEOMETRY = ascii("\",\"geometry\":");
  static final byte[] POINT = ascii("{\"type\":\"Point\",\"coordinates\":");
  static final byte[] PROPERTIES = ascii(",\"properties\":{\"time\":\"");

  // The same, joined as they are in a point's feature.
  private static final byte[] BEFORE_ID = joined(FEATURE, ID);
  private static final byte[] BEFORE_LON = joined(GEOMETRY, POINT, ascii("["));
  private static final byte[] BEFORE_TIME = joined(ascii("]}"), PROPERTIES);

  /** More than those, two numbers and a time can take. */
  private static final int POINT_BYTES = 200;

  private final OutputStream out;
  private final byte[] buffer;
  private final Rfc3339.Writer times = new Rfc3339.Writer();
  private int size;

  /**
   * The generator must write to a stream, and wait until {@link #end}.
   *
   * @param bufferBytes enough for any one time or number
   */
  JsonText(JsonGenerator generator, int bufferBytes) throws IOException {
    buffer = new byte[bufferBytes];
    generator.disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM).flush();
    out = (OutputStream) generator.getOutputTarget();
  }

  static byte[] ascii(String text) {
    return text.getBytes(US_ASCII);
  }

  private static byte[] joined(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      all.writeBytes(part);
    }
    return all.toByteArray();
  }

  void raw(char punctuation) throws IOException {
    makeRoom(1);
    buffer[size++] = (byte) punctuation;
  }

  void raw(byte[] json) throws IOException {
    raw(json, 0, json.length);
  }

  void raw(byte[] json, int from, int length) throws IOException {
    makeRoom(length);
    if (length > buffer.length) {
      out.write(json, from, length);
    } else {
      System.arraycopy(json, from, buffer, size, length);
      size += length;
    }
  }

  /** What stands between a string's quotes. */
  void escaped(String text) throws IOException {
    makeRoom(text.length());
    if (text.length() <= buffer.length && copyIfPlain(text, size)) {
      size += text.length();
    } else {
      raw(JsonStringEncoder.getInstance().quoteAsUTF8(text));
    }
  }

  private boolean copyIfPlain(String text, int at) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~' || c == '"' || c == '\\') {
        return false;
      }
      buffer[at + i] = (byte) c;
    }
    return true;
  }

  /**
   * Writes the usual feature from its start to the end of its time, at one go and so a third more
   * quickly. Returns false, with nothing written, if its id or position needs more care.
   */
  boolean tryPoint(String id, LonLat point, long millis) throws IOException {
    int most = POINT_BYTES + id.length();
    makeRoom(most);
    int at = size;
    if (most > buffer.length
        || !Degrees.canWrite(point.lon())
        || !Degrees.canWrite(point.lat())
        || !copyIfPlain(id, at + BEFORE_ID.length)) {
      return false;
    }
    at = copy(BEFORE_ID, at) + id.length();
    at = Degrees.write(buffer, copy(BEFORE_LON, at), point.lon());
    buffer[at++] = ',';
    at = Degrees.write(buffer, at, point.lat());
    size = times.write(buffer, copy(BEFORE_TIME, at), millis);
    return true;
  }

  private int copy(byte[] json, int at) {
    System.arraycopy(json, 0, buffer, at, json.length);
    return at + json.length;
  }

  /** Without quotes. */
  void time(long millis) throws IOException {
    makeRoom(Rfc3339.MAX_BYTES);
    size = times.write(buffer, size, millis);
  }

  void number(long value) throws IOException {
    raw(ascii(Long.toString(value)));
  }

  void number(double value) throws IOException {
    if (Degrees.canWrite(value)) {
      makeRoom(Degrees.MAX_BYTES);
      size = Degrees.write(buffer, size, value);
    } else {
      raw(ascii(NumberOutput.toString(value, /* useFastWriter= */ true)));
    }
  }

  /** Passes on what is left, after which the generator may go on. */
  void end() throws IOException {
    out.write(buffer, 0, size);
    size = 0;
  }

  private void makeRoom(int bytes) throws IOException {
    if (bytes > buffer.length - size) {
      end();
    }
  }
}
