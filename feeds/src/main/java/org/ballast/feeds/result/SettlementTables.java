package org.ballast.feeds.result;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ballast.feeds.table.TableWriter;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Cut;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.Payment;
import org.ballast.model.settlement.PortfolioImbalance;
import org.ballast.model.settlement.Settled;
import org.ballast.model.settlement.UnitSettlement;
import org.ballast.model.time.Grid;

/** R5, V5: the cuts of a run, and the last version of each settled record. */
final class SettlementTables {
    private final List<Cut> cuts = new ArrayList<>();
    private final Map<List<Object>, UnitSettlement> units = new HashMap<>();
    private final Map<List<Object>, AreaBalance> areas = new HashMap<>();
    private final Map<List<Object>, PortfolioImbalance> portfolios = new HashMap<>();

    void add(Cut cut) {
        cuts.add(cut);
    }

    void add(Settled record) {
        if (record instanceof UnitSettlement unit) {
            units.put(unit.key(), unit);
        } else if (record instanceof AreaBalance area) {
            areas.put(area.key(), area);
        } else if (record instanceof PortfolioImbalance portfolio) {
            portfolios.put(portfolio.key(), portfolio);
        }
    }

    void write(ResultTables tables) {
        // The cuts of one subject at one gate keep the order in which they were made.
        cuts.sort(Comparator.comparing(Cut::time)
                .thenComparing(Cut::subject)
                .thenComparing(Cut::start)
                .thenComparing(cut -> cut.rule().equals("R3")));
        for (Cut cut : cuts) {
            TableWriter out = tables.rows(ResultFile.CUTS)
                    .time(cut.time())
                    .text(cut.subject())
                    .time(cut.start());
            out.text(cut.activation()).power(cut.fromMw()).power(cut.toMw());
            out.text(cut.rule()).text(cut.detail()).power(cut.positionMw());
            out.text(cut.gate()).endRow();
        }
        Comparator<UnitSettlement> byUnit = Comparator.comparing(UnitSettlement::unit)
                .thenComparing(UnitSettlement::start)
                .thenComparing(UnitSettlement::outside)
                .thenComparing(UnitSettlement::area);
        units.values().stream()
                .sorted(Comparator.comparing(UnitSettlement::portfolio).thenComparing(byUnit))
                .forEach(unit -> write(unit, tables.rows(ResultFile.SETTLEMENT)));
        units.values().stream()
                .sorted(byUnit)
                .forEach(unit -> unit.payments().forEach(line -> write(unit, line, tables.rows(ResultFile.PAYMENTS))));
        areas.values().stream()
                .sorted(Comparator.comparing(AreaBalance::area).thenComparing(AreaBalance::start))
                .forEach(area -> {
                    TableWriter out =
                            tables.rows(ResultFile.BALANCE).text(area.area()).time(area.start());
                    out.power(area.imbalanceMw()).money(area.price()).text(area.basis());
                    out.whole(area.version()).endRow();
                });
        portfolios.values().stream()
                .sorted(Comparator.comparing(PortfolioImbalance::portfolio).thenComparing(PortfolioImbalance::start))
                .forEach(row -> {
                    TableWriter out = tables.rows(ResultFile.IMBALANCES)
                            .text(row.portfolio())
                            .time(row.start());
                    out.power(row.imbalanceMwh()).money(row.charge()).money(row.imbalanceCharge());
                    out.money(row.nonDeliveryCharge()).whole(row.version()).endRow();
                });
    }

    private static void write(UnitSettlement unit, TableWriter out) {
        out.text(unit.portfolio()).text(unit.unit()).time(unit.start());
        out.power(unit.instructedMwh()).power(unit.deliveredMwh()).money(unit.payment());
        out.text(unit.area()).power(unit.referenceMw()).power(unit.actualMw());
        out.power(unit.shortfallMwh()).money(unit.nonDeliveryCharge());
        out.whole(unit.version()).endRow();
    }

    private static void write(UnitSettlement unit, Payment line, TableWriter out) {
        out.text(unit.unit()).time(unit.start()).text(line.activation());
        out.label(line.process()).money(line.price());
        out.power(line.instructedMwh()).power(line.cutMwh()).power(line.deliveredMwh());
        out.money(line.forEnergy()).money(line.startupCost()).money(line.makeWhole());
        out.money(line.total()).endRow();
    }

    /** Sums are taken in cents and in kW, so that their order is free. */
    Summary.Outcome outcome(Grid grid) {
        long cents = units.values().stream()
                .mapToLong(unit -> Math.round(unit.payment() * 100))
                .sum();
        int forced = (int) cuts.stream().filter(Cut::forced).count();
        return new Summary.Outcome(
                areas.isEmpty() ? Double.NaN : cents / 100.0,
                cuts.size() - forced,
                forced,
                imbalanceMwh(1, grid),
                imbalanceMwh(-1, grid));
    }

    private double imbalanceMwh(int sign, Grid grid) {
        long kilowatts = areas.values().stream()
                .mapToLong(area -> Math.max(0, sign * Amounts.kilowatts(area.imbalanceMw())))
                .sum();
        return Amounts.power(Amounts.megawatts(kilowatts) * grid.hours());
    }
}
