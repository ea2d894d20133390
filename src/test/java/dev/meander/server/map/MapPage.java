package dev.meander.server.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.Point;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.PointerInput;
import org.openqa.selenium.interactions.PointerInput.Origin;
import org.openqa.selenium.interactions.Sequence;
import org.openqa.selenium.logging.LogEntry;

/** The map as a user sees and works it. */
record MapPage(ChromeDriver browser) {
  /** The address's ending, {@code #zoom/latitude/longitude}. */
  record View(double zoom, double lat, double lon) {
    @Override
    public String toString() {
      return "#" + zoom + "/" + lat + "/" + lon;
    }
  }

  static void eventually(ThrowingRunnable assertion) {
    await()
        .atMost(Duration.ofSeconds(40))
        .pollInSameThread()
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(assertion);
  }

  void resize(int width, int height) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  void open(URI server) {
    browser.get(server + "/");
  }

  void open(URI server, View view) {
    browser.get(server + "/" + view);
    awaitText("#status", "Connected");
  }

  WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  void click(String selector) {
    eventually(() -> find(selector).click());
  }

  /** The visible text of each match. */
  List<String> texts(String selector) {
    return browser.findElements(By.cssSelector(selector)).stream()
        .map(WebElement::getText)
        .toList();
  }

  void awaitText(String selector, String... parts) {
    eventually(() -> assertThat(find(selector).getText()).contains(parts));
  }

  /** Waits until the page follows events, of which it has seen none. */
  void awaitListening() {
    eventually(() -> assertThat(find("#event-count").getText()).isEqualTo("listening"));
  }

  /** Types wherever the focus is. */
  void press(CharSequence... keys) {
    new Actions(browser).sendKeys(keys).perform();
  }

  View view() {
    String fragment = URI.create(browser.getCurrentUrl()).getFragment();
    assertThat(fragment).isNotNull();
    String[] parts = fragment.split("/");
    return new View(Double.valueOf(parts[0]), Double.valueOf(parts[1]), Double.valueOf(parts[2]));
  }

  /** Where a place is, in pixels from the middle of the map. */
  private Point offsetOf(double lon, double lat) {
    View view = view();
    double pixelsPerDegree = 256 * Math.pow(2, view.zoom()) / 360;
    return new Point(
        (int) Math.round(Math.IEEEremainder(lon - view.lon(), 360) * pixelsPerDegree),
        (int) Math.round((stretched(view.lat()) - stretched(lat)) * pixelsPerDegree));
  }

  private static double stretched(double lat) {
    return Math.toDegrees(Math.log(Math.tan(Math.toRadians(45 + lat / 2))));
  }

  private Actions pointAt(Actions actions, double lon, double lat) {
    Point offset = offsetOf(lon, lat);
    return actions.moveToElement(find("#map"), offset.x, offset.y);
  }

  void clickAt(double lon, double lat) {
    pointAt(new Actions(browser, Duration.ZERO), lon, lat).click().perform();
  }

  void drag(double fromLon, double fromLat, double toLon, double toLat) {
    Actions held = pointAt(new Actions(browser), fromLon, fromLat).clickAndHold();
    pointAt(held, toLon, toLat).release().perform();
  }

  void swipe(double fromLon, double fromLat, double toLon, double toLat) {
    PointerInput finger = new PointerInput(PointerInput.Kind.TOUCH, "finger");
    Origin middle = Origin.fromElement(find("#map"));
    browser.perform(
        List.of(
            new Sequence(finger, 0)
                .addAction(
                    finger.createPointerMove(Duration.ZERO, middle, offsetOf(fromLon, fromLat)))
                .addAction(finger.createPointerDown(0))
                .addAction(
                    finger.createPointerMove(
                        Duration.ofMillis(200), middle, offsetOf(toLon, toLat)))
                .addAction(finger.createPointerUp(0))));
  }

  /** Whether a canvas (ground, objects or notes) has paint within two pixels of a place. */
  boolean isPainted(String canvas, double lon, double lat) {
    Point offset = offsetOf(lon, lat);
    return (Boolean)
        browser.executeScript(
            """
            const [canvas, x, y] = arguments;
            const left = Math.round(canvas.width / 2 + x), top = Math.round(canvas.height / 2 + y);
            const { data } = canvas.getContext('2d').getImageData(left - 2, top - 2, 5, 5);
            return data.some((value, at) => at % 4 === 3 && value > 0);
            """,
            find("canvas#" + canvas), offset.x, offset.y);
  }

  void awaitPaint(String canvas, double lon, double lat) {
    eventually(() -> assertThat(isPainted(canvas, lon, lat)).as("paint on " + canvas).isTrue());
  }

  void awaitNoPaint(String canvas, double lon, double lat) {
    eventually(() -> assertThat(isPainted(canvas, lon, lat)).as("paint on " + canvas).isFalse());
  }

  /** Script errors and breaches of the content security policy since the last call. */
  List<String> complaints() {
    return browser.manage().logs().get("browser").getAll().stream()
        .map(LogEntry::getMessage)
        .filter(line -> line.contains("Uncaught") || line.contains("Content Security Policy"))
        .toList();
  }

  /** The origins that the page has fetched anything from. */
  List<String> originsAsked() {
    Object origins =
        browser.executeScript(
            "return performance.getEntriesByType('resource').map(it => new URL(it.name).origin)");
    return ((List<?>) origins).stream().map(String::valueOf).distinct().toList();
  }
}
