package dev.meander.server.stream;

import static dev.meander.server.model.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meander.server.fences.UpdateRules;
import dev.meander.server.format.ErasureRecords;
import dev.meander.server.kafka.Bundle;
import dev.meander.server.kafka.CommitPace;
import dev.meander.server.kafka.Partitioning;
import dev.meander.server.model.BadInputException;
import dev.meander.server.model.Fence;
import dev.meander.server.model.ObjectKey;
import dev.meander.server.model.Update;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Routes each record of the updates topic: to the {@link ObjectTracker} if this partition owns its
 * object, to the owner if another does, and to the dead letters if it is bad.
 */
@SuppressWarnings("NullAway.Init") // Streams calls init first
final class UpdateProcessor implements Processor<byte[], byte[], byte[], byte[]> {

  private static final Pattern KEY = Pattern.compile("(?s)[\\w-]+/.+");

  private final WaitingCodecs codecs;
  private final UpdateRules rules;
  private final Partitioning partitioning;
  private final RunningTasks running;
  private final UpkeepSchedule upkeep;
  private final CommitPace pace;
  private final Function<ProcessorContext<byte[], byte[]>, TopicOutputs> newOutputs;
  private final TrackerFactory newTracker;
  private ProcessorContext<byte[], byte[]> context;
  private int partition;
  private TopicOutputs outputs;
  private ObjectTracker tracker;
  private TaskRun run;
  private @Nullable Runnable endRun;

  /** Makes the tracker of a task, over that task's stores. */
  interface TrackerFactory {
    ObjectTracker create(ProcessorContext<byte[], byte[]> context, TopicOutputs outputs);
  }

  UpdateProcessor(
      WaitingCodecs codecs,
      UpdateRules rules,
      Partitioning partitioning,
      RunningTasks running,
      UpkeepSchedule upkeep,
      CommitPace pace,
      Function<ProcessorContext<byte[], byte[]>, TopicOutputs> newOutputs,
      TrackerFactory newTracker) {
    this.codecs = codecs;
    this.rules = rules;
    this.partitioning = partitioning;
    this.running = running;
    this.upkeep = upkeep;
    this.pace = pace;
    this.newOutputs = newOutputs;
    this.newTracker = newTracker;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    this.context = context;
    partition = context.taskId().partition();
    outputs = newOutputs.apply(context);
    tracker = newTracker.create(context, outputs);
    run = new TaskRun(tracker::isRechecking);
    upkeep.start(
        context,
        asOf -> {
          pace.noteWork(context);
          run.change(() -> tracker.upkeep(asOf));
        });
    endRun = running.start(partition, run);
  }

  /** Reads all of a bundle before it acts on any, so that the store can fetch their objects. */
  @Override
  public void process(Record<byte[], byte[]> given) {
    pace.noteWork(context);
    var records = Bundle.unpack(given, context.recordMetadata().orElseThrow());
    long now = rules.clock().millis();
    List<ObjectKey> objects = new ArrayList<>(records.size());
    List<Runnable> steps = new ArrayList<>(records.size());
    for (ConsumerRecord<byte[], byte[]> record : records) {
      try {
        long arrival = UpdateRules.arrival(record.timestamp(), now);
        Update update = decode(record, arrival);
        steps.add(stepFor(record, update, arrival, rules.check(update, now)));
        objects.add(update.key());
      } catch (BadInputException e) {
        steps.add(() -> outputs.reject(record, e));
      }
    }
    tracker.prefetch(objects);
    for (int i = 0; i < steps.size(); i++) {
      try {
        run.change(steps.get(i));
      } catch (BadInputException e) {
        outputs.reject(records.get(i), e);
      }
    }
  }

  private Runnable stepFor(
      ConsumerRecord<byte[], byte[]> record, Update update, long arrival, @Nullable Fence fence) {
    byte[] key = update.key().toBytes();
    requireNoOtherKey(record.key(), key, update.key());
    Header erasure = record.headers().lastHeader(ErasureRecords.HEADER);
    if (erasure != null) {
      return () -> tracker.erase(ErasureRecords.read(update, erasure.value()), arrival);
    }
    return partitioning.of(key) == partition
        ? () -> tracker.apply(update, fence, arrival)
        : () -> outputs.forwardMisplaced(update);
  }

  private Update decode(ConsumerRecord<byte[], byte[]> record, long arrival) {
    if (record.value() != null) {
      return codecs.call(avro -> avro.decodeUpdate(record.headers(), record.value()));
    }
    if (record.key() == null) {
      throw new BadInputException("a null value deletes the key's object, but there is no key");
    }
    return new Update.Delete(ObjectKey.parse(record.key()), arrival);
  }

  /**
   * The value names the object. A key of another form is ignored; one that names another is not.
   */
  private static void requireNoOtherKey(byte @Nullable [] given, byte[] expected, ObjectKey named) {
    if (given == null || Arrays.equals(given, expected)) {
      return;
    }
    String text = new String(given, UTF_8);
    if (!text.equals(named.id()) && KEY.matcher(text).matches()) {
      throw new BadInputException(
          "the key is " + quote(text) + ", but the value names " + quote(named.toString()));
    }
  }

  @Override
  public void close() {
    pace.forgetWork();
    if (endRun != null) {
      endRun.run();
      tracker.close();
      endRun = null;
    }
  }
}
