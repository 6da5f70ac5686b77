package org.ballast.model.series;

import org.ballast.model.input.Input;

/**
 * The part of a segment that no other update has overruled. Times are epoch milliseconds.
 *
 * @param knownAt the issue time, or the arrival if that was earlier: a producer's clock may run ahead
 */
public record Piece(long start, long end, double value, double endValue, long revision, long issuedAt, long knownAt) {
    public double at(long time) {
        return value == endValue ? value : value + (endValue - value) * (time - start) / (end - start);
    }

    Piece cut(long from, long to) {
        return new Piece(from, to, at(from), at(to), revision, issuedAt, knownAt);
    }

    /** The same values, which any update overrules. */
    Piece unranked() {
        return new Piece(start, end, value, endValue, Long.MIN_VALUE, issuedAt, knownAt);
    }

    /**
     * S1: on a full tie the later arrival wins, so the piece already held must be strictly ahead. An update that has no
     * issue time is not older than what came before it.
     */
    boolean overrules(Piece arriving) {
        return revision != arriving.revision
                ? revision > arriving.revision
                : arriving.issuedAt != Input.OUTSET.toEpochMilli() && issuedAt > arriving.issuedAt;
    }
}
