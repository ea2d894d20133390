package dev.meander.bench.server;

import dev.meander.server.MeanderProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.kafka.common.utils.Utils;

/** A PostgreSQL of its own that holds its tables in memory, and pgbench to put it under load. */
final class Postgres implements AutoCloseable {
  private static final String SETTINGS =
      " -k '' -h 127.0.0.1 -c shared_buffers=4GB -c jit=off -c fsync=off -c random_page_cost=1"
          + " -c max_parallel_workers_per_gather=0 -c max_wal_size=8GB";

  private static final Pattern EACH_SECOND = Pattern.compile("progress: \\S+ s, (\\S+) tps");

  private final int port = MeanderProcess.freePort();
  private final Path folder = Files.createTempDirectory("meander-postgis");
  private final Path data = folder.resolve("data");
  private final Path binaries = Path.of(Tool.run(null, "pg_config", "--bindir").output().strip());
  private final boolean root = System.getProperty("user.name").equals("root");

  Postgres() throws IOException {
    if (root) {
      Tool.run(null, "chown", "postgres", folder);
    }
    asOwner("initdb", "-D", data, "-U", "postgres", "-A", "trust");
    asOwner(
        "pg_ctl",
        "start",
        "-w",
        "-D",
        data,
        "-l",
        folder.resolve("log"),
        "-o",
        "-p " + port + SETTINGS);
  }

  /** PostgreSQL refuses to run as root. */
  private void asOwner(String program, Object... arguments) throws IOException {
    List<Object> command =
        new ArrayList<>(root ? List.of("runuser", "-u", "postgres", "--") : List.of());
    command.add(binaries.resolve(program));
    command.addAll(List.of(arguments));
    Tool.run(null, command.toArray());
  }

  Tool psql(String sql) throws IOException {
    return psql(script(sql));
  }

  Path script(String sql) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "input", ".sql"), sql);
  }

  Tool psql(Path script) throws IOException {
    return Tool.run(script, binaries.resolve("psql"), "-qAt", "-v", "ON_ERROR_STOP=1", address());
  }

  private String address() {
    return "postgresql://postgres@127.0.0.1:" + port + "/postgres";
  }

  /** Runs a query as a prepared statement, with the number of a random box for {@code :n}. */
  double queriesPerSecond(String query, int seconds) throws IOException {
    return queriesPerSecond(query, 2, seconds);
  }

  /** Each new connection is slow until it has mapped the shared buffers, so it first warms up. */
  double queriesPerSecond(String query, int warmUpSeconds, int seconds) throws IOException {
    String random = "\\set n random(0, " + (Boxes.COUNT - 1) + ")\n";
    Path script = Files.writeString(folder.resolve("load.sql"), random + query);
    Tool pgbench =
        Tool.run(
            null,
            binaries.resolve("pgbench"),
            "-n",
            "-M",
            "prepared",
            "-c",
            BoxServer.CONNECTIONS,
            "-T",
            warmUpSeconds + seconds,
            "-P",
            1,
            "-f",
            script,
            address());
    return EACH_SECOND
        .matcher(pgbench.output())
        .results()
        .skip(warmUpSeconds)
        .mapToDouble(second -> Double.parseDouble(second.group(1)))
        .average()
        .orElseThrow();
  }

  @Override
  public void close() throws IOException {
    asOwner("pg_ctl", "stop", "-D", data, "-m", "immediate");
    Utils.delete(folder.toFile());
  }
}
