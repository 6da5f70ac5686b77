package org.ballast.schemas.stream;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.metrics.Sensor;
import org.apache.kafka.common.metrics.stats.CumulativeSum;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.ballast.schemas.topic.Topic;
import org.jspecify.annotations.Nullable;

/** A processor that writes to the sinks of a {@link Wiring}. */
public abstract class StageProcessor implements Processor<String, SpecificRecord, String, SpecificRecord> {
    private @Nullable ProcessorContext<String, SpecificRecord> context;

    @Override
    public final void init(ProcessorContext<String, SpecificRecord> given) {
        context = given;
        start();
    }

    /** Called once the store is restored, and again whenever the task is rebuilt. */
    protected abstract void start();

    protected final ProcessorContext<String, SpecificRecord> context() {
        return requireNonNull(context);
    }

    /** Records carry the wall clock, so that retention works; market time is in their values. */
    protected final <A extends SpecificRecord> void send(Topic<A> topic, String key, A value) {
        send(context(), topic, key, value);
    }

    static <A extends SpecificRecord> void send(
            ProcessorContext<String, SpecificRecord> context, Topic<A> topic, String key, A value) {
        context.forward(new Record<>(key, value, context.currentSystemTimeMs()), topic.name());
    }

    /** A count among the figures of the stage's status. It shows as 0 once it has been asked for. */
    protected final Sensor counter(String name) {
        Sensor sensor = context().metrics().addSensor(name, Sensor.RecordingLevel.INFO);
        sensor.add(new MetricName(name, StreamsStage.FIGURES, "", Map.of()), new CumulativeSum());
        return sensor;
    }
}
