package dev.meander.server.stream;

import dev.meander.server.config.SourceSettings;
import dev.meander.server.fences.UpdateRules;
import dev.meander.server.format.records.RecordMapper;
import dev.meander.server.format.records.SourceRecord;
import dev.meander.server.kafka.Bundle;
import dev.meander.server.kafka.CommitPace;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.Update;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Turns the records of a user's own topic into updates, and sends each to its owner. */
@SuppressWarnings("NullAway.Init") // Streams calls init first
final class SourceProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  private final SourceSettings source;
  private final RecordMapper mapper;
  private final WaitingCodecs codecs;
  private final UpdateRules rules;
  private final CommitPace pace;
  private final Function<ProcessorContext<byte[], byte[]>, TopicOutputs> newOutputs;
  private ProcessorContext<byte[], byte[]> context;
  private TopicOutputs outputs;

  SourceProcessor(
      SourceSettings source,
      WaitingCodecs codecs,
      UpdateRules rules,
      CommitPace pace,
      Function<ProcessorContext<byte[], byte[]>, TopicOutputs> newOutputs) {
    this.source = source;
    this.mapper = new RecordMapper(source);
    this.codecs = codecs;
    this.rules = rules;
    this.pace = pace;
    this.newOutputs = newOutputs;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    this.context = context;
    outputs = newOutputs.apply(context);
  }

  @Override
  public void process(Record<byte[], byte[]> given) {
    pace.noteWork(context);
    Bundle.unpack(given, context.recordMetadata().orElseThrow()).forEach(this::passOn);
  }

  private void passOn(ConsumerRecord<byte[], byte[]> record) {
    long time = UpdateRules.arrival(record.timestamp(), rules.clock().millis());
    try {
      List<Update> updates =
          mapper.read(
              new SourceRecord(record.key(), record.value(), time, avroOf(record.headers())));
      // Checked here too, so that the dead letter is the user's own record.
      updates.forEach(rules::check);
      updates.forEach(outputs::toOwner);
    } catch (BadInputException e) {
      outputs.reject(record, e);
    }
  }

  private SourceRecord.AvroDecoder avroOf(Headers headers) {
    return new SourceRecord.AvroDecoder() {
      @Override
      public Optional<Object> key(byte[] key) {
        return codecs.call(avro -> avro.decodeKey(source.topic(), headers, key));
      }

      @Override
      public GenericRecord value(byte[] value) {
        return codecs.call(avro -> avro.decodeAny(source.topic(), headers, value));
      }
    };
  }

  @Override
  public void close() {
    pace.forgetWork();
  }
}
