package dev.meander.server.http;

import static dev.meander.server.http.Client.box;
import static dev.meander.server.http.Client.point;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meander.server.Api;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ItemsTest {
  private final Client client = SharedServer.client();

  @Test
  void longEdgeIsRefusedUntilTheClientSaysWhichWayItRuns() {
    String strait = box("strait", 170, -10, -178, 10, "{}");
    assertThat(client.send("POST", "/collections/straits/items", strait).problem(400))
        .contains("antimeridian=shortest", "antimeridian=planar");

    client.send("POST", "/collections/straits/items?antimeridian=shortest&wait=true", strait).ok();

    assertThat(client.get("/collections/straits/items?point=176,0").ids())
        .containsExactly("strait");
    assertThat(client.get("/collections/straits/items?point=-179,0").ids())
        .containsExactly("strait");
    assertThat(client.get("/collections/straits/items?point=0,0").ids()).isEmpty();
  }

  @Test
  void circlesReachAcrossThePoleTheAntimeridianAndTheGlobe() {
    client.write(
        "far",
        point("pole", 139.27, -89.98),
        point("date-line", -179.5, 0),
        point("virginia", -78.45, 38.13));
    String items = "/collections/far/items?";

    assertThat(client.get(items + "near=-40,-89.99&radius_m=10000").ids()).containsExactly("pole");
    assertThat(client.get(items + "near=72.8,19.13&radius_m=50000000").ids()).hasSize(3);
    assertThat(client.get(items + "bbox=179,-1,-179,1").ids()).containsExactly("date-line");
    Client.Answer across = client.get(items + "near=179.5,0&radius_m=200000");
    assertThat(across.ids()).containsExactly("date-line");
    assertThat(across.ok().at("/features/0/properties/distance_m").asDouble())
        .isCloseTo(111_195, within(1.0));
  }

  @Test
  void everyQueryAndTheEventAgreeOnCircleFence() {
    client.write(
        "fences", point("yard", -0.8838196, 52.7563395, "{'radius_m':200,'collections':['vans']}"));
    client.write("vans", point("van", -0.8856761, 52.7563759));

    JsonNode near =
        client.get("/collections/vans/items?near=-0.8838196,52.7563395&radius_m=200").ok();
    assertThat(near.at("/features/0/properties/distance_m").asDouble()).isCloseTo(125, within(0.5));
    assertThat(client.get("/collections/fences/items?point=-0.8856761,52.7563759").ids())
        .contains("yard");
    assertThat(client.get("/collections/vans/items?fence=yard").ids()).containsExactly("van");
    assertThat(client.get("/events?fence=yard").ok().at("/events/0/type").asText())
        .isEqualTo("enter");
  }

  @Test
  void nearestGivesAsManyAsThereAre() {
    assertThat(client.get("/collections/pair/items?near=0,0&k=5").ids()).isEmpty();
    client.write("pair", point("a-far", 2, 2), point("b-near", 1, 1));
    assertThat(client.get("/collections/pair/items?near=0,0&k=5").ids())
        .containsExactly("b-near", "a-far");
  }

  @Test
  void deletingOneOfTwoEqualObjectsLeavesTheOther() {
    client.write("twins", point("a", 1, 1, "{'x':1}"), point("b", 1, 1, "{'x':1}"));
    client.send("DELETE", "/collections/twins/items/a?wait=true", "").ok();
    assertThat(client.get("/collections/twins/items?point=1,1").ids()).containsExactly("b");
    assertThat(client.get("/collections/twins/items/a").problem(404)).contains("twins", "\"a\"");
  }

  @Test
  void pagingReturnsEachOfManyObjectsAtOnePointOnce() {
    List<String> ids = IntStream.range(0, 25_000).mapToObj(i -> "bus " + i).toList();
    client.write("depot", ids.stream().map(id -> point(id, 7, 7)).toArray(String[]::new));

    for (String query : List.of("point=7,7", "near=7.1,7&radius_m=20000")) {
      List<String> paged =
          Api.ids(client.everyPage("/collections/depot/items?limit=4000&" + query));
      assertThat(paged.stream().sorted().toList()).isEqualTo(ids.stream().sorted().toList());
    }
    assertThat(client.get("/collections/depot/items").ids()).hasSize(1000);
    assertThat(client.get("/collections/depot/items?limit=99999999999999999999").ids())
        .hasSize(10_000);
  }

  @Test
  @Tag("slow")
  void countIsExactFarBeyondOnePage() {
    client.write(
        "crowd",
        IntStream.range(0, 150_000)
            .mapToObj(i -> point("p" + i, i % 400 * 0.01, i / 400 * 0.01))
            .toArray(String[]::new));

    assertThat(
            client.get("/collections/crowd/items?bbox=0,0,4,4").ok().get("numberMatched").asInt())
        .isEqualTo(150_000);
  }

  @Test
  void pagingReturnsEachObjectOnceWhileAllMove() {
    Random random = new Random(1);
    Runnable moveAll =
        () ->
            client.write(
                "moving",
                IntStream.range(0, 40)
                    .mapToObj(i -> point("m" + i, random.nextDouble(), random.nextDouble()))
                    .toArray(String[]::new));
    List<String> seen = new ArrayList<>();
    for (String next = "/collections/moving/items?bbox=0,0,1,1&last=1h&limit=9"; next != null; ) {
      moveAll.run();
      Client.Answer page = client.get(next);
      seen.addAll(page.ids());
      next = page.link("next");
    }
    assertThat(seen).hasSize(40).doesNotHaveDuplicates();
  }

  @Test
  void filtersCombine() {
    client.write("fences", box("square", 20, 20, 24, 24, "{'collections':['none']}"));
    client.write(
        "row",
        IntStream.range(18, 27)
            .mapToObj(lon -> point("at" + lon, lon, 22, "{'time':" + lon + "}"))
            .toArray(String[]::new));
    String inFence = "/collections/row/items?fence=square";

    assertThat(client.get(inFence).ids()).containsExactly("at20", "at21", "at22", "at23", "at24");
    assertThat(client.get(inFence + "&bbox=22,0,30,30").ids())
        .containsExactly("at22", "at23", "at24");
    assertThat(client.get(inFence + "&bbox=22,0,-5,30,30,5&near=30,22&k=2").ids())
        .containsExactly("at24", "at23");
    assertThat(client.get(inFence + "&datetime=../1970-01-01T00:00:21Z").ids())
        .containsExactly("at20", "at21");

    Client.Answer hits = client.get(inFence + "&resultType=hits");
    assertThat(hits.ok().get("numberMatched").asInt()).isEqualTo(5);
    assertThat(hits.ids()).isEmpty();
    assertThat(hits.link("next")).isNull();
  }

  @Test
  void treeLevelHoldsEveryObjectInItsLeaves() {
    client.write(
        "grove",
        IntStream.range(0, 900)
            .mapToObj(i -> point("t" + i, i % 30, i / 30))
            .toArray(String[]::new));

    JsonNode leaves = client.get("/collections/grove/tree?level=0").ok();

    assertThat(leaves.get("height").asInt()).isGreaterThan(1);
    assertThat(
            leaves
                .get("features")
                .valueStream()
                .mapToInt(node -> node.at("/properties/entries").asInt())
                .sum())
        .isEqualTo(900);
    assertThat(leaves.at("/features/0/geometry/coordinates/0")).hasSize(5);
    assertThat(client.get("/collections/grove/tree?bbox=100,0,101,1").ok().get("features"))
        .isEmpty();
  }

  @Test
  void lastTakesInAClockThatIsALittleFast() {
    long now = System.currentTimeMillis();
    client.write(
        "clocks",
        point("fast", 1, 1, "{'time':" + (now + 9000) + "}"),
        point("wrong", 1, 1, "{'time':" + (now + 1_800_000) + "}"));
    assertThat(client.get("/collections/clocks/items?last=1h").ids()).containsExactly("fast");
  }
}
