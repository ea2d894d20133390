package dev.meander.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.avro.FenceEvent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventSchemaTest {
  @ParameterizedTest
  @ValueSource(strings = {"type", "reason"})
  void symbolOfALaterVersionIsReadAsUnknown(String field) throws IOException {
    Schema ours = FenceEvent.getClassSchema().getField(field).schema();
    List<String> symbols = new ArrayList<>(ours.getEnumSymbols());
    symbols.add("LATER");
    Schema later = Schema.createEnum(ours.getName(), null, ours.getNamespace(), symbols);

    var json = DecoderFactory.get().jsonDecoder(later, "\"LATER\"");
    assertThat(new GenericDatumReader<>(later, ours).read(null, json)).hasToString("UNKNOWN");
  }
}
