package org.ballast.schemas.topic;

import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;

/**
 * A topic of the catalogue. Its keys are UTF-8 strings.
 *
 * @param name without the namespace
 * @param partitioned whether it has the namespace's partition count; if not it has one, and so one order
 */
public record Topic<A extends SpecificRecord>(String name, Class<A> type, boolean partitioned, Retention retention) {
    public Schema schema() {
        return SpecificData.get().getSchema(type);
    }

    /** How long its records are kept, unless the operator changes it. Hosted clusters refuse smaller segments. */
    public enum Retention {
        FOREVER(Map.of("retention.ms", "-1")),
        DAY(Map.of("retention.ms", "86400000", "segment.ms", "21600000")),
        HOUR(Map.of("retention.ms", "3600000", "segment.ms", "14400000")),
        LATEST_BY_KEY(Map.of("cleanup.policy", "compact", "segment.bytes", "52428800"));

        @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
        final Map<String, String> config;

        Retention(Map<String, String> config) {
            this.config = config;
        }
    }
}
