package dev.meander.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.server.Api;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;

/** A live listener on a bare socket, which reads only when it is asked to. */
final class LiveEvents implements AutoCloseable {
  private final Socket socket = new Socket();
  private final BufferedReader lines;
  private String lastEventId;

  /** Returns once the server has said where the stream starts. */
  LiveEvents(URI server, String query, String... headers) throws IOException {
    socket.setReceiveBufferSize(16 * 1024);
    socket.setSoTimeout(30_000);
    socket.connect(new InetSocketAddress(server.getHost(), server.getPort()));
    // HTTP/1.0 keeps the answer free of chunk headers.
    List<String> head =
        new ArrayList<>(List.of("GET /events?" + query + " HTTP/1.0", "Accept: text/event-stream"));
    head.addAll(List.of(headers));
    socket.getOutputStream().write((String.join("\r\n", head) + "\r\n\r\n").getBytes(UTF_8));
    lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    assertThat(lines.readLine()).contains("200");
    nextField("id: ");
  }

  List<JsonNode> take(int count) throws IOException {
    List<JsonNode> events = new ArrayList<>();
    while (events.size() < count) {
      events.add(Api.json(nextField("data: ")));
    }
    return events;
  }

  /** Signs of life keep the socket's time-out away, so they are counted. */
  String nextField(String prefix) throws IOException {
    for (int skipped = 0; skipped < 30; skipped++) {
      String line = lines.readLine();
      assertThat(line).as("the stream goes on").isNotNull();
      if (line.startsWith("id: ")) {
        lastEventId = line.substring("id: ".length());
      }
      if (line.startsWith(prefix)) {
        return line.substring(prefix.length());
      }
    }
    throw new AssertionError("no line starts with " + prefix);
  }

  List<String> linesUntilTheEnd() {
    return lines.lines().toList();
  }

  String lastEventId() {
    return lastEventId;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
