package dev.meander.server.http.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meander.server.config.AuthSettings;
import dev.meander.server.http.transport.Route.Role;
import java.security.MessageDigest;
import java.util.List;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** Checks bearer tokens. No message or log line ever holds one, right or wrong. */
final class TokenCheck {
  private static final String SCHEME = "Bearer ";

  private final boolean required;
  private final List<byte[]> readers;
  private final List<byte[]> writers;
  private final List<byte[]> peers;

  TokenCheck(AuthSettings auth) {
    required = auth.hasTokens();
    readers = bytes(auth.readTokens());
    writers = bytes(auth.writeTokens());
    peers = bytes(auth.clusterToken().stream().toList());
  }

  private static List<byte[]> bytes(List<String> tokens) {
    return tokens.stream().map(token -> token.getBytes(UTF_8)).toList();
  }

  /** Throws a 401 for a missing or unknown token, and a 403 for one of too low a role. */
  void check(Role role, @Nullable String authorization) {
    boolean peersOnly = role == Role.PEER && !peers.isEmpty();
    if (!required && !peersOnly) {
      return;
    }
    if (authorization == null
        || !authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      throw new Problem(
          HttpStatus.UNAUTHORIZED_401, "this server needs the header Authorization: Bearer TOKEN");
    }
    byte[] token = authorization.substring(SCHEME.length()).strip().getBytes(UTF_8);
    boolean reads = isAmong(token, readers);
    boolean writes = isAmong(token, writers);
    if (peersOnly && isAmong(token, peers)) {
      return;
    }
    if (!reads && !writes) {
      throw new Problem(
          HttpStatus.UNAUTHORIZED_401, "the bearer token is not one of this server's");
    }
    if (peersOnly) {
      throw new Problem(HttpStatus.FORBIDDEN_403, "this route needs the cluster's token");
    }
    if (role == Role.WRITER && !writes) {
      throw new Problem(HttpStatus.FORBIDDEN_403, "the bearer token may read, but not write");
    }
  }

  /** Takes a time that depends only on the length of the given token. */
  private static boolean isAmong(byte[] token, List<byte[]> known) {
    boolean found = false;
    for (byte[] candidate : known) {
      found |= MessageDigest.isEqual(token, candidate);
    }
    return found;
  }
}
