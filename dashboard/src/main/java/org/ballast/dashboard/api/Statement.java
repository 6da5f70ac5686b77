package org.ballast.dashboard.api;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.name.Labels;
import org.ballast.model.settlement.Payment;
import org.ballast.model.settlement.PortfolioImbalance;
import org.ballast.model.settlement.UnitSettlement;

/**
 * Every amount that a portfolio is paid or charged over a window.
 *
 * @param net the sum of all its lines
 */
record Statement(String portfolio, Window window, double net, Table.Page<Line> lines) {
    static final Table<Line> LINES = new Table<Line>()
            .facet("unit", Line::unit)
            .facet("item", line -> Labels.of(line.item()))
            .column("start", Line::start)
            .column("amount", Line::amount);

    enum Item {
        ENERGY,
        STARTUP,
        MAKE_WHOLE,
        NON_DELIVERY,
        IMBALANCE
    }

    /**
     * One amount, which is positive when the portfolio is paid.
     *
     * @param mwh the energy delivered, not delivered or out of balance; NaN for a lump sum
     * @param price NaN but for delivered energy
     */
    record Line(
            Instant start,
            Item item,
            String unit,
            String activation,
            double mwh,
            double price,
            double amount,
            int version) {}

    static Statement of(Portfolio portfolio, Query query) {
        List<Line> lines = lines(portfolio.settlements(), portfolio.imbalances());
        return new Statement(
                portfolio.name(),
                portfolio.window(),
                Amounts.money(lines.stream().mapToDouble(Line::amount).sum()),
                LINES.page(lines, query));
    }

    /** Every activation has a line for its energy, even if it delivered none. Other lines with nothing in them are left out. */
    static List<Line> lines(List<UnitSettlement> settlements, List<PortfolioImbalance> imbalances) {
        var lines = new ArrayList<Line>();
        for (UnitSettlement unit : settlements) {
            for (Payment paid : unit.payments()) {
                lines.add(new Line(
                        unit.start(),
                        Item.ENERGY,
                        unit.unit(),
                        paid.activation(),
                        paid.deliveredMwh(),
                        paid.price(),
                        paid.forEnergy(),
                        unit.version()));
                lines.add(new Line(
                        unit.start(),
                        Item.STARTUP,
                        unit.unit(),
                        paid.activation(),
                        Double.NaN,
                        Double.NaN,
                        paid.startupCost(),
                        unit.version()));
                lines.add(new Line(
                        unit.start(),
                        Item.MAKE_WHOLE,
                        unit.unit(),
                        paid.activation(),
                        Double.NaN,
                        Double.NaN,
                        paid.makeWhole(),
                        unit.version()));
            }
            lines.add(new Line(
                    unit.start(),
                    Item.NON_DELIVERY,
                    unit.unit(),
                    "",
                    unit.shortfallMwh(),
                    Double.NaN,
                    Amounts.money(-unit.nonDeliveryCharge()),
                    unit.version()));
        }
        imbalances.forEach(step -> lines.add(new Line(
                step.start(),
                Item.IMBALANCE,
                "",
                "",
                step.imbalanceMwh(),
                Double.NaN,
                Amounts.money(-step.imbalanceCharge()),
                step.version())));
        lines.removeIf(line ->
                line.item() != Item.ENERGY && line.amount() == 0 && (Double.isNaN(line.mwh()) || line.mwh() == 0));
        lines.sort(Comparator.comparing(Line::start));
        return lines;
    }
}
