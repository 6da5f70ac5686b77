package org.ballast.feeds.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** UTF-8 text that is made a line at a time, as it is read. */
public abstract class LineStream extends InputStream {
    private InputStream pending = InputStream.nullInputStream();

    /** The next line with no line break, or null at the end. */
    protected abstract @Nullable String nextLine() throws IOException;

    /** A cell as CSV has it between commas. */
    static String quoted(String cell) {
        return cell.contains(",") || cell.contains("\"") ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
    }

    @Override
    public int read() throws IOException {
        return fill() ? pending.read() : -1;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        return fill() ? pending.read(buffer, offset, length) : -1;
    }

    private boolean fill() throws IOException {
        String line = pending.available() > 0 ? null : nextLine();
        if (line != null) {
            pending = new ByteArrayInputStream((line + "\n").getBytes(StandardCharsets.UTF_8));
        }
        return pending.available() > 0;
    }
}
