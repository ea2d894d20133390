package dev.meander.server;

import dev.meander.server.config.HistorySettings;
import dev.meander.server.config.Settings;
import dev.meander.server.config.StartupException;
import dev.meander.server.embedded.DataFolder;
import dev.meander.server.embedded.EmbeddedCluster;
import dev.meander.server.events.EventLog;
import dev.meander.server.fences.FenceIndex;
import dev.meander.server.fences.UpdateRules;
import dev.meander.server.format.avro.AvroCodecs;
import dev.meander.server.health.ClusterHealth;
import dev.meander.server.health.HistoryCutWarning;
import dev.meander.server.health.InstanceGauges;
import dev.meander.server.http.routes.EraseRoutes;
import dev.meander.server.http.routes.OperationRoutes;
import dev.meander.server.http.routes.RouteTable;
import dev.meander.server.http.transport.Dispatcher;
import dev.meander.server.http.transport.HttpServer;
import dev.meander.server.http.transport.Route;
import dev.meander.server.http.transport.ServerPort;
import dev.meander.server.kafka.AbandonedTransactions;
import dev.meander.server.kafka.AcknowledgedOffsets;
import dev.meander.server.kafka.BackgroundChecks;
import dev.meander.server.kafka.ClientSettings;
import dev.meander.server.kafka.CommitPace;
import dev.meander.server.kafka.DiskSpace;
import dev.meander.server.kafka.GroupMembership;
import dev.meander.server.kafka.GroupVersion;
import dev.meander.server.kafka.InputClock;
import dev.meander.server.kafka.InputProgress;
import dev.meander.server.kafka.Lease;
import dev.meander.server.kafka.Partitioning;
import dev.meander.server.kafka.StandbyCopies;
import dev.meander.server.kafka.StateFolder;
import dev.meander.server.kafka.StreamClients;
import dev.meander.server.kafka.TopicSetup;
import dev.meander.server.model.RecordRoom;
import dev.meander.server.query.ClusterQueries;
import dev.meander.server.query.LocalAnswers;
import dev.meander.server.query.LocalFigures;
import dev.meander.server.query.LocalStores;
import dev.meander.server.query.LocalVisits;
import dev.meander.server.query.PartitionDirectory;
import dev.meander.server.query.PeerClient;
import dev.meander.server.query.PeerService;
import dev.meander.server.query.ScatterGather;
import dev.meander.server.query.UpgradeCheck;
import dev.meander.server.stream.FenceTable;
import dev.meander.server.stream.MeanderTopology;
import dev.meander.server.stream.ObjectMemory;
import dev.meander.server.stream.PartitionStores;
import dev.meander.server.stream.RunningTasks;
import dev.meander.server.stream.SchemaLookups;
import dev.meander.server.stream.StreamEngine;
import dev.meander.server.stream.StreamMeters;
import dev.meander.server.stream.UpkeepSchedule;
import dev.meander.server.stream.WaitingCodecs;
import dev.meander.server.webhooks.Webhooks;
import dev.meander.server.write.Eraser;
import dev.meander.server.write.KafkaUpdateWriter;
import dev.meander.server.write.StreamWaiter;
import dev.meander.server.write.UpdateWriter;
import dev.meander.server.write.UpdatesProducer;
import dev.meander.server.write.WriteAdmission;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.HostInfo;
import org.apache.kafka.streams.state.StoreBuilder;

/**
 * One running instance. Its constructor builds every part by hand, each from those before it, and
 * then starts them.
 */
public final class Server {
  private static final Duration READY_POLL = Duration.ofMillis(50);

  private final URI url;
  private final Settings settings;
  private final StreamEngine engine;
  private final ClusterQueries queries;
  private final UpdateWriter writer;
  private final ClusterHealth health;
  private final List<Route> routes;

  /**
   * Starts an instance, which stops with the lifetime. It answers 503 until it is ready.
   *
   * @throws StartupException with a line for the user
   */
  public static Server start(Settings given, Lifetime lifetime) {
    boolean embedded = given.bootstrapServers().isEmpty();
    if (embedded) {
      lifetime.own(DataFolder.lock(given.dataDir()));
    }
    ServerPort port = lifetime.own(ServerPort.open(given.http()));
    Settings settings = given;
    if (embedded) {
      EmbeddedCluster cluster = lifetime.own(EmbeddedCluster.start(given));
      settings = given.withCluster(cluster.bootstrapServers(), cluster.registryUrl());
    }
    try {
      return new Server(settings, embedded, port, lifetime);
    } catch (KafkaException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new StartupException("Kafka's client refuses its settings: " + cause.getMessage(), e);
    }
  }

  private Server(Settings settings, boolean embedded, ServerPort port, Lifetime lifetime) {
    this.url = port.url();
    this.settings = settings;
    String application = settings.applicationId();
    HistorySettings kept = settings.history();
    var meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    URI advertised = settings.http().advertisedUrl().orElseGet(port::networkUrl);
    HostInfo self = new HostInfo(advertised.getHost(), portOf(advertised));

    KafkaParts kafka = connect(settings, embedded, lifetime);
    String member = embedded ? "embedded" : self.host() + "-" + self.port();
    StreamParts stream = buildStream(settings, kafka, self, member, meters, lifetime);
    Partitioning partitioning = kafka.partitioning;
    engine = stream.engine;
    var webhooks =
        lifetime.own(
            new Webhooks(
                settings,
                kafka.admin,
                kafka.topics.describeEvents(),
                kafka.codecs,
                member,
                meters));

    // Queries
    var stores = new LocalStores(engine.streams(), kafka.lease, stream.running, stream.copies);
    LocalFigures figures = figuresOf(stores, kafka, stream, webhooks, embedded);
    var visits = new LocalVisits(stores, stream.fences, kept.keepsVisits());
    var answers = new LocalAnswers(stores, figures, visits, partitioning);
    var directory = new PartitionDirectory(engine.streams(), settings.topics().updates(), self);
    var peers = new PeerClient(settings, advertised.getScheme());
    var scatter = new ScatterGather(stores, answers, directory, peers, partitioning);
    var upgrade = new UpgradeCheck(scatter, directory, stream.version);
    queries =
        new ClusterQueries(
            scatter,
            stores,
            partitioning,
            stream.fences,
            engine::hasStarted,
            upgrade,
            kept.enabled());

    // Writes
    var rules = new UpdateRules(settings.objects(), stream.room, InstantSource.system());
    var admission = new WriteAdmission(scatter, kafka.progress, partitioning, figures);
    var producer =
        new UpdatesProducer(
            kafka.clients, settings.topics(), partitioning, kafka.codecs, kafka.acknowledged);
    lifetime.own(producer);
    var waiter = new StreamWaiter(kafka.progress, kafka.pace, producer, scatter);
    writer = new KafkaUpdateWriter(rules, admission, producer, waiter, upgrade);
    var erase = new EraseRoutes(new Eraser(producer, waiter, queries, upgrade));

    // Health, events and HTTP
    var identity = new ClusterHealth.Identity(application, partitioning.count(), self, peers::url);
    health = new ClusterHealth(scatter, stores, kafka.progress, engine.failure(), identity);
    InstanceGauges.register(figures, kafka.progress, kafka.inputClock, meters);
    EventLog events = lifetime.own(new EventLog(settings, kafka.codecs, meters));
    var peerService = new PeerService(answers, application, partitioning);
    var operations = new OperationRoutes(health, peerService, meters);
    routes = RouteTable.of(settings.http(), queries, writer, events, erase, operations);
    var http = lifetime.own(new HttpServer(port, new Dispatcher(settings, meters, routes)));

    engine.start();
    webhooks.start();
    lifetime.own(
        new BackgroundChecks(
            kafka.membership::renewLease,
            kafka.abandoned,
            kafka.inputClock::advance,
            () -> stream.memory.weigh(figures.liveBytes()),
            admission::measure,
            upgrade::run,
            new HistoryCutWarning(figures, kept.retention())));
    lifetime.own(new HandOver(kafka.lease, engine, scatter, http));
  }

  /** What the first step hands on. Neither this nor the next leaves the class. */
  private record KafkaParts(
      ClientSettings clients,
      Admin admin,
      TopicSetup topics,
      Partitioning partitioning,
      AvroCodecs codecs,
      InputProgress progress,
      CommitPace pace,
      AcknowledgedOffsets acknowledged,
      InputClock inputClock,
      Lease lease,
      GroupMembership membership,
      AbandonedTransactions abandoned) {}

  private record StreamParts(
      StreamEngine engine,
      FenceIndex fences,
      RecordRoom room,
      ObjectMemory memory,
      RunningTasks running,
      StandbyCopies copies,
      GroupVersion version) {}

  private static KafkaParts connect(Settings settings, boolean embedded, Lifetime lifetime) {
    var clients = new ClientSettings(settings);
    Admin admin = Admin.create(clients.admin());
    lifetime.own(() -> admin.close(Duration.ZERO));
    var topics = new TopicSetup(admin, settings);
    Partitioning partitioning = topics.prepare();
    topics.prepareSources(embedded);
    AvroCodecs codecs = lifetime.own(new AvroCodecs(settings));
    InputProgress progress = lifetime.own(new InputProgress(admin, settings));
    var lease = new Lease(clients.session(), System::nanoTime);
    var membership = new GroupMembership(admin, settings.applicationId(), lease);
    return new KafkaParts(
        clients,
        admin,
        topics,
        partitioning,
        codecs,
        progress,
        clients.newCommitPace(),
        new AcknowledgedOffsets(),
        new InputClock(progress),
        lease,
        membership,
        new AbandonedTransactions(admin, settings.applicationId(), membership));
  }

  private static StreamParts buildStream(
      Settings settings,
      KafkaParts kafka,
      HostInfo self,
      String member,
      MeterRegistry meters,
      Lifetime lifetime) {
    String application = settings.applicationId();
    InstantSource clock = InstantSource.system();
    var version = new GroupVersion();
    List<StoreBuilder<?>> stores =
        PartitionStores.builders(settings, kafka.partitioning, version, clock);
    Map<String, String> changelogs = kafka.topics.prepareChangelogs(stores, kafka.partitioning);
    RecordRoom room = kafka.topics.recordRoom();
    var folder =
        lifetime.own(StateFolder.take(kafka.clients.stateRoot(), application, member, changelogs));
    var fences = new FenceIndex(FenceTable.of(settings.topics().fences()));
    var memory = new ObjectMemory(settings.objects().memoryLimitBytes());
    var running = new RunningTasks();
    var codecs = new WaitingCodecs(kafka.codecs);
    var schemas = lifetime.own(new SchemaLookups(codecs, settings.sources()));
    var upkeep =
        new UpkeepSchedule(
            () -> kafka.lease.isHeld() && schemas.canEncode(), kafka.inputClock::caughtUpAsOf);
    Topology topology =
        new MeanderTopology(
                settings, kafka.partitioning, room, codecs, new StreamMeters(meters), clock)
            .build(stores, fences, memory, running, upkeep, kafka.pace);
    var copies = new StandbyCopies(application);
    StreamsConfig config = kafka.clients.streams(topology, folder.path(), self, member);
    var clients =
        new StreamClients(config, kafka.lease, kafka.membership, copies, schemas, kafka.pace);
    var engine = new StreamEngine(topology, clients, codecs);
    schemas.registerOwn();
    return new StreamParts(lifetime.own(engine), fences, room, memory, running, copies, version);
  }

  private static LocalFigures figuresOf(
      LocalStores stores,
      KafkaParts kafka,
      StreamParts stream,
      Webhooks webhooks,
      boolean embedded) {
    return new LocalFigures(
        stores,
        stream.fences,
        stream.memory,
        DiskSpace.ofInstance(kafka.clients, embedded),
        kafka.acknowledged,
        stream.engine.restores(),
        kafka.clients.settings().history(),
        webhooks::status);
  }

  private static int portOf(URI url) {
    return url.getPort() >= 0 ? url.getPort() : "https".equals(url.getScheme()) ? 443 : 80;
  }

  public URI url() {
    return url;
  }

  /** As given, but pointing at the embedded cluster if there is one. */
  public Settings settings() {
    return settings;
  }

  public StreamEngine engine() {
    return engine;
  }

  public ClusterQueries queries() {
    return queries;
  }

  public UpdateWriter writer() {
    return writer;
  }

  public ClusterHealth health() {
    return health;
  }

  public List<Route> routes() {
    return routes;
  }

  /** Returns once every partition answers. */
  public void awaitReady() {
    while (health.whyNotReady().isPresent()) {
      if (engine.failure().isDone()) {
        throw new StartupException(engine.failure().join());
      }
      LockSupport.parkNanos(READY_POLL.toNanos());
    }
  }

  /** Blocks while the server runs, and throws the cause if its stream fails for good. */
  public void runUntilFailure() {
    throw new StartupException(engine.failure().join());
  }
}
