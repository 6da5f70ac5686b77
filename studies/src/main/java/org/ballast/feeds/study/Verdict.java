package org.ballast.feeds.study;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.amount.Amounts;
import org.ballast.model.time.Grid;

/** What an audit checked, and what it found. */
public final class Verdict {
    /** Files round each figure to 0.001, and sums gather those errors. */
    static final double SLACK = 0.01;

    private final Grid grid;
    private final List<String> findings = new ArrayList<>();
    private final SortedMap<String, Long> checks = new TreeMap<>();

    Verdict(Grid grid) {
        this.grid = grid;
    }

    /** One line for each breach, in the order of the gates. */
    public List<String> findings() {
        return Collections.unmodifiableList(findings);
    }

    /** How many checks of each kind were made. */
    public SortedMap<String, Long> checks() {
        return Collections.unmodifiableSortedMap(checks);
    }

    void count(String kind) {
        checks.merge(kind, 1L, Long::sum);
    }

    void find(String where, String what) {
        findings.add(where + ": " + what);
    }

    void find(String where, String rule, Decision.Place place, String what) {
        find(where + ", " + place.name(), rule + " at " + grid.start(place.step()) + ": " + what);
    }

    /** Finds a figure that is missing, or is not the one expected. Two that are both unknown agree. */
    void expect(String where, String rule, Decision.Place place, String what, double found, double expected) {
        expect(where, rule, place, what, found, expected, SLACK);
    }

    /** The same, for a figure whose parts were rounded before they were multiplied. */
    void expect(
            String where, String rule, Decision.Place place, String what, double found, double expected, double slack) {
        if (Math.abs(found - expected) > slack + 1e-9 || Double.isNaN(found) != Double.isNaN(expected)) {
            find(where, rule, place, what + " is " + text(found) + " but should be " + text(expected));
        }
    }

    static String text(double value) {
        return Double.isNaN(value) ? "absent" : Amounts.text(value);
    }
}
