package org.ballast.feeds.result;

import java.util.Comparator;
import java.util.function.Consumer;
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
    private static final Comparator<UnitSettlement> BY_UNIT = Comparator.comparing(UnitSettlement::unit)
            .thenComparing(UnitSettlement::start)
            .thenComparing(UnitSettlement::outside)
            .thenComparing(UnitSettlement::area);

    private final ResultTables tables;
    private final SortedRows<Cut> cuts;
    private final SortedRows<UnitSettlement> units;
    private final SortedRows<AreaBalance> areas;
    private final SortedRows<PortfolioImbalance> portfolios;
    private int cutCount;
    private int forced;
    private boolean settled;
    // Sums are taken in cents and in kW, so that their order is free.
    private long cents;
    private long shortKw;
    private long longKw;

    SettlementTables(ResultTables tables) {
        this.tables = tables;
        // The cuts of one subject at one gate keep the order in which they were made.
        cuts = tables.sorted(
                Cut.class,
                Comparator.comparing(Cut::time)
                        .thenComparing(Cut::subject)
                        .thenComparing(Cut::start)
                        .thenComparing(cut -> cut.rule().equals("R3")));
        units = tables.sorted(UnitSettlement.class, BY_UNIT);
        areas = tables.sorted(
                AreaBalance.class, Comparator.comparing(AreaBalance::area).thenComparing(AreaBalance::start));
        portfolios = tables.sorted(
                PortfolioImbalance.class,
                Comparator.comparing(PortfolioImbalance::portfolio).thenComparing(PortfolioImbalance::start));
    }

    void add(Cut cut) {
        cuts.add(cut);
        cutCount++;
        forced += cut.forced() ? 1 : 0;
    }

    void add(Settled record) {
        if (record instanceof UnitSettlement unit) {
            units.add(unit);
        } else if (record instanceof AreaBalance area) {
            areas.add(area);
        } else if (record instanceof PortfolioImbalance portfolio) {
            portfolios.add(portfolio);
        }
    }

    /** @param lastVersions is given the last version of each settled record */
    Summary.Outcome write(Grid grid, Consumer<Settled> lastVersions) {
        cuts.drain(cut -> write(cut, tables.rows(ResultFile.CUTS)));
        SortedRows<UnitSettlement> byPortfolio =
                tables.sorted(UnitSettlement.class, Comparator.comparing(UnitSettlement::portfolio));
        units.drainLatest(unit -> {
            unit.payments().forEach(line -> write(unit, line, tables.rows(ResultFile.PAYMENTS)));
            if (tables.keeps(ResultFile.SETTLEMENT)) {
                byPortfolio.add(unit);
            }
            cents += Math.round(unit.payment() * 100);
            lastVersions.accept(unit);
        });
        byPortfolio.drain(unit -> write(unit, tables.rows(ResultFile.SETTLEMENT)));
        areas.drainLatest(area -> {
            write(area, tables.rows(ResultFile.BALANCE));
            settled = true;
            shortKw += Math.max(0, Amounts.kilowatts(area.imbalanceMw()));
            longKw += Math.max(0, -Amounts.kilowatts(area.imbalanceMw()));
            lastVersions.accept(area);
        });
        portfolios.drainLatest(portfolio -> {
            write(portfolio, tables.rows(ResultFile.IMBALANCES));
            lastVersions.accept(portfolio);
        });
        return new Summary.Outcome(
                settled ? cents / 100.0 : Double.NaN,
                cutCount - forced,
                forced,
                Amounts.power(Amounts.megawatts(shortKw) * grid.hours()),
                Amounts.power(Amounts.megawatts(longKw) * grid.hours()));
    }

    private static void write(Cut cut, RowWriter out) {
        out.time(cut.time()).text(cut.subject()).time(cut.start());
        out.text(cut.activation()).power(cut.fromMw()).power(cut.toMw());
        out.text(cut.rule()).text(cut.detail()).power(cut.positionMw());
        out.text(cut.gate()).endRow();
    }

    private static void write(AreaBalance area, RowWriter out) {
        out.text(area.area()).time(area.start());
        out.power(area.imbalanceMw()).money(area.price()).text(area.basis());
        out.whole(area.version()).endRow();
    }

    private static void write(PortfolioImbalance row, RowWriter out) {
        out.text(row.portfolio()).time(row.start());
        out.power(row.imbalanceMwh()).money(row.charge()).money(row.imbalanceCharge());
        out.money(row.nonDeliveryCharge()).whole(row.version()).endRow();
    }

    private static void write(UnitSettlement unit, RowWriter out) {
        out.text(unit.portfolio()).text(unit.unit()).time(unit.start());
        out.power(unit.instructedMwh()).power(unit.deliveredMwh()).money(unit.payment());
        out.text(unit.area()).power(unit.referenceMw()).power(unit.actualMw());
        out.power(unit.shortfallMwh()).money(unit.nonDeliveryCharge());
        out.whole(unit.version()).endRow();
    }

    private static void write(UnitSettlement unit, Payment line, RowWriter out) {
        out.text(unit.unit()).time(unit.start()).text(line.activation());
        out.label(line.process()).money(line.price());
        out.power(line.instructedMwh()).power(line.cutMwh()).power(line.deliveredMwh());
        out.money(line.forEnergy()).money(line.startupCost()).money(line.makeWhole());
        out.money(line.total()).endRow();
    }
}
