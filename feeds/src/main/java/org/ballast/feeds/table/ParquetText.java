package org.ballast.feeds.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Parquet file with flat columns as UTF-8 CSV, made a row at a time. */
final class ParquetText extends LineStream {
    private static final Pattern LINE_BREAK = Pattern.compile("\\R");

    private final ParquetRows rows;
    private long written;

    ParquetText(Path file) throws IOException {
        rows = new ParquetRows(file);
    }

    @Override
    protected @Nullable String nextLine() throws IOException {
        String[] cells = written == 0 ? rows.names().toArray(String[]::new) : rows.next();
        if (cells == null) {
            return null;
        }
        String line = Stream.of(cells)
                .map(cell -> quoted(LINE_BREAK.matcher(cell).replaceAll(" ")))
                .collect(Collectors.joining(","));
        written += line.length() + 1;
        if (written > UnpackLimits.FILE_BYTES) {
            throw new IOException(
                    "it unpacks to more than the limit of " + (UnpackLimits.FILE_BYTES >> 20) + " MB; split it");
        }
        return line;
    }

    @Override
    public void close() {
        rows.close();
    }
}
