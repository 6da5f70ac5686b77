package org.ballast.model.series;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.function.Consumer;

/** Pieces in a sixth of their room on the heap. Each number is kept as its difference from what the piece before suggests. */
final class PackedPieces {
    private static final Piece NOTHING = new Piece(0, 0, 0, 0, 0, 0, 0);

    private PackedPieces() {}

    static byte[] pack(Collection<Piece> pieces) {
        var out = new ByteArrayOutputStream();
        Piece last = NOTHING;
        for (Piece piece : pieces) {
            write(out, piece.start() ^ last.end());
            write(out, (piece.end() - piece.start()) ^ (last.end() - last.start()));
            write(out, bits(piece.value()) ^ bits(last.endValue()));
            write(out, bits(piece.endValue()) ^ bits(piece.value()));
            write(out, piece.revision() ^ last.revision());
            write(out, piece.issuedAt() ^ last.issuedAt());
            write(out, piece.knownAt() ^ last.knownAt());
            last = piece;
        }
        return out.toByteArray();
    }

    static void unpack(byte[] packed, Consumer<Piece> each) {
        var in = ByteBuffer.wrap(packed);
        Piece last = NOTHING;
        while (in.hasRemaining()) {
            long start = read(in) ^ last.end();
            long length = read(in) ^ (last.end() - last.start());
            long value = read(in) ^ bits(last.endValue());
            last = new Piece(
                    start,
                    start + length,
                    Double.longBitsToDouble(value),
                    Double.longBitsToDouble(read(in) ^ value),
                    read(in) ^ last.revision(),
                    read(in) ^ last.issuedAt(),
                    read(in) ^ last.knownAt());
            each.accept(last);
        }
    }

    private static long bits(double value) {
        return Double.doubleToRawLongBits(value);
    }

    /** Seven bits a byte, the lowest first; the eighth says that more follow. */
    private static void write(ByteArrayOutputStream out, long number) {
        long rest = number;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            out.write((int) rest | 0x80);
        }
        out.write((int) rest);
    }

    private static long read(ByteBuffer in) {
        long number = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = in.get();
            number |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return number;
            }
        }
    }
}
