package dev.meander.bench.server;

import dev.meander.server.MeanderProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Redis with persistence off, answering unsorted GEOSEARCH under redis-benchmark. It runs commands
 * on one thread, so each of the two cores gets a process with all the data, as with a replica.
 */
public final class RedisBoxes implements BoxServer {
  private final List<Integer> ports = List.of(MeanderProcess.freePort(), MeanderProcess.freePort());
  private final List<Process> processes = new ArrayList<>();
  private final ExecutorService clients = Executors.newCachedThreadPool();
  private final Boxes boxes;
  private double lastRateOfEach = 2000;

  public RedisBoxes(Path folder, Boxes boxes) throws IOException {
    this.boxes = boxes;
    Stream<String> commands =
        IntStream.range(0, Boxes.OBJECTS)
            .mapToObj(
                i -> "GEOADD fleet " + boxes.lon(i) + " " + boxes.lat(i) + " " + Traffic.id(i));
    Path load = Files.write(folder.resolve("redis.txt"), (Iterable<String>) commands::iterator);
    for (int port : ports) {
      Path log = folder.resolve("redis-" + port + ".log");
      processes.add(
          new ProcessBuilder(
                  "redis-server", "--bind", "127.0.0.1", "--port", "" + port, "--save", "")
              .directory(folder.toFile())
              .redirectOutput(log.toFile())
              .start());
      StreamRun.await(() -> Files.readString(log).contains("Ready to accept"));
      Tool.run(load, "redis-cli", "-p", port, "--pipe");
    }
  }

  private Tool search(String member, Object... tool) throws IOException {
    List<Object> call =
        List.of(
            "GEOSEARCH",
            "fleet",
            "FROMMEMBER",
            member,
            "BYBOX",
            boxes.sideMetres,
            boxes.sideMetres,
            "m",
            "WITHCOORD");
    return Tool.run(null, Stream.concat(Stream.of(tool), call.stream()).toArray());
  }

  @Override
  public String name() {
    return "redis";
  }

  @Override
  public Set<String> ids(int box) throws IOException {
    Stream<String> lines =
        search(Traffic.id(box), "redis-cli", "-p", ports.get(0)).output().lines();
    return lines.filter(line -> line.matches("\\d{12}")).collect(Collectors.toSet());
  }

  /**
   * It keeps 26 bits of each coordinate, and its box has the same width in metres at every
   * latitude.
   */
  @Override
  public double tolerance() {
    return 3e-5;
  }

  /** Its tool takes a number of requests, not a time. */
  @Override
  public double queriesPerSecond(int seconds) throws IOException {
    int requests = (int) (lastRateOfEach * seconds);
    List<CompletableFuture<Double>> rates =
        ports.stream()
            .map(port -> CompletableFuture.supplyAsync(() -> rateOf(port, requests), clients))
            .toList();
    lastRateOfEach = rates.stream().mapToDouble(CompletableFuture::join).average().orElseThrow();
    return ports.size() * lastRateOfEach;
  }

  private double rateOf(int port, int requests) {
    int connections = CONNECTIONS / ports.size();
    try {
      return search(
              "__rand_int__",
              "redis-benchmark",
              "-p",
              port,
              "-c",
              connections,
              "-n",
              requests,
              "-r",
              Boxes.COUNT,
              "-q")
          .number("([\\d.]+) requests per second");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    clients.shutdownNow();
    processes.forEach(Process::destroy);
    processes.forEach(process -> process.onExit().join());
  }
}
