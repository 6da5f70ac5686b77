package org.ballast.feeds.result;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** One table while it is written. It grows in parts, which are joined at the end in the order of their paths. */
interface TableParts extends AutoCloseable {
    /** Starts a part. */
    RowWriter open(Path part);

    /** Closes the parts and writes them into one file. They are left for the caller to delete. */
    void join(Path whole) throws IOException;

    @Override
    void close();

    static TableParts of(ResultFile table, ResultFormat format) {
        return format == ResultFormat.CSV ? new CsvParts(table) : new ParquetParts(table);
    }

    static void append(Path part, FileChannel whole) throws IOException {
        try (FileChannel in = FileChannel.open(part)) {
            long copied = 0;
            while (copied < in.size()) {
                copied += in.transferTo(copied, in.size() - copied, whole);
            }
        }
    }
}
