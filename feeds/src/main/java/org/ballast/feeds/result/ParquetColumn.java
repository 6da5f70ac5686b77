package org.ballast.feeds.result;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MicroSeconds;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one column in a row group, and their encoding: one zstd page, after a dictionary where values repeat. A row that is given no value is null.
 */
final class ParquetColumn {
    private static final int ZSTD_LEVEL = 3;
    /** A dictionary is given up for good once it has this many entries and they are more than half of the values. */
    private static final int TRIAL_ENTRIES = 8192;

    final ResultFile.Column column;
    private final BitSet missing = new BitSet();
    private final ValueNumbers dictionary = new ValueNumbers();
    /** The values in the plain encoding: each distinct one while there is a dictionary, else all. */
    private ByteBuffer plain = bytes(256);
    /** Where each entry of the dictionary starts in {@code plain}. */
    private int[] starts = new int[16];
    /** Each value's entry in the dictionary. */
    private int[] entries = new int[16];

    private boolean coded = true;
    private int values;
    private int nextRow;
    private String lastText = "";
    private long lastBits;
    private long least;
    private long most;

    ParquetColumn(ResultFile.Column column) {
        this.column = column;
    }

    static SchemaElement schema(ResultFile.Column column) {
        var element = new SchemaElement(column.name()).setRepetition_type(FieldRepetitionType.OPTIONAL);
        return switch (column.type()) {
            case TEXT ->
                element.setType(Type.BYTE_ARRAY)
                        .setConverted_type(ConvertedType.UTF8)
                        .setLogicalType(LogicalType.STRING(new StringType()));
            case TIME ->
                element.setType(Type.INT64)
                        .setConverted_type(ConvertedType.TIMESTAMP_MICROS)
                        .setLogicalType(
                                LogicalType.TIMESTAMP(new TimestampType(true, TimeUnit.MICROS(new MicroSeconds()))));
            case NUMBER -> element.setType(Type.DOUBLE);
            case WHOLE -> element.setType(Type.INT64);
        };
    }

    void add(int row, String text) {
        if (coded && text.equals(lastText)) {
            enter(row, entries[values - 1]);
        } else if (!isKnown(row, coded ? text.hashCode() : 0, text)) {
            byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
            room(Integer.BYTES + utf8.length).putInt(utf8.length).put(utf8);
        }
        lastText = text;
    }

    /** @param bits a whole number, or the bits of a double */
    void add(int row, long bits) {
        boolean first = values == 0;
        if (coded && !first && bits == lastBits) {
            enter(row, entries[values - 1]);
        } else if (!isKnown(row, bits, null)) {
            room(Long.BYTES).putLong(bits);
            least = first || isBelow(bits, least) ? bits : least;
            most = first || isBelow(most, bits) ? bits : most;
        }
        lastBits = bits;
    }

    private boolean isBelow(long one, long other) {
        return column.type() == ResultFile.Column.Type.NUMBER
                ? Double.longBitsToDouble(one) < Double.longBitsToDouble(other)
                : one < other;
    }

    /** Counts a value in, and says whether the dictionary has its bytes already. */
    private boolean isKnown(int row, long key, @Nullable String text) {
        if (coded && dictionary.size() > TRIAL_ENTRIES && 2 * dictionary.size() > values) {
            giveUpDictionary();
        }
        if (!coded) {
            count(row);
            return false;
        }
        int known = dictionary.size();
        int entry = dictionary.of(key, text);
        enter(row, entry);
        if (entry == known) {
            starts = holding(starts, entry + 1);
            starts[entry] = plain.position();
        }
        return entry < known;
    }

    private void enter(int row, int entry) {
        entries = holding(entries, values);
        entries[values] = entry;
        count(row);
    }

    private void count(int row) {
        if (row > nextRow) {
            missing.set(nextRow, row);
        }
        nextRow = row + 1;
        values++;
    }

    private void giveUpDictionary() {
        byte[] distinct = takePlain();
        starts[dictionary.size()] = distinct.length;
        for (int i = 0; i < values; i++) {
            int length = starts[entries[i] + 1] - starts[entries[i]];
            room(length).put(distinct, starts[entries[i]], length);
        }
        coded = false;
    }

    private byte[] takePlain() {
        byte[] taken = new byte[plain.position()];
        plain.flip().get(taken).clear();
        return taken;
    }

    private static int[] holding(int[] numbers, int index) {
        return index < numbers.length ? numbers : Arrays.copyOf(numbers, 2 * index);
    }

    private ByteBuffer room(int more) {
        if (plain.remaining() < more) {
            plain = bytes(2 * (plain.position() + more)).put(plain.flip());
        }
        return plain;
    }

    private static ByteBuffer bytes(int capacity) {
        return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Writes the pages of so many rows, which start at this offset, and starts afresh. */
    ColumnMetaData write(int rows, OutputStream out, long offset) throws IOException {
        boolean withDictionary = coded && values > 0;
        Encoding encoding = withDictionary ? Encoding.RLE_DICTIONARY : Encoding.PLAIN;
        var chunk = new ColumnMetaData(
                        schema(column).getType(),
                        withDictionary
                                ? List.of(Encoding.PLAIN, Encoding.RLE, encoding)
                                : List.of(Encoding.PLAIN, Encoding.RLE),
                        List.of(column.name()),
                        CompressionCodec.ZSTD,
                        rows,
                        0,
                        0,
                        offset)
                .setStatistics(statistics(rows));
        byte[] data = takePlain();
        if (withDictionary) {
            page(
                    new PageHeader()
                            .setType(PageType.DICTIONARY_PAGE)
                            .setDictionary_page_header(new DictionaryPageHeader(dictionary.size(), Encoding.PLAIN)),
                    data,
                    chunk,
                    out);
            chunk.setDictionary_page_offset(offset).setData_page_offset(offset + chunk.getTotal_compressed_size());
            int width = Math.max(1, BytesUtils.getWidthFromMaxInt(dictionary.size() - 1));
            byte[] packed = dictionary.size() == 1 ? run(values, 0) : packed(width, values, entries);
            data = bytes(1 + packed.length).put((byte) width).put(packed).array();
        }
        byte[] levels = values == rows || values == 0 ? run(rows, values == 0 ? 0 : 1) : packed(1, rows, levels(rows));
        page(
                new PageHeader()
                        .setType(PageType.DATA_PAGE)
                        .setData_page_header(new DataPageHeader(rows, encoding, Encoding.RLE, Encoding.RLE)),
                bytes(Integer.BYTES + levels.length + data.length)
                        .putInt(levels.length)
                        .put(levels)
                        .put(data)
                        .array(),
                chunk,
                out);
        missing.clear();
        nextRow = 0;
        dictionary.clear();
        values = 0;
        lastText = "";
        return chunk;
    }

    /** The range of the figures or times lets a query skip row groups. */
    private Statistics statistics(int rows) {
        var statistics = new Statistics().setNull_count(rows - values);
        return values == 0 || column.type() == ResultFile.Column.Type.TEXT
                ? statistics
                : statistics
                        .setMin_value(bytes(Long.BYTES).putLong(least).array())
                        .setMax_value(bytes(Long.BYTES).putLong(most).array());
    }

    /** 1 for each row that has a value. */
    private int[] levels(int rows) {
        int[] levels = new int[rows];
        for (int row = 0; row < nextRow; row++) {
            levels[row] = missing.get(row) ? 0 : 1;
        }
        return levels;
    }

    /** What {@link #packed} makes of one bit, repeated. */
    private static byte[] run(int count, int bit) throws IOException {
        var run = new ByteArrayOutputStream();
        BytesUtils.writeUnsignedVarInt(count << 1, run);
        run.write(bit);
        return run.toByteArray();
    }

    private static byte[] packed(int width, int count, int[] numbers) throws IOException {
        try (var encoder =
                new RunLengthBitPackingHybridEncoder(width, 1 << 10, 1 << 20, HeapByteBufferAllocator.getInstance())) {
            for (int i = 0; i < count; i++) {
                encoder.writeInt(numbers[i]);
            }
            var packed = new ByteArrayOutputStream();
            encoder.toBytes().writeAllTo(packed);
            return packed.toByteArray();
        }
    }

    private static void page(PageHeader header, byte[] content, ColumnMetaData chunk, OutputStream out)
            throws IOException {
        byte[] compressed = Zstd.compress(content, ZSTD_LEVEL);
        var head = new ByteArrayOutputStream();
        Util.writePageHeader(
                header.setUncompressed_page_size(content.length).setCompressed_page_size(compressed.length), head);
        head.writeTo(out);
        out.write(compressed);
        chunk.setTotal_uncompressed_size(chunk.getTotal_uncompressed_size() + head.size() + content.length)
                .setTotal_compressed_size(chunk.getTotal_compressed_size() + head.size() + compressed.length);
    }
}
