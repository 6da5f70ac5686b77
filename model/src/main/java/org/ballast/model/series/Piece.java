package org.ballast.model.series;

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

    /** S1: on a full tie the later arrival wins, so the piece already held must be strictly ahead. */
    boolean overrules(Piece arriving) {
        return revision != arriving.revision ? revision > arriving.revision : issuedAt > arriving.issuedAt;
    }
}
