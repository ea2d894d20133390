package dev.meander.server.embedded;

import dev.meander.server.http.params.PercentCoding;
import dev.meander.server.http.transport.PathTemplate;
import org.eclipse.jetty.server.Request;

/** One request to the registry, as a route sees it. */
record RegistryCall(Request request, PathTemplate.Parts path) {
  String pathParam(String name) {
    return PercentCoding.decode(name, path.raw(name));
  }

  boolean flag(String name) {
    return Boolean.parseBoolean(Request.extractQueryParameters(request).getValue(name));
  }
}
