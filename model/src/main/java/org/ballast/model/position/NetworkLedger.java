package org.ballast.model.position;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Capacity;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timelines;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** P4: a zone's or a border's declared series, and the layer that auctions have added to its balance or its flow. */
public final class NetworkLedger {
    private final Timelines timelines = new Timelines();
    private final NavigableMap<Integer, Double> layer = new TreeMap<>();

    /** X1: the part of the layer that begins within its step, by its start. */
    private final NavigableMap<Instant, Double> late = new TreeMap<>();

    public Timelines timelines() {
        return timelines;
    }

    /** MW by step. */
    public SortedMap<Integer, Double> layer() {
        return Collections.unmodifiableSortedMap(layer);
    }

    public void update(Update update, Instant arrival) {
        timelines.of(update.series()).apply(update, arrival);
    }

    /** Adds an auction's flow to a border, or its shift to a zone's balance. */
    public void shift(int step, double mw) {
        layer.merge(step, mw, (before, more) -> Amounts.power(before + more));
    }

    /** The same from an instant to the end of its step. */
    public void shift(Instant start, double mw, Grid grid) {
        shift(grid.floor(start), mw);
        if (!grid.isBoundary(start)) {
            late.merge(start, mw, (before, more) -> Amounts.power(before + more));
        }
    }

    /** A view, through which a stored one is put back. */
    public NavigableMap<Instant, Double> late() {
        return late;
    }

    /** R3: a change of a step's flow, by the start of what it takes back. The latest goes first. */
    public SortedMap<Instant, Double> takingBack(Grid grid, int step, double change) {
        var parts = new TreeMap<Instant, Double>();
        double rest = change;
        for (var flow : late.subMap(grid.start(step), true, grid.end(step), false)
                .descendingMap()
                .entrySet()) {
            double taken = Amounts.offset(flow.getValue(), rest);
            parts.put(flow.getKey(), taken);
            rest = Amounts.power(rest - taken);
        }
        parts.put(grid.start(step), rest);
        parts.values().removeIf(mw -> mw == 0);
        return parts;
    }

    /** X1: the balance as a mean over the step. */
    public double meanBalance(Grid grid, int step) {
        double mean = balance(grid, step);
        for (var shift : late.subMap(grid.start(step), grid.end(step)).entrySet()) {
            mean -= shift.getValue() * (1 - grid.shareFrom(shift.getKey()));
        }
        return Amounts.power(mean);
    }

    /** A zone's exports less its imports, in MW. */
    public double balance(Grid grid, int step) {
        return Amounts.power(declared(Series.BALANCE, grid, step) + layer.getOrDefault(step, 0.0));
    }

    public Profile dayAheadPrices(Grid grid, int from, int to) {
        return Profile.of(from, timelines.of(Series.DAY_AHEAD_PRICE).averages(grid, from, to, step -> Double.NaN));
    }

    /**
     * L5: what a zone's stored energy is worth on the steps [from, to), where it has no price of its own. That is the mean of
     * the day-ahead prices that are known over {@code bm.look_ahead}, counted from each step that has one.
     */
    public Profile storedEnergyPrices(Settings settings, int from, int to) {
        int span = Math.max(1, settings.grid().steps(settings.mechanism().lookAhead()));
        double[] prices =
                timelines.of(Series.DAY_AHEAD_PRICE).averages(settings.grid(), from, to + span - 1, step -> Double.NaN);
        double[] means = new double[to - from];
        Arrays.setAll(
                means,
                i -> Double.isNaN(prices[i])
                        ? Double.NaN
                        : Arrays.stream(prices, i, i + span)
                                .filter(price -> !Double.isNaN(price))
                                .average()
                                .orElseThrow());
        return Profile.of(from, means);
    }

    /** The declared range less the net flow, widened to include 0. */
    public Capacity capacity(String border, Grid grid, int step) {
        double flow = layer.getOrDefault(step, 0.0);
        return new Capacity(
                border,
                grid.start(step),
                Math.min(0, Amounts.power(declared(Series.MIN_FLOW, grid, step) - flow)),
                Math.max(0, Amounts.power(declared(Series.MAX_FLOW, grid, step) - flow)));
    }

    /** R3: as much of a border's net flow as its declared range allows. */
    public double flowAllowed(Grid grid, int step) {
        return Math.max(
                declared(Series.MIN_FLOW, grid, step),
                Math.min(declared(Series.MAX_FLOW, grid, step), layer.getOrDefault(step, 0.0)));
    }

    private double declared(Series series, Grid grid, int step) {
        return Amounts.power(timelines.of(series).averages(grid, step, step + 1, unused -> 0)[0]);
    }

    /** Drops the steps before this time. */
    public void forget(Instant before, Grid grid) {
        layer.headMap(grid.floor(before)).clear();
        late.headMap(grid.start(grid.floor(before))).clear();
        timelines.forEach((series, timeline) -> timeline.dropBefore(grid, grid.floor(before)));
    }
}
