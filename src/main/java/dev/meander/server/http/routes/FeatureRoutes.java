package dev.meander.server.http.routes;

import static dev.meander.server.http.transport.MediaTypes.CSV;
import static dev.meander.server.http.transport.MediaTypes.GEOJSON;
import static dev.meander.server.http.transport.MediaTypes.JSON;
import static dev.meander.server.model.BadInputException.quote;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.meander.geo.Box;
import dev.meander.geo.CellGrid;
import dev.meander.server.format.Rfc3339;
import dev.meander.server.format.geojson.FeatureWriter;
import dev.meander.server.http.params.PercentCoding;
import dev.meander.server.http.params.QueryParameters;
import dev.meander.server.http.params.SearchParameters;
import dev.meander.server.http.transport.Call;
import dev.meander.server.http.transport.MediaTypes;
import dev.meander.server.http.transport.Problem;
import dev.meander.server.model.CellCounts;
import dev.meander.server.model.Feature;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.Page;
import dev.meander.server.model.Search;
import dev.meander.server.query.ClusterQueries;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** Reading objects: one, those that match now, and their past fixes. */
final class FeatureRoutes {
  private final ClusterQueries queries;
  private final SearchParameters searches;

  FeatureRoutes(ClusterQueries queries) {
    this.queries = queries;
    this.searches = new SearchParameters(queries::fence);
  }

  void item(Call call) throws IOException {
    call.requireJson();
    ObjectKey key = call.key();
    Feature feature = queries.find(key).orElseThrow(() -> notFound(key));
    String collection = call.url("/collections/" + key.collection());
    List<Link> links =
        List.of(
            new Link("self", GEOJSON, collection + "/items/" + PercentCoding.encode(key.id())),
            new Link("collection", JSON, collection));
    call.sendObject(
        GEOJSON,
        json -> {
          FeatureWriter.writeMembers(json, feature);
          Link.writeAll(json, links);
        });
  }

  private static Problem notFound(ObjectKey key) {
    return new Problem(
        HttpStatus.NOT_FOUND_404,
        "the collection " + key.collection() + " has no object with the id " + quote(key.id()));
  }

  void items(Call call) throws IOException {
    String name = call.collection();
    answer(call, "/items", query -> searches.items(name, query, System.currentTimeMillis()));
  }

  void history(Call call) throws IOException {
    String name = call.collection();
    answer(call, "/history", query -> searches.history(name, query, System.currentTimeMillis()));
  }

  private void answer(Call call, String resource, Function<QueryParameters, Search> reader)
      throws IOException {
    QueryParameters query = call.query();
    QueryParameters paged = query.forOnePage();
    Pager pager = new Pager(reader, queries::search);
    String collection = call.url("/collections/" + call.collection());
    if (query.has("grid")) {
      call.requireJson();
      linkQueryables(call, collection);
      sendGrid(call, SearchParameters.grid(query), reader.apply(paged.without("bbox")), pager);
      return;
    }
    boolean csv = call.prefers(CSV) || query.choice("f", "json", "geojson", "csv").equals("csv");
    Pager.Step first = pager.askAfter(query.offset(), paged);
    Page page = first.page();
    Iterable<Feature> features = query.wantsAll() ? pager.from(first) : page.features();
    String url = collection + resource;
    String next = first.next() == null || query.wantsAll() ? null : url + first.next();
    if (csv) {
      CsvTable table = new CsvTable(features);
      describeInHeaders(call.answerHeaders(), page, next, pager.sawStale());
      if (!query.wantsAll()) {
        call.answerHeaders().put("OGC-NumberReturned", Integer.toString(page.features().size()));
      }
      call.answerHeaders()
          .put("Content-Disposition", "attachment; filename=\"" + call.collection() + ".csv\"");
      table.writeTo(call.open(CSV + MediaTypes.IN_UTF_8));
      return;
    }
    List<Link> links = new ArrayList<>(3);
    links.add(new Link("self", GEOJSON, url + query));
    links.add(new Link("alternate", CSV, url + query.textWith("f", "csv")));
    if (next != null) {
      links.add(new Link("next", GEOJSON, next));
    }
    linkQueryables(call, collection);
    call.sendObject(
        GEOJSON,
        json -> {
          writeCollection(json, page, features);
          writeStale(json, pager.sawStale());
          Link.writeAll(json, links);
        });
  }

  /** Not for a table, whose readers take any Link header for that of the next page. */
  private static void linkQueryables(Call call, String collection) {
    call.answerHeaders().put("Link", SchemaRoutes.queryablesLink(collection).toHeader());
  }

  private static void writeCollection(JsonGenerator json, Page first, Iterable<Feature> features)
      throws IOException {
    json.writeStringField("type", "FeatureCollection");
    json.writeNumberField("numberMatched", first.matched());
    json.writeStringField("timeStamp", Rfc3339.format(System.currentTimeMillis()));
    if (first.keptSince().isPresent()) {
      json.writeStringField("kept_since", Rfc3339.format(first.keptSince().getAsLong()));
    }
    json.writeFieldName("features");
    long returned = FeatureWriter.write(json, features);
    json.writeNumberField("numberReturned", returned);
  }

  private static void writeStale(JsonGenerator json, boolean stale) throws IOException {
    if (stale) {
      json.writeBooleanField("stale", true);
    }
  }

  private void sendGrid(Call call, CellGrid grid, Search search, Pager pager) throws IOException {
    CellCounts cells =
        call.query().has("k")
            ? countOneByOne(grid, call.query(), pager)
            : queries.count(search, grid);
    Box box = grid.box();
    call.sendObject(
        JSON,
        json -> {
          json.writeFieldName("bbox");
          json.writeArray(new double[] {box.west(), box.south(), box.east(), box.north()}, 0, 4);
          json.writeNumberField("columns", grid.columns());
          json.writeNumberField("rows", grid.rows());
          json.writeFieldName("counts");
          json.writeArray(cells.counts(), 0, grid.cellCount());
          writeStale(json, cells.stale());
        });
  }

  /** No partition knows which of its objects are among the nearest of all. */
  private static CellCounts countOneByOne(CellGrid grid, QueryParameters query, Pager pager) {
    long[] counts = new long[grid.cellCount()];
    Pager.Step first = pager.ask(query.with("limit", "all").forOnePage());
    pager.from(first).forEach(feature -> counts[grid.cellOf(feature.shape())]++);
    return new CellCounts(counts, pager.sawStale());
  }

  /** A table has no place for what a FeatureCollection says about itself. */
  private static void describeInHeaders(
      HttpFields.Mutable headers, Page page, @Nullable String next, boolean stale) {
    headers.put("OGC-NumberMatched", Long.toString(page.matched()));
    page.keptSince().ifPresent(time -> headers.put("Meander-Kept-Since", Rfc3339.format(time)));
    if (stale) {
      headers.put("Meander-Stale", "true");
    }
    if (next != null) {
      headers.put("Link", new Link("next", CSV, next).toHeader());
    }
  }
}
