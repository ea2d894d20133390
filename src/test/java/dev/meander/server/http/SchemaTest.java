package dev.meander.server.http;

import static dev.meander.server.http.Client.point;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.Programs;
import dev.meander.server.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaTest {
  private static final Client CLIENT = SharedServer.client();
  private static final String OGC = "http://www.opengis.net/def/rel/ogc/1.0/";

  /** GDAL's first page holds ten of these. */
  private static final String PLAIN =
      "{'time':'2024-05-01T08:00:00Z','speed':0,'serial':1,'code':5,'ok':false,'none':null}";

  private static final String LAST =
      """
      {'time':'2024-05-01T09:00:00.250Z','speed':31.5,'serial':9007199254740993,'code':'A5',
       'ok':true,'name':'Zoë & <Co>','km/h <max>':90,'day':'2024-05-01','load':{'kg':80},
       'since':'2024-05-01T10:00:00+02:00','wheels':[1.5,2.5],'tags':['a','b'],'ttl_s':3600}\
      """;

  @TempDir Path folder;

  @BeforeAll
  static void write() {
    CLIENT.write(
        "typed",
        Stream.concat(
                IntStream.range(0, 10).mapToObj(i -> point("a" + i, i, 0, PLAIN)),
                Stream.of(point("z", 1, 1, LAST)))
            .toArray(String[]::new));
  }

  @Test
  void eachPropertyHasTheOneTypeThatHoldsAllItsValues() {
    Client.Answer collection = CLIENT.get("/collections/typed");
    String expected =
        """
        {'id': {'type': 'string', 'x-ogc-role': 'id'},
         'time': {'type': 'string', 'format': 'date-time', 'x-ogc-role': 'primary-instant'},
         'geometry': {'format': 'geometry-point', 'x-ogc-role': 'primary-geometry'},
         'speed': {'type': 'number'}, 'serial': {'type': 'integer'}, 'code': {'type': 'string'},
         'ok': {'type': 'boolean'}, 'none': {'type': 'string'}, 'name': {'type': 'string'},
         'km/h <max>': {'type': 'integer'}, 'day': {'type': 'string', 'format': 'date'},
         'load': {'type': 'object'}, 'since': {'type': 'string', 'format': 'date-time'},
         'wheels': {'type': 'array', 'items': {'type': 'number'}},
         'tags': {'type': 'array', 'items': {'type': 'string'}}, 'ttl_s': {'type': 'integer'}}
        """;
    for (String url :
        List.of(collection.link(OGC + "queryables"), collection.link(OGC + "schema"))) {
      Client.Answer schema = CLIENT.get(url);
      assertThat(schema.header("Content-Type")).isEqualTo("application/schema+json");
      assertThat(schema.ok().get("$id").asText()).isEqualTo(url);
      assertThat(schema.ok().get("properties")).isEqualTo(Api.json(expected.replace('\'', '"')));
    }
    for (String query : List.of("", "?bbox=0,0,1,1&grid=1,1")) {
      assertThat(CLIENT.get("/collections/typed/items" + query).header("Link"))
          .startsWith(
              "<" + collection.link(OGC + "queryables") + ">; rel=\"" + OGC + "queryables\"");
    }
  }

  @Test
  void namesThatFewObjectsHaveGiveWayToTheCommonOnes() {
    CLIENT.write(
        "sprawling",
        IntStream.range(0, 6000)
            .mapToObj(
                i -> {
                  String common = i == 0 ? ",'late':0.5" : i > 5900 ? ",'late':1" : "";
                  return point("" + i, 0, 0, "{'only" + i + "':1" + common + "}");
                })
            .toArray(String[]::new));

    JsonNode properties = CLIENT.get("/collections/sprawling/queryables").ok().get("properties");
    assertThat(properties).hasSize(3 + 1000);
    assertThat(properties.at("/late/type").asText()).isEqualTo("number");
  }

  @Test
  @Tag("slow")
  void gdalKeepsEveryValueThatItsFirstPageLacks() throws IOException {
    ogr2ogr();
    JsonNode copied = copy().get(10).get("properties");
    JsonNode written = Api.json(LAST.replace('\'', '"'));
    assertThat(written.propertyStream())
        .allSatisfy(it -> assertThat(copied.get(it.getKey())).isEqualTo(it.getValue()));
    assertThat(copied.get("id").asText()).isEqualTo("z");
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          speed > 30                                | true  | 1
          speed BETWEEN 0 AND 1 OR serial > 5000000000 | true | 11
          ok = 1 AND name ILIKE 'zo%'               | true  | 1
          name IS NULL AND id LIKE 'a%'             | true  | 10
          "km/h <max>" IS NOT NULL                  | true  | 1
          code = '5'                                | false | 10
          time > '2024-05-01T08:30:00Z'             | false | 1
          """)
  void gdalSendsItsWhereUnlessItWouldGarbleIt(String where, boolean sent, int count)
      throws IOException {
    assertThat(ogr2ogr("-where", where).contains("filter-lang=cql-text")).isEqualTo(sent);
    assertThat(copy()).hasSize(count);
  }

  private String ogr2ogr(String... options) {
    Stream<String> command =
        Stream.of("ogr2ogr", "copy.geojson", "OAPIF:" + CLIENT.base(), "typed", "--debug", "on");
    String log = Programs.run(folder, Stream.concat(command, Stream.of(options)).toArray());
    assertThat(log).doesNotContain("ERROR");
    return log;
  }

  private JsonNode copy() throws IOException {
    return Api.json(Files.readString(folder.resolve("copy.geojson"))).get("features");
  }
}
