package dev.meander.server.http.transport;

import java.io.IOException;
import java.util.List;
import org.eclipse.jetty.http.HttpMethod;

/**
 * One method on one path.
 *
 * @param parameters all that the query may hold
 */
public record Route(
    HttpMethod method, PathTemplate path, Role role, List<String> parameters, Action action) {
  public Route(HttpMethod method, String path, Role role, List<String> parameters, Action action) {
    this(method, new PathTemplate(path), role, parameters, action);
  }

  boolean takes(String asked) {
    return takes(method, asked);
  }

  /** Whether a route of this method answers the one asked for. One for GET answers HEAD too. */
  public static boolean takes(HttpMethod method, String asked) {
    return asked.equals(method.name())
        || (method == HttpMethod.GET && asked.equals(HttpMethod.HEAD.name()));
  }

  /** Who may call a route when the server has tokens. */
  public enum Role {
    ANYONE,
    READER,
    WRITER,
    PEER
  }

  /** Answers a call that has passed the checks. */
  public interface Action {
    void answer(Call call) throws IOException;
  }
}
