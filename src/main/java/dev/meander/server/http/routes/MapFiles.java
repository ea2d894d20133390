package dev.meander.server.http.routes;

import static dev.meander.server.model.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.meander.server.config.HttpSettings;
import dev.meander.server.http.transport.Call;
import dev.meander.server.http.transport.MediaTypes;
import dev.meander.server.http.transport.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.MimeTypes;

/** Serves the map and the API page: their own files, libraries from WebJars, and settings. */
public final class MapFiles {
  private static final String OWN_FOLDER = "/dev/meander/server/map/";

  /** No name begins with a dot, so no path leaves its folder. */
  private static final Pattern FILE = Pattern.compile("(?:[\\w-]+/){0,8}[\\w-][\\w.-]*\\.(\\w+)");

  /** A tile address up to its path. Leaflet fills in {s} with one of several subdomains. */
  private static final Pattern TILE_HOST =
      Pattern.compile("(https?://)([^/]*\\{s}[^/.]*)?([\\w.:-]+)/");

  private final HttpSettings settings;
  private final Map<String, String> libraries =
      Map.of("leaflet/", webJar("leaflet") + "dist/", "swagger-ui/", webJar("swagger-ui-dist"));
  private final String policy;

  MapFiles(HttpSettings settings) {
    this.settings = settings;
    policy = contentSecurityPolicy(settings.mapTilesUrl());
  }

  private static String webJar(String name) {
    try (InputStream in =
        MapFiles.class.getResourceAsStream(
            "/META-INF/maven/org.webjars.npm/" + name + "/pom.properties")) {
      Properties artifact = new Properties();
      artifact.load(in);
      return "/META-INF/resources/webjars/" + name + "/" + artifact.getProperty("version") + "/";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String contentSecurityPolicy(String tilesUrl) {
    Matcher tiles = TILE_HOST.matcher(tilesUrl);
    String tileSource =
        tiles.lookingAt()
            ? " " + tiles.group(1) + (tiles.group(2) == null ? "" : "*") + tiles.group(3)
            : "";
    // Leaflet cancels a tile's download by pointing the image at a data: address.
    return "default-src 'self'; img-src 'self' data:"
        + tileSource
        + "; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  }

  void index(Call call) throws IOException {
    send(call, "index.html");
  }

  void apiPage(Call call) throws IOException {
    send(call, "api-page.html");
  }

  void file(Call call) throws IOException {
    String name = call.path().raw("file");
    if (name.equals("config.json")) {
      call.sendObject(
          MediaTypes.JSON,
          json -> {
            json.writeStringField("tilesUrl", settings.mapTilesUrl());
            json.writeStringField("tilesAttribution", settings.mapTilesAttribution());
          });
    } else {
      send(call, name);
    }
  }

  private void send(Call call, String name) throws IOException {
    Matcher file = FILE.matcher(name);
    String folder = name.substring(0, name.indexOf('/') + 1);
    String resource =
        libraries.getOrDefault(folder, OWN_FOLDER + folder) + name.substring(folder.length());
    try (InputStream in = file.matches() ? MapFiles.class.getResourceAsStream(resource) : null) {
      if (in == null) {
        throw new Problem(HttpStatus.NOT_FOUND_404, "the map has no file " + quote(name));
      }
      call.answerHeaders().put("Content-Security-Policy", policy);
      call.answerHeaders().put(HttpHeader.CACHE_CONTROL, "no-cache");
      call.send(mediaType(file.group(1)), in.readAllBytes());
    }
  }

  private static String mediaType(String extension) {
    String type =
        requireNonNullElse(MimeTypes.DEFAULTS.getMimeForExtension(extension), "text/plain");
    return type.startsWith("text/") ? type + MediaTypes.IN_UTF_8 : type;
  }
}
