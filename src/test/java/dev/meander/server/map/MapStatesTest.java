package dev.meander.server.map;

import static dev.meander.server.Api.point;
import static dev.meander.server.map.MapPage.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.net.httpserver.HttpServer;
import dev.meander.Programs;
import dev.meander.server.MeanderProcess;
import dev.meander.server.TestServer;
import dev.meander.server.map.MapPage.View;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The page with servers that are empty, away, locked or set up differently. */
class MapStatesTest extends BrowserTest {

  @Test
  void anEmptyServerSaysHowToBeginAndTheMapGoesToTheFirstObject() {
    try (TestServer server = TestServer.start(Map.of("history.retention", "0"))) {
      page.open(server.api().url());
      page.awaitText("#empty", "Nothing here yet");
      Programs.run(Path.of("."), "sh", "-c", page.find("#first-write code").getText());

      eventually(() -> assertThat(page.view().lon()).isCloseTo(-97.74, within(0.01)));
      page.awaitPaint("objects", -97.74, 30.27);
      eventually(() -> assertThat(page.find("#empty").isDisplayed()).isFalse());
      page.awaitText("#time-start", "No history");
      assertThat(page.find("#time").isEnabled()).isFalse();
    }
  }

  @Test
  void saysWhenTheServerIsAwayAndCarriesOnWhenItIsBack() {
    Map<String, String> settings =
        Map.of(
            "application.id", TestServer.newApplicationId(),
            "http.port", String.valueOf(MeanderProcess.freePort()));
    try (TestServer first = TestServer.start(settings)) {
      first.api().post("fences", box("Yard", 10.01, 49.99, 10.03, 50.01));
      first.api().post("buses", point("7", 10, 50, ""));
      page.open(first.api().url(), new View(12, 50, 10));
      page.awaitPaint("objects", 10, 50);
    }
    page.awaitText("#status", "Disconnected");
    page.awaitText("#banner", "the server does not answer");

    try (TestServer second = TestServer.start(settings)) {
      second.api().post("buses", point("7", 10.02, 50, ""));
      page.awaitText("#status", "Connected");
      page.awaitPaint("objects", 10.02, 50);
      page.awaitText("#events", "enter", "Yard");
      assertThat(page.texts("#events li")).hasSize(1);
      assertThat(page.find("#banner").isDisplayed()).isFalse();
    }
  }

  @Test
  void waitsWhileTheServerCannotAnswer() {
    try (TestServer server = TestServer.start(Map.of())) {
      page.open(server.api().url(), new View(12, 50, 10));
      server.server().engine().streams().close();

      page.awaitText("#status", "Waiting");
      page.awaitText("#banner", "The server is not ready", "Trying again");
    }
  }

  @Test
  void asksForATokenAndUsesItForQueriesEventsAndWrites() {
    Map<String, String> tokens = Map.of("auth.read.tokens", "r3ad", "auth.write.tokens", "wr1te");
    try (TestServer server = TestServer.start(tokens)) {
      String path = "/collections/buses/items?wait=true";
      server.api().send("POST", path, point("7", 10, 50, ""), "Authorization", "Bearer wr1te");
      page.open(server.api().url());
      page.awaitText("#status", "Token needed");
      page.press("wrong", Keys.ENTER);
      page.awaitText("#token-error", "not one of this server's");
      page.press("r3ad", Keys.ENTER);
      page.awaitText("#status", "Connected");
      eventually(() -> assertThat(page.view().zoom()).isEqualTo(15));
      page.awaitPaint("objects", 10, 50);

      page.click("[data-tool=fence]");
      page.clickAt(9.997, 49.999);
      page.clickAt(10.003, 49.999);
      page.clickAt(10, 50.002);
      page.find("[name=fence]").sendKeys("Yard", Keys.ENTER);
      page.awaitText("#card .error", "may read, but not write");

      page.click("#change-token");
      page.press("wr1te", Keys.ENTER);
      page.awaitListening();
      page.click("[name=save]");
      page.awaitText("#events", "enter", "Yard");
      page.awaitText("#card", "Bearer $MEANDER_TOKEN");
      assertThat(page.browser().getPageSource() + page.browser().getCurrentUrl())
          .doesNotContain("wr1te");
    }
  }

  @Test
  void fetchesStreetTilesOnlyOnceTheyAreSwitchedOn() throws IOException {
    List<String> asked = new CopyOnWriteArrayList<>();
    HttpServer tiles =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    tiles.createContext(
        "/",
        exchange -> {
          asked.add(exchange.getRequestURI().getPath());
          exchange.sendResponseHeaders(404, -1);
          exchange.close();
        });
    tiles.start();
    String host = "127.0.0.1:" + tiles.getAddress().getPort();
    Map<String, String> settings =
        Map.of(
            "map.tiles.url",
            "http://" + host + "/{z}/{x}/{y}.png",
            "map.tiles.attribution",
            "<b>Our tiles</b>");
    try (TestServer server = TestServer.start(settings)) {
      page.open(server.api().url(), new View(3, 10, 10));
      page.awaitText("#streets-host", host);
      assertThat(asked).isEmpty();

      page.click("#streets");
      eventually(() -> assertThat(asked).contains("/3/4/3.png"));
      page.awaitText("#attribution", "<b>Our tiles</b>");
      page.awaitText("#streets-host", "fails");
    } finally {
      tiles.stop(0);
    }
  }
}
