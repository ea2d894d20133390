package dev.meander.bench.server;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.bench.server.CityFleet.Position;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Ten gateways, each of which sends its 1,000 vehicles' positions, waits until queries see them,
 * and sends the next. Both sides keep the latest and the history, and neither flushes to disk.
 */
public final class WriteRace implements AutoCloseable {
  private static final int BATCH = 1000;
  private static final int GATEWAYS = CityFleet.VEHICLES / BATCH;
  private static final int BATCHES_PER_ROUND = 30;
  private static final String ITEMS = "/collections/cars/items";

  private static final String TABLES =
      """
      CREATE EXTENSION postgis;
      CREATE TABLE fixes (id text COLLATE "C", time timestamptz, at geometry(Point), properties jsonb);
      CREATE TABLE latest (LIKE fixes, PRIMARY KEY (id));
      CREATE INDEX ON latest USING gist (at);
      CREATE INDEX ON fixes USING gist (at);
      CREATE INDEX ON fixes (time);
      CREATE INDEX ON fixes (id, time);
      """;

  private static final String STATEMENT =
      """
      PREPARE report (text[], bigint[], float8[], float8[], jsonb[]) AS
        WITH batch AS (
          SELECT id, to_timestamp(millis / 1000.0), ST_MakePoint(lon, lat), properties
          FROM unnest($1, $2, $3, $4, $5) AS given (id, millis, lon, lat, properties)),
        kept AS (INSERT INTO fixes SELECT * FROM batch)
        INSERT INTO latest SELECT * FROM batch ON CONFLICT (id) DO UPDATE
          SET time = excluded.time, at = excluded.at, properties = excluded.properties
          WHERE excluded.time >= latest.time;
      """;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HistoryServer meander = new HistoryServer();
  private final Postgres postgres = new Postgres();
  private final CityFleet ourFleet = new CityFleet();
  private final CityFleet theirFleet = new CityFleet();
  private long ourFixes;
  private long theirFixes;

  public WriteRace() throws IOException {
    postgres.psql(TABLES);
  }

  public double meanderPerSecond() throws Exception {
    List<Callable<?>> gateways = new ArrayList<>();
    for (List<String> bodies : nextRound(ourFleet, WriteRace::geoJson)) {
      gateways.add(
          () -> {
            for (String body : bodies) {
              assertThat(meander.api.send("POST", ITEMS + "?wait=true", body).statusCode())
                  .isEqualTo(200);
            }
            return null;
          });
    }
    double rate = perSecond(gateways);
    ourFixes += BATCHES_PER_ROUND * CityFleet.VEHICLES;
    assertThat(meander.fixes("cars")).isEqualTo(ourFixes);
    return rate;
  }

  public double postgisPerSecond() throws Exception {
    List<Callable<?>> gateways = new ArrayList<>();
    for (List<String> calls : nextRound(theirFleet, WriteRace::sql)) {
      Path script = postgres.script(STATEMENT + String.join("\n", calls));
      gateways.add(() -> postgres.psql(script));
    }
    double rate = perSecond(gateways);
    theirFixes += BATCHES_PER_ROUND * CityFleet.VEHICLES;
    assertThat(postgres.psql("SELECT count(*) FROM fixes;").number("(\\d+)")).isEqualTo(theirFixes);
    // Autovacuum would do this, but during the other side's turn.
    postgres.psql("VACUUM ANALYZE;");
    return rate;
  }

  /** Each gateway's batches. */
  private static List<List<String>> nextRound(
      CityFleet fleet, Function<List<Position>, String> format) {
    List<Position> all = new ArrayList<>();
    fleet.inOrderOfTime(BATCHES_PER_ROUND, all::add);
    return IntStream.range(0, GATEWAYS)
        .mapToObj(
            gateway ->
                IntStream.range(0, BATCHES_PER_ROUND)
                    .map(step -> step * CityFleet.VEHICLES + gateway * BATCH)
                    .mapToObj(first -> format.apply(all.subList(first, first + BATCH)))
                    .toList())
        .toList();
  }

  private double perSecond(List<Callable<?>> gateways) throws Exception {
    long start = System.nanoTime();
    List<Future<?>> running = new ArrayList<>();
    gateways.forEach(it -> running.add(threads.submit(it)));
    for (Future<?> gateway : running) {
      gateway.get();
    }
    return BATCHES_PER_ROUND * CityFleet.VEHICLES * 1e9 / (System.nanoTime() - start);
  }

  private static String geoJson(List<Position> batch) {
    return batch.stream()
        .map(
            it ->
                "{\"type\":\"Feature\",\"id\":\""
                    + it.id()
                    + "\",\"geometry\":{\"type\":\"Point\",\"coordinates\":["
                    + it.lon()
                    + ","
                    + it.lat()
                    + "]},\"properties\":{\"time\":\""
                    + Instant.ofEpochMilli(it.time())
                    + "\","
                    + it.properties().substring(1)
                    + "}")
        .collect(joining(",", "{\"type\":\"FeatureCollection\",\"features\":[", "]}"));
  }

  private static String sql(List<Position> batch) {
    List<Function<Position, Object>> columns =
        List.of(
            Position::id,
            Position::time,
            Position::lon,
            Position::lat,
            it -> '"' + it.properties().replace("\"", "\\\"") + '"');
    return columns.stream()
        .map(it -> batch.stream().map(it).map(String::valueOf).collect(joining(",", "'{", "}'")))
        .collect(joining(",", "EXECUTE report (", ");"));
  }

  @Override
  public void close() throws IOException {
    threads.shutdownNow();
    meander.close();
    postgres.close();
  }
}
