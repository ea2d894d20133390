package dev.meander.server.format;

/**
 * Recognises the usual properties, which a parser would only copy: one flat object of numbers,
 * literals and printable ASCII, with no space between them, no escape and no reserved name. Parsing
 * them would take an eighth of a stream thread's time.
 */
final class PlainProperties {
  /** Well within what the parser takes for a name or a number, so that it decides on the rest. */
  private static final int LONGEST = 1000;

  private final String text;
  private int at;

  private PlainProperties(String text) {
    this.text = text;
  }

  static boolean test(String json, String[] reserved) {
    return json.length() <= LONGEST && new PlainProperties(json).object(reserved);
  }

  private boolean object(String[] reserved) {
    if (!take('{')) {
      return false;
    }
    do {
      int name = at + 1;
      if (!string() || isAmong(reserved, name, at - 1) || !take(':') || !value()) {
        return false;
      }
    } while (take(','));
    return take('}') && at == text.length();
  }

  private boolean isAmong(String[] names, int from, int to) {
    for (String name : names) {
      if (name.length() == to - from && text.startsWith(name, from)) {
        return true;
      }
    }
    return false;
  }

  private boolean value() {
    return switch (next()) {
      case '"' -> string();
      case 't' -> take("true");
      case 'f' -> take("false");
      case 'n' -> take("null");
      default -> number();
    };
  }

  private boolean string() {
    if (!take('"')) {
      return false;
    }
    for (char c = next(); c >= ' ' && c <= '~' && c != '"' && c != '\\'; c = next()) {
      at++;
    }
    return take('"');
  }

  private boolean number() {
    take('-');
    return (take('0') || digits()) && (!take('.') || digits());
  }

  private boolean digits() {
    int start = at;
    while (next() >= '0' && next() <= '9') {
      at++;
    }
    return at > start;
  }

  private boolean take(String word) {
    boolean found = text.startsWith(word, at);
    at += found ? word.length() : 0;
    return found;
  }

  private boolean take(char sign) {
    boolean found = next() == sign;
    at += found ? 1 : 0;
    return found;
  }

  private char next() {
    return at < text.length() ? text.charAt(at) : '\0';
  }
}
