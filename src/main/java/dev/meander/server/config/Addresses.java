package dev.meander.server.config;

/** Puts web addresses together. */
public final class Addresses {
  private Addresses() {}

  /** Without a trailing slash. The host may be an IPv6 address, with or without brackets. */
  public static String url(String scheme, String host, int port) {
    boolean bareIpv6 = host.contains(":") && !host.startsWith("[");
    return scheme + "://" + (bareIpv6 ? "[" + host + "]" : host) + ":" + port;
  }
}
