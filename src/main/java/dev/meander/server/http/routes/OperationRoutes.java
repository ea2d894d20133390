package dev.meander.server.http.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meander.server.health.ClusterHealth;
import dev.meander.server.http.transport.Call;
import dev.meander.server.http.transport.MediaTypes;
import dev.meander.server.http.transport.MemoryBudget;
import dev.meander.server.http.transport.RequestBody;
import dev.meander.server.model.UnavailableException;
import dev.meander.server.query.PeerService;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.util.Optional;

/** Probes, status, metrics, and the calls between instances. */
public final class OperationRoutes {
  private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";

  private final ClusterHealth health;
  private final PeerService peers;
  private final PrometheusMeterRegistry meters;
  private final MemoryBudget budget = RequestBody.newBudget();

  public OperationRoutes(ClusterHealth health, PeerService peers, PrometheusMeterRegistry meters) {
    this.health = health;
    this.peers = peers;
    this.meters = meters;
  }

  void live(Call call) throws IOException {
    probe(call, health.whyNotLive(), "live");
  }

  void ready(Call call) throws IOException {
    probe(call, health.whyNotReady(), "ready");
  }

  private static void probe(Call call, Optional<String> whyNot, String status) throws IOException {
    if (whyNot.isPresent()) {
      throw new UnavailableException(whyNot.get());
    }
    call.sendObject(MediaTypes.JSON, json -> json.writeStringField("status", status));
  }

  void status(Call call) throws IOException {
    call.requireJson();
    call.send(MediaTypes.JSON, (health.status().toPrettyString() + "\n").getBytes(UTF_8));
  }

  void metrics(Call call) throws IOException {
    call.send(PROMETHEUS_TEXT, meters.scrape().getBytes(UTF_8));
  }

  void peer(Call call) throws IOException {
    try (RequestBody body = new RequestBody(call.exchange(), budget)) {
      call.send("application/octet-stream", peers.answer(body.read()));
    }
  }
}
