package dev.meander.server.embedded;

import static dev.meander.server.embedded.RegistryRoutes.JSON;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.meander.server.http.transport.PathTemplate;
import dev.meander.server.http.transport.Route;
import dev.meander.server.model.BadInputException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.avro.SchemaParseException;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Finds a request's route, and sends its answer or refusal in the form of Confluent's API. */
final class RegistryHandler extends Handler.Abstract {
  private static final String CONTENT_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final Pattern LOCAL_HOST =
      Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");

  private final List<RegistryRoutes.Endpoint> endpoints;

  RegistryHandler(List<RegistryRoutes.Endpoint> endpoints) {
    this.endpoints = endpoints;
  }

  @Override
  public boolean handle(Request request, Response response, Callback done)
      throws JsonProcessingException {
    Object answer;
    try {
      refuseWebPages(request);
      answer = answer(request);
    } catch (RegistryError error) {
      response.setStatus(error.status());
      answer =
          JSON.createObjectNode()
              .put("error_code", error.code())
              .put("message", error.getMessage());
    }
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, CONTENT_TYPE);
    response.write(/* last= */ true, ByteBuffer.wrap(JSON.writeValueAsBytes(answer)), done);
    return true;
  }

  /**
   * The registry serves no page, so any Origin is a foreign one. A page whose own name was made to
   * resolve to loopback sends none, but shows that name as the Host.
   */
  private static void refuseWebPages(Request request) {
    if (request.getHeaders().contains(HttpHeader.ORIGIN)
        || !LOCAL_HOST
            .matcher(String.valueOf(request.getHeaders().get(HttpHeader.HOST)))
            .matches()) {
      throw new RegistryError(
          RegistryError.FORBIDDEN,
          "The embedded registry answers only programs that call it as localhost");
    }
  }

  private Object answer(Request request) {
    String path = String.valueOf(request.getHttpURI().getPath());
    try {
      for (RegistryRoutes.Endpoint endpoint : endpoints) {
        PathTemplate.Parts parts = endpoint.path().match(path);
        if (parts != null && Route.takes(endpoint.method(), request.getMethod())) {
          return endpoint.answer().apply(new RegistryCall(request, parts));
        }
      }
    } catch (SchemaParseException e) {
      throw new RegistryError(RegistryError.INVALID_SCHEMA, "Invalid schema: " + e.getMessage());
    } catch (BadInputException e) {
      throw new RegistryError(HttpStatus.BAD_REQUEST_400, e.getMessage());
    }
    throw new RegistryError(
        HttpStatus.NOT_FOUND_404, "Endpoint " + request.getMethod() + " " + path + " not found");
  }
}
