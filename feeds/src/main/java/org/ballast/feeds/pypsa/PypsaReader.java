package org.ballast.feeds.pypsa;

import java.util.List;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.table.Spelling;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.BadInputException;
import org.ballast.model.series.Series;

/** Reads a solved network. Its plans balance, so a need arises only from the forecasts and outages that are added. */
public final class PypsaReader {
    /** Solvers leave a little of the balance open. */
    private static final double TOLERANCE_MW = 1;

    private PypsaReader() {}

    /**
     * Adds the network's units and series to an intake whose roster takes any zone.
     *
     * @param place what messages call the whole
     */
    public static void read(String place, List<FeedFile> all, Spelling spelling, Intake intake) {
        var files = new NetworkFiles(place, all, spelling, intake);
        if (Stream.of("generators-p", "storage_units-p", "storage_units-p_dispatch", "stores-p")
                .noneMatch(files::has)) {
            throw new BadInputException(
                    place,
                    "has no generators-p.csv, so the network is not solved and has no plans; optimise it, then export it");
        }
        Snapshots snapshots = files.snapshots();
        var buses = new Buses(files, intake);
        var fleet = new Fleet(snapshots, buses, intake);
        BiConsumer<String, BiConsumer<Component, String>> units = (kind, reader) -> files.forEach(
                kind, component -> buses.of(component, "bus").ifPresent(bus -> reader.accept(component, bus)));
        units.accept("generators", fleet::generator);
        units.accept("loads", fleet::load);
        units.accept("storage_units", fleet::storageUnit);
        units.accept("stores", fleet::store);
        var branches = new Branches(snapshots, buses, fleet, intake);
        files.forEach("lines", branches::line);
        files.forEach("transformers", branches::line);
        files.forEach("links", branches::link);
        files.finish();
        branches.addGridAndBorders();
        fleet.balances()
                .forEach((zone, balance) -> intake.add(snapshots.update(zone, Series.BALANCE, i -> balance[i])));
        IntToDoubleFunction surplus = i -> fleet.balances().values().stream()
                        .mapToDouble(balance -> balance[i])
                        .sum()
                - branches.losses(i);
        IntStream.range(0, snapshots.size())
                .filter(i -> Math.abs(surplus.applyAsDouble(i)) > TOLERANCE_MW)
                .findFirst()
                .ifPresent(i -> intake.warn(
                        "PyPSA",
                        "the plans and losses do not add up to 0, so a file may be missing: they leave "
                                + Amounts.text(Amounts.power(surplus.applyAsDouble(i))) + " MW on snapshot " + i));
        if (buses.havePrices()) {
            buses.names().stream()
                    .collect(Collectors.groupingBy(buses::zone, TreeMap::new, Collectors.toList()))
                    .forEach((zone, own) -> intake.add(
                            snapshots.update(zone, Series.DAY_AHEAD_PRICE, i -> price(own, i, buses, fleet))));
        }
        intake.found(
                "The balances are the sums of the solved plans, so a need arises only from the forecasts and outages that you add.");
    }

    /** The mean of a zone's buses by their demand, or their plain mean where there is none. */
    private static double price(List<String> zone, int snapshot, Buses buses, Fleet fleet) {
        double demand =
                zone.stream().mapToDouble(bus -> fleet.demand(bus, snapshot)).sum();
        return Amounts.money(zone.stream()
                .mapToDouble(bus -> buses.price(bus, snapshot)
                        * (demand > 0 ? fleet.demand(bus, snapshot) / demand : 1.0 / zone.size()))
                .sum());
    }
}
