package org.ballast.schemas.registry;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** How a record names its schema: by number before the body, or by number or GUID in a header. */
record SchemaId(String text, boolean guid) {
    /** A zero byte and a four-byte number. */
    static final int PREFIX_BYTES = 5;

    private static final String HEADER = "__value_schema_id";
    private static final int GUID_BYTES = 17;

    static SchemaId of(int number) {
        return new SchemaId(Integer.toString(number), false);
    }

    static byte[] prefix(int number) {
        return ByteBuffer.allocate(PREFIX_BYTES).put((byte) 0).putInt(number).array();
    }

    static SchemaId before(byte[] value) {
        if (value.length < PREFIX_BYTES || value[0] != 0) {
            throw new SerializationException(
                    "not Avro in Confluent's wire format, which starts with a zero byte and a schema id");
        }
        return of(ByteBuffer.wrap(value).getInt(1));
    }

    /** Null if there is no such header. With one, the value is the body alone. */
    static @Nullable SchemaId in(@Nullable Headers headers) {
        Header header = headers == null ? null : headers.lastHeader(HEADER);
        byte[] bytes = header == null ? null : header.value();
        if (bytes == null) {
            return null;
        } else if (bytes.length == PREFIX_BYTES && bytes[0] == 0) {
            return before(bytes);
        } else if (bytes.length == GUID_BYTES && bytes[0] == 1) {
            ByteBuffer guid = ByteBuffer.wrap(bytes, 1, GUID_BYTES - 1);
            return new SchemaId(new UUID(guid.getLong(), guid.getLong()).toString(), true);
        }
        throw new SerializationException(
                "the header " + HEADER + " is neither a 0 and a schema id, nor a 1 and a GUID");
    }

    @Override
    public String toString() {
        return "schema id " + text;
    }
}
