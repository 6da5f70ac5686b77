package org.ballast.feeds.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.ballast.model.input.BadInputException;

/** How much the archives and workbooks of one call may unpack to. */
public final class UnpackLimits {
    /** The largest file, once unpacked. */
    public static final long FILE_BYTES = 512L << 20;

    private static final long TOTAL_BYTES = 4 * FILE_BYTES;
    private static final int FILES = 50_000;

    /** Market data packs to about a fiftieth. Past a size that is harmless anyway, a far better ratio is a bomb. */
    private static final int RATIO = 300;

    private static final long HARMLESS_BYTES = 16L << 20;

    private final byte[] buffer = new byte[1 << 16];
    private int entries;
    private long written;
    private long allowed;

    /** Makes room for what a file of this size may hold. */
    public void begin(long packedBytes) {
        allowed = Math.min(TOTAL_BYTES, written + Math.max(HARMLESS_BYTES, RATIO * packedBytes));
    }

    /** Unpacks an entry, and compares it with its checksum, which the JDK does not. */
    public void unpack(String name, ZipFile zip, ZipEntry entry, OutputStream out) throws IOException {
        try (var bytes = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            unpack(name, bytes, out);
            if (bytes.getChecksum().getValue() != entry.getCrc()) {
                throw new BadInputException(name, "is damaged: its checksum is wrong");
            }
        }
    }

    public void unpack(String name, InputStream bytes, OutputStream out) throws IOException {
        if (++entries > FILES) {
            throw new BadInputException(name, "is past the limit of " + FILES + " packed files");
        }
        long before = written;
        for (int count = bytes.read(buffer); count >= 0; count = bytes.read(buffer)) {
            written += count;
            requireFits(name, written - before);
            if (written > allowed) {
                throw new BadInputException(
                        name,
                        "unpacks to more than "
                                + (allowed == TOTAL_BYTES
                                        ? (TOTAL_BYTES >> 20) + " MB in all"
                                        : RATIO + " times its archive")
                                + "; if it is genuine, unpack it first, or save a workbook as CSV");
            }
            out.write(buffer, 0, count);
        }
    }

    public static void requireFits(String name, long bytes) {
        if (bytes > FILE_BYTES) {
            throw new BadInputException(name, "is larger than the limit of " + (FILE_BYTES >> 20) + " MB; split it");
        }
    }
}
