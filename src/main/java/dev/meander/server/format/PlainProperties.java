package dev.meander.server.format;

import java.util.Arrays;

/**
 * Recognises the usual properties, which a parser would only copy: one flat object of numbers,
 * literals and printable ASCII, with no space between them, no escape and no reserved name. Parsing
 * them would take an eighth of a stream thread's time.
 *
 * <p>Each step takes the offset at which its part should start, and returns where that ends. If the
 * part is not there it returns {@link #FAILED}, and so does every step after it.
 */
final class PlainProperties {
  /** Well within what the parser takes for a name or a number, so that it decides on the rest. */
  private static final int LONGEST = 1000;

  private static final int FAILED = LONGEST + 1;

  private PlainProperties() {}

  static boolean test(byte[] json, byte[][] reserved) {
    if (json.length > LONGEST) {
      return false;
    }
    int at = 0;
    for (char before = '{'; peek(json, at) == before; before = ',') {
      int nameEnd = string(json, at + 1);
      if (nameEnd == FAILED || isAmong(reserved, json, at + 2, nameEnd - 1)) {
        return false;
      }
      at = value(json, sign(json, nameEnd, ':'));
    }
    return at > 0 && sign(json, at, '}') == json.length;
  }

  private static boolean isAmong(byte[][] names, byte[] json, int from, int to) {
    for (byte[] name : names) {
      if (name.length == to - from && Arrays.equals(name, 0, name.length, json, from, to)) {
        return true;
      }
    }
    return false;
  }

  private static int value(byte[] json, int at) {
    return switch (peek(json, at)) {
      case '"' -> string(json, at);
      case 't' -> word(json, at, "true");
      case 'f' -> word(json, at, "false");
      case 'n' -> word(json, at, "null");
      case '-' -> unsigned(json, at + 1);
      default -> unsigned(json, at);
    };
  }

  /** A question mark is left to the parser too: it may stand for half a surrogate pair. */
  private static int string(byte[] json, int start) {
    int at = sign(json, start, '"');
    for (int c; (c = peek(json, at)) >= ' ' && c != '"' && c != '\\' && c != '?'; ) {
      at++;
    }
    return sign(json, at, '"');
  }

  private static int unsigned(byte[] json, int start) {
    int at = peek(json, start) == '0' ? start + 1 : digits(json, start);
    return peek(json, at) == '.' ? digits(json, at + 1) : at;
  }

  private static int digits(byte[] json, int start) {
    int at = start;
    while (peek(json, at) >= '0' && peek(json, at) <= '9') {
      at++;
    }
    return at > start ? at : FAILED;
  }

  private static int word(byte[] json, int start, String word) {
    int at = start;
    for (int i = 0; i < word.length(); i++) {
      at = sign(json, at, word.charAt(i));
    }
    return at;
  }

  private static int sign(byte[] json, int at, char sign) {
    return peek(json, at) == sign ? at + 1 : FAILED;
  }

  /** Negative for what is not ASCII, and 0 past the end. */
  private static int peek(byte[] json, int at) {
    return at < json.length ? json[at] : 0;
  }
}
