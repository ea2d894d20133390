package dev.meander.server.http.transport;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathTemplateTest {
  private final PathTemplate items = new PathTemplate("/collections/{name}/items");
  private final PathTemplate item = new PathTemplate("/collections/{name}/items/<id>");

  @ParameterizedTest
  @CsvSource({"/collections/a/items, a", "/collections/a%2Fb/items/, a%2Fb"})
  void nameIsOneSegmentAsWrittenAndALastSlashDoesNotCount(String path, String name) {
    assertThat(items.match(path).raw("name")).isEqualTo(name);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/collections//items",
        "/collections/a/b/items",
        "/collections/a/items//",
        "/Collections/a/items",
        "/x/collections/a/items"
      })
  void otherPathsDoNotMatch(String path) {
    assertThat(items.match(path)).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"7", "a/b", "a/", "/", "a;b", "x/../y", "a\u0085b"})
  void restIsKeptWhole(String id) {
    assertThat(item.match("/collections/a/items/" + id).raw("id")).isEqualTo(id);
  }

  @Test
  void restIsNeverEmpty() {
    assertThat(item.match("/collections/a/items/")).isNull();
  }
}
