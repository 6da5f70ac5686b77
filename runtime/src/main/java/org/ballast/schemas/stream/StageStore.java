package org.ballast.schemas.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.ballast.schemas.registry.Outages;
import org.ballast.schemas.topic.Parts;
import org.jspecify.annotations.Nullable;

/** A stage's records by key, each of any size. No key may start with a control character. */
public final class StageStore<S extends SpecificRecord> {
    /** Keys that hold no record of their own start with this, and so sort first. */
    private static final String HIDDEN = "\0";

    private final KeyValueStore<String, byte[]> bytes;
    private final Serde<S> serde;
    private final String changelog;

    /** On a store that {@link Wiring#processor(List, org.apache.kafka.streams.processor.api.ProcessorSupplier, String)} has made. */
    public StageStore(ProcessorContext<?, ?> context, String name, Serde<S> serde) {
        this.bytes = context.getStateStore(name);
        this.serde = Outages.patient(serde);
        this.changelog = context.applicationId() + "-" + name + "-changelog";
    }

    public @Nullable S get(String key) {
        byte[] first = bytes.get(key);
        return first == null ? null : decode(whole(key, first));
    }

    /** A null record deletes the key. */
    public void put(String key, @Nullable S record) {
        putEncoded(key, record == null ? null : serde.serializer().serialize(changelog, record));
    }

    public void putEncoded(String key, byte @Nullable [] value) {
        List<byte[]> slices = value == null ? List.of() : Parts.slices(value);
        bytes.put(key, value == null ? null : slices.get(0));
        for (int index = 1; index < slices.size() || bytes.get(partKey(key, index)) != null; index++) {
            bytes.put(partKey(key, index), index < slices.size() ? slices.get(index) : null);
        }
    }

    /** The records as they stand now. Only the keys are copied, so this is cheap. */
    public NavigableMap<String, byte[]> encoded() {
        var all = new TreeMap<String, byte[]>();
        try (var entries = bytes.all()) {
            entries.forEachRemaining(entry -> {
                if (!entry.key.startsWith(HIDDEN)) {
                    all.put(entry.key, whole(entry.key, entry.value));
                }
            });
        }
        return all;
    }

    /** In the order of the keys. The action may change the store. */
    public void forEach(BiConsumer<String, S> action) {
        encoded().forEach((key, value) -> action.accept(key, decode(value)));
    }

    public S decode(byte[] value) {
        return serde.deserializer().deserialize(changelog, value);
    }

    /** Flags last like records, and are not among them. */
    public boolean flag(String name) {
        return bytes.get(HIDDEN + name) != null;
    }

    public void setFlag(String name, boolean raised) {
        bytes.put(HIDDEN + name, raised ? new byte[] {1} : null);
    }

    private byte[] whole(String key, byte[] first) {
        var slices = new ArrayList<byte[]>();
        for (byte[] slice = first; slice != null; slice = bytes.get(partKey(key, slices.size()))) {
            slices.add(slice);
        }
        return slices.size() == 1 ? first : Parts.joined(slices);
    }

    private static String partKey(String key, int index) {
        return HIDDEN + index + "/" + key;
    }
}
