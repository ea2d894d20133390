package dev.meander.server.http.transport;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A path in which <code>{name}</code> stands for one segment, and {@code <name>} for all the rest.
 * A request's path may have one more slash at its end.
 */
public final class PathTemplate {
  private final String text;
  private final Pattern pattern;

  /** The parts of a path that has matched. */
  public interface Parts {
    /** What stands in the place of a name, as the client wrote it. */
    String raw(String name);
  }

  public PathTemplate(String text) {
    this.text = text;
    this.pattern =
        Pattern.compile(
            text.replaceAll("<(\\w+)>", "(?<$1>.+)").replaceAll("\\{(\\w+)}", "(?<$1>[^/]+)")
                + "/?",
            Pattern.DOTALL);
  }

  public @Nullable Parts match(String path) {
    Matcher matcher = pattern.matcher(path);
    return matcher.matches() ? matcher::group : null;
  }

  /** As OpenAPI writes it. */
  @Override
  public String toString() {
    return text.replace('<', '{').replace('>', '}');
  }
}
