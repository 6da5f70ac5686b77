package org.ballast.schemas.stream;

import static java.util.Objects.requireNonNull;

import org.apache.avro.specific.SpecificRecord;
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
        context().forward(new Record<>(key, value, context().currentSystemTimeMs()), topic.name());
    }
}
