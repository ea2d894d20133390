package dev.meander.server.http.transport;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.meander.server.format.Json;
import dev.meander.server.http.params.PercentCoding;
import dev.meander.server.http.params.QueryParameters;
import dev.meander.server.model.ObjectKey;
import java.io.IOException;
import java.io.OutputStream;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Request;

/** One request as a route sees it, and the ways to answer it. */
public record Call(Exchange exchange, PathTemplate.Parts path, QueryParameters query) {

  private static final HttpField VARIES_BY_TYPE =
      new PreEncodedHttpField(HttpHeader.VARY, "Accept");
  private static final HttpField VARIES_BY_ENCODING =
      new PreEncodedHttpField(HttpHeader.VARY, "Accept-Encoding");

  /** The {@code c} of {@code /collections/c/…}. */
  public String collection() {
    return ObjectKey.checkCollection(PercentCoding.decode("collection", path.raw("collectionId")));
  }

  /** The object of {@code /collections/c/items/id}, where the id is all the rest of the path. */
  public ObjectKey key() {
    return new ObjectKey(collection(), PercentCoding.decode("id", path.raw("featureId")));
  }

  public HttpFields.Mutable answerHeaders() {
    return exchange.answerHeaders();
  }

  /** The full address of a path, as this client reaches it, also through a proxy that ends TLS. */
  public String url(String absolutePath) {
    boolean proxiedTls =
        "https".equalsIgnoreCase(exchange.requestHeaders().get(HttpHeader.X_FORWARDED_PROTO));
    String host = exchange.requestHeaders().get(HttpHeader.HOST);
    return (proxiedTls ? "https" : exchange.scheme())
        + "://"
        + (host == null
            ? Request.getServerName(exchange.request())
                + ":"
                + Request.getServerPort(exchange.request())
            : host)
        + absolutePath;
  }

  /** Whether the client ranks this type above JSON. An {@code f} parameter settles it instead. */
  public boolean prefers(String mediaType) {
    answerHeaders().add(VARIES_BY_TYPE);
    return !query.has("f")
        && AcceptHeaders.prefers(exchange.requestHeaders().get(HttpHeader.ACCEPT), mediaType);
  }

  /** For routes that have no other format: refuses an {@code f} that asks for one. */
  public void requireJson() {
    query.choice("f", "json", "geojson");
  }

  /**
   * Starts the answer, which goes out as it is written. Closing the stream says that it is whole.
   */
  public OutputStream open(String mediaType) {
    answerHeaders().put(HttpHeader.CONTENT_TYPE, mediaType);
    answerHeaders().add(VARIES_BY_ENCODING);
    return AcceptHeaders.gzip(exchange.requestHeaders().get(HttpHeader.ACCEPT_ENCODING))
        ? new GzipWhenLarge(exchange)
        : exchange.openAnswer();
  }

  public void send(String mediaType, byte[] content) throws IOException {
    try (OutputStream out = open(mediaType)) {
      out.write(content);
    }
  }

  public void sendObject(String mediaType, Json.Members members) throws IOException {
    JsonGenerator json = Json.FACTORY.createGenerator(open(mediaType));
    json.writeStartObject();
    members.write(json);
    json.writeEndObject();
    json.writeRaw('\n');
    // Not closed after a failure, which would complete the text of a partial answer.
    json.close();
  }
}
