package dev.meander.server.http.routes;

import static dev.meander.server.http.transport.Route.Role.ANYONE;
import static dev.meander.server.http.transport.Route.Role.PEER;
import static dev.meander.server.http.transport.Route.Role.READER;
import static dev.meander.server.http.transport.Route.Role.WRITER;
import static org.eclipse.jetty.http.HttpMethod.DELETE;
import static org.eclipse.jetty.http.HttpMethod.GET;
import static org.eclipse.jetty.http.HttpMethod.POST;
import static org.eclipse.jetty.http.HttpMethod.PUT;

import dev.meander.server.config.HttpSettings;
import dev.meander.server.events.EventLog;
import dev.meander.server.http.params.SearchParameters;
import dev.meander.server.http.params.VisitParameters;
import dev.meander.server.http.transport.Route;
import dev.meander.server.query.ClusterQueries;
import dev.meander.server.query.PeerService;
import dev.meander.server.write.UpdateWriter;
import java.util.List;

/** Every route of the server. {@code openapi.json} describes them, and a test holds it to this. */
public final class RouteTable {
  private static final String COLLECTION = "/collections/{collectionId}";
  private static final String ITEMS = COLLECTION + "/items";
  private static final String ITEM = ITEMS + "/<featureId>";

  private static final List<String> NONE = List.of();
  private static final List<String> FORMAT = List.of("f");
  private static final List<String> WRITE = List.of("wait", "antimeridian");
  private static final List<String> REMOVE = List.of("wait", "time");
  private static final List<String> ERASE = List.of("id", "datetime", "wait");
  private static final List<String> TREE = List.of("level", "bbox", "limit", "f");
  private static final List<String> EVENTS =
      List.of("collection", "id", "fence", "type", "cursor", "limit", "f");

  private RouteTable() {}

  public static List<Route> of(
      HttpSettings settings,
      ClusterQueries queries,
      UpdateWriter writer,
      EventLog eventLog,
      EraseRoutes erase,
      OperationRoutes operations) {
    var map = new MapFiles(settings);
    var catalogue = new CatalogueRoutes(queries, map);
    var features = new FeatureRoutes(queries);
    var writes = new WriteRoutes(writer);
    var schemas = new SchemaRoutes(queries);
    var trees = new TreeRoute(queries);
    var events = new EventRoute(eventLog);
    var visits = new VisitRoute(queries);
    return List.of(
        // They are tried in order, so the busiest comes first.
        new Route(GET, ITEMS, READER, SearchParameters.ON_ITEMS, features::items),
        new Route(GET, ITEM, READER, FORMAT, features::item),
        new Route(
            GET, COLLECTION + "/history", READER, SearchParameters.ON_HISTORY, features::history),
        new Route(POST, ITEMS, WRITER, WRITE, writes::post),
        new Route(PUT, ITEM, WRITER, WRITE, writes::put),
        new Route(DELETE, ITEM, WRITER, REMOVE, writes::delete),
        new Route(DELETE, COLLECTION + "/history", WRITER, ERASE, erase::history),
        new Route(DELETE, COLLECTION, WRITER, List.of("wait"), erase::collection),
        new Route(GET, COLLECTION + "/tree", READER, TREE, trees::level),
        new Route(GET, COLLECTION + "/queryables", READER, FORMAT, schemas::queryables),
        new Route(GET, COLLECTION + "/schema", READER, FORMAT, schemas::schema),
        new Route(GET, COLLECTION, READER, FORMAT, catalogue::collection),
        new Route(GET, "/collections", READER, FORMAT, catalogue::collections),
        new Route(GET, "/events", READER, EVENTS, events::answer),
        new Route(GET, "/visits", READER, VisitParameters.NAMES, visits::answer),
        new Route(GET, "/", ANYONE, FORMAT, catalogue::landingPage),
        new Route(GET, "/conformance", ANYONE, FORMAT, catalogue::conformance),
        new Route(GET, "/api", ANYONE, FORMAT, catalogue::api),
        new Route(GET, "/health/live", ANYONE, NONE, operations::live),
        new Route(GET, "/health/ready", ANYONE, NONE, operations::ready),
        new Route(GET, "/status", READER, FORMAT, operations::status),
        new Route(GET, "/metrics", READER, NONE, operations::metrics),
        new Route(GET, "/map/<file>", ANYONE, NONE, map::file),
        new Route(POST, PeerService.PATH, PEER, NONE, operations::peer));
  }
}
