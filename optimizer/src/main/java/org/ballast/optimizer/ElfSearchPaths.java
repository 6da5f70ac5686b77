package org.ballast.optimizer;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Edits a 64-bit, little-endian Linux library. The bundled HiGHS has a RUNPATH of empty entries, and the loader takes
 * each for the working directory, where it would then look for libstdc++ first.
 */
final class ElfSearchPaths {
    private static final int PROGRAM_HEADERS_AT = 0x20;
    private static final int PROGRAM_HEADER_SIZE_AT = 0x36;
    private static final int PROGRAM_HEADER_COUNT_AT = 0x38;
    private static final int SEGMENT_OFFSET_AT = 8;
    private static final int DYNAMIC_SEGMENT = 2;
    private static final int ENTRY_BYTES = 16;
    private static final long END = 0;
    private static final long RPATH = 15;
    private static final long RUNPATH = 29;

    private ElfSearchPaths() {}

    /** Takes the library's own search paths out of its dynamic section, which leaves the system's. */
    static void remove(byte[] library) {
        ByteBuffer file = ByteBuffer.wrap(library).order(ByteOrder.LITTLE_ENDIAN);
        for (int index = 0; index < file.getShort(PROGRAM_HEADER_COUNT_AT); index++) {
            int header = (int) file.getLong(PROGRAM_HEADERS_AT) + index * file.getShort(PROGRAM_HEADER_SIZE_AT);
            if (file.getInt(header) == DYNAMIC_SEGMENT) {
                int kept = (int) file.getLong(header + SEGMENT_OFFSET_AT);
                for (int entry = kept; file.getLong(entry) != END; entry += ENTRY_BYTES) {
                    if (file.getLong(entry) != RPATH && file.getLong(entry) != RUNPATH) {
                        System.arraycopy(library, entry, library, kept, ENTRY_BYTES);
                        kept += ENTRY_BYTES;
                    }
                }
                file.putLong(kept, END);
            }
        }
    }
}
