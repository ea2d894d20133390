package dev.meander.bench;

import dev.meander.server.Api;
import dev.meander.server.MeanderProcess;
import dev.meander.server.map.Chromium;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;

/** {@code bin/bench map}: the page's frames with 10,000 moving objects in view. Needs Chromium. */
public final class MapBench {
  private static final int OBJECTS = 10_000;
  private static final int REPORT_SECONDS = 2;
  private static final Duration WARM_UP = Duration.ofSeconds(30);
  private static final Duration MEASURED = Duration.ofSeconds(15);
  private static final String FRAME_GAPS =
      """
      const [millis, done] = arguments, gaps = [], start = performance.now();
      let last;
      requestAnimationFrame(function frame(now) {
        if (last) gaps.push(now - last);
        last = now;
        now - start < millis ? requestAnimationFrame(frame) : done(gaps);
      });
      """;

  private MapBench() {}

  public static void main(String[] args) throws Exception {
    Path folder = Files.createTempDirectory("meander-bench");
    int port = MeanderProcess.freePort();
    Api api = new Api(URI.create("http://127.0.0.1:" + port));
    ScheduledExecutorService fleet = Executors.newSingleThreadScheduledExecutor();
    ChromeDriver browser = Chromium.start(folder.resolve("profile"));
    try (MeanderProcess server =
        MeanderProcess.start(
            "serve",
            "--port=" + port,
            "--kafka-port=0",
            "--registry-port=0",
            "--data-dir=" + folder.resolve("data"))) {
      server.awaitReady();
      var reports = fleet.scheduleAtFixedRate(() -> move(api), 0, REPORT_SECONDS, TimeUnit.SECONDS);
      browser.executeCdpCommand(
          "Emulation.setDeviceMetricsOverride",
          Map.of("width", 1280, "height", 800, "deviceScaleFactor", 1, "mobile", false));
      browser.get(api.url() + "/#12/50/10");
      Thread.sleep(WARM_UP.toMillis());
      List<?> gaps = (List<?>) browser.executeAsyncScript(FRAME_GAPS, MEASURED.toMillis());
      String shown = browser.findElement(By.id("collections")).getText();
      if (reports.isDone() || !shown.contains("10,000")) {
        throw new AssertionError(
            "the objects must move and be in view, but the page shows " + shown);
      }
      report(gaps.stream().mapToDouble(gap -> ((Number) gap).doubleValue()).sorted().toArray());
    } finally {
      fleet.shutdownNow();
      browser.quit();
      Utils.delete(folder.toFile());
    }
  }

  /** Each object circles a place of its own. */
  private static void move(Api api) {
    Random places = new Random(1);
    double turned = System.currentTimeMillis() / 10_000.0;
    api.post(
        "fleet",
        IntStream.range(0, OBJECTS)
            .mapToObj(
                i ->
                    Api.point(
                        "" + i,
                        places.nextDouble(9.88, 10.12) + 0.006 * Math.cos(turned + i),
                        places.nextDouble(49.94, 50.06) + 0.004 * Math.sin(turned + i),
                        ""))
            .toArray(String[]::new));
  }

  private static void report(double[] sortedGaps) throws Exception {
    Report report = new Report("map");
    report.add("frames_per_second", sortedGaps.length / (double) MEASURED.toSeconds(), "of 60");
    report.add("frame_p50_ms", sortedGaps[sortedGaps.length / 2], "");
    report.add("frame_p99_ms", sortedGaps[sortedGaps.length * 99 / 100], "");
    report.write();
  }
}
