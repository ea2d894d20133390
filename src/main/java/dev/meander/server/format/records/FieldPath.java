package dev.meander.server.format.records;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.meander.server.format.Json;
import dev.meander.server.model.BadInputException;

/**
 * A field of a JSON record: {@code gps.lat}, or {@code coordinates.0} in an array. A name that has
 * dots of its own is found too.
 */
public record FieldPath(String path) {
  /** The value, or a missing node. */
  public JsonNode in(JsonNode record) {
    return find(record, path);
  }

  /** The value as text; empty if it is null or missing. */
  public String textIn(JsonNode record) {
    JsonNode value = in(record);
    if (value.isContainerNode()) {
      throw new BadInputException(
          path + " must be a string or a number, but is " + Json.describe(value));
    }
    return value.isNull() ? "" : value.asText();
  }

  /** Takes the field out, and with it each object that held nothing else. Arrays stay whole. */
  public void removeFrom(JsonNode record) {
    remove(record, path);
  }

  private static JsonNode find(JsonNode node, String path) {
    JsonNode whole = child(node, path);
    for (int dot = path.indexOf('.'); whole.isMissingNode() && dot >= 0; ) {
      JsonNode parent = child(node, path.substring(0, dot));
      if (parent.isContainerNode()) {
        whole = find(parent, path.substring(dot + 1));
      }
      dot = path.indexOf('.', dot + 1);
    }
    return whole;
  }

  private static JsonNode child(JsonNode node, String name) {
    if (!node.isArray()) {
      return node.path(name);
    }
    return name.matches("\\d{1,6}") ? node.path(Integer.parseInt(name)) : MissingNode.getInstance();
  }

  private static boolean remove(JsonNode node, String path) {
    if (!(node instanceof ObjectNode object)) {
      return false;
    }
    if (object.remove(path) != null) {
      return true;
    }
    for (int dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
      String name = path.substring(0, dot);
      if (remove(object.path(name), path.substring(dot + 1))) {
        if (object.path(name).isEmpty()) {
          object.remove(name);
        }
        return true;
      }
    }
    return false;
  }
}
