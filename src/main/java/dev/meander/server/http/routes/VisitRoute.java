package dev.meander.server.http.routes;

import static dev.meander.server.http.transport.MediaTypes.CSV;
import static dev.meander.server.http.transport.MediaTypes.JSON;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.meander.server.format.Rfc3339;
import dev.meander.server.format.csv.ExportedCell;
import dev.meander.server.http.params.QueryParameters;
import dev.meander.server.http.params.VisitParameters;
import dev.meander.server.http.transport.Call;
import dev.meander.server.http.transport.MediaTypes;
import dev.meander.server.model.VisitPage;
import dev.meander.server.model.VisitReport;
import dev.meander.server.model.VisitSearch;
import dev.meander.server.query.ClusterQueries;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code GET /visits}: who was in which fence, and for how long. */
final class VisitRoute {
  private static final List<ExportedCell> COLUMNS =
      Stream.of("collection", "id", "fence", "entered", "exited", "duration_s")
          .map(ExportedCell::bare)
          .toList();

  private final ClusterQueries queries;

  VisitRoute(ClusterQueries queries) {
    this.queries = queries;
  }

  void answer(Call call) throws IOException {
    QueryParameters query = call.query();
    boolean csv = call.prefers(CSV) || query.choice("f", "json", "csv").equals("csv");
    VisitSearch search = VisitParameters.read(query.forOnePage(), System.currentTimeMillis());
    VisitPage first = queries.visits(search);
    Iterable<VisitPage> pages = query.wantsAll() ? pagesFrom(first, search) : List.of(first);
    String url = call.url("/visits");
    String next =
        first.next() == null || query.wantsAll()
            ? null
            : url + VisitParameters.nextPage(query, search, first.next());
    if (csv) {
      sendTable(call, pages, first.matched(), next);
      return;
    }
    List<Link> links = new ArrayList<>(3);
    links.add(new Link("self", JSON, url + query));
    links.add(new Link("alternate", CSV, url + query.with("f", "csv")));
    if (next != null) {
      links.add(new Link("next", JSON, next));
    }
    call.sendObject(
        JSON,
        json -> {
          json.writeArrayFieldStart("visits");
          for (VisitPage page : pages) {
            for (VisitReport visit : page.visits()) {
              write(json, visit);
            }
          }
          json.writeEndArray();
          json.writeNumberField("numberMatched", first.matched());
          Link.writeAll(json, links);
        });
  }

  /** Each is asked for once the one before has been written. */
  private Iterable<VisitPage> pagesFrom(VisitPage first, VisitSearch search) {
    return () ->
        Stream.iterate(
                first,
                Objects::nonNull,
                page -> page.next() == null ? null : queries.visits(search.resumedAt(page.next())))
            .iterator();
  }

  private static void write(JsonGenerator json, VisitReport visit) throws IOException {
    json.writeStartObject();
    json.writeStringField("collection", visit.object().collection());
    json.writeStringField("id", visit.object().id());
    json.writeStringField("fence", visit.fence());
    json.writeStringField("entered", Rfc3339.format(visit.entered()));
    json.writeStringField("exited", exited(visit).orElse(null));
    json.writeFieldName("duration_s");
    json.writeRawValue(seconds(visit).orElse("null"));
    json.writeEndObject();
  }

  private static void sendTable(
      Call call, Iterable<VisitPage> pages, long matched, @Nullable String next)
      throws IOException {
    call.answerHeaders()
        .put("OGC-NumberMatched", Long.toString(matched))
        .put("Content-Disposition", "attachment; filename=\"visits.csv\"");
    if (next != null) {
      call.answerHeaders().put("Link", new Link("next", CSV, next).toHeader());
    }
    CsvRows table = new CsvRows(call.open(CSV + MediaTypes.IN_UTF_8));
    table.write(COLUMNS);
    for (VisitPage page : pages) {
      for (VisitReport visit : page.visits()) {
        table.write(
            List.of(
                ExportedCell.ofName(visit.object().collection()),
                ExportedCell.ofName(visit.object().id()),
                ExportedCell.ofName(visit.fence()),
                ExportedCell.bare(Rfc3339.format(visit.entered())),
                ExportedCell.bare(exited(visit).orElse("")),
                ExportedCell.bare(seconds(visit).orElse(""))));
      }
    }
    table.finish();
  }

  private static Optional<String> exited(VisitReport visit) {
    return visit.exited().stream().mapToObj(Rfc3339::format).findAny();
  }

  private static Optional<String> seconds(VisitReport visit) {
    return visit.durationMillis().stream()
        .mapToObj(millis -> BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString())
        .findAny();
  }
}
