package dev.meander.server.http.transport;

import java.util.List;

/** A refusal, thrown by a route and sent by {@link ProblemWriter}. */
public final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What is wrong with one feature of a request; the first has index 0. */
  public record BadFeature(int index, String detail) {}

  private final int status;
  private final transient List<BadFeature> errors;

  public Problem(int status, String detail) {
    this(status, detail, List.of());
  }

  public Problem(int status, String detail, List<BadFeature> errors) {
    super(detail, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    this.status = status;
    this.errors = errors;
  }

  int status() {
    return status;
  }

  List<BadFeature> errors() {
    return errors;
  }
}
