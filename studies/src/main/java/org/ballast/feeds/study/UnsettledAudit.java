package org.ballast.feeds.study;

import java.time.Instant;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.model.amount.Amounts;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitState;

/** V1, V3 for a folder of release 0.1.0, which paid every activation in full and published no final imbalance. */
final class UnsettledAudit {
    private static final String WHERE = "final state";

    private UnsettledAudit() {}

    static void paidForNothing(Instructions instructions, Outturns outturns, Grid grid, Verdict verdict) {
        instructions
                .ofUnits()
                .forEach((place, own) -> outturns.at(place).ifPresent(ended -> {
                    double moved = Instructions.standingMw(own)
                            - instructions.unapplied(place.name()).getOrDefault(place.step(), 0.0);
                    double missing = PaymentAudit.missing(moved, ended);
                    verdict.count("payments");
                    if (missing > Verdict.SLACK) {
                        verdict.find(
                                WHERE,
                                "V1",
                                place,
                                "the cost counts " + Amounts.text(Math.abs(moved) * grid.hours()) + " MWh, of which "
                                        + Amounts.text(missing * grid.hours()) + " MWh were not delivered");
                    }
                }));
    }

    /**
     * Finds an area that an outage left short after the step's last decision. The drift of a forecast is no fault.
     *
     * @param decidedAt the time of that decision
     */
    static void unseenOutages(int step, Instant decidedAt, Settings settings, Ledgers ledgers, Verdict verdict) {
        Grid grid = settings.grid();
        for (UnitLedger ledger : ledgers.defined()) {
            boolean late = ledger
                    .timelines()
                    .of(Series.MAX_POWER)
                    .overlapping(grid.start(step).toEpochMilli(), grid.end(step).toEpochMilli())
                    .stream()
                    .anyMatch(piece -> piece.knownAt() > decidedAt.toEpochMilli());
            UnitState state = ledger.covering(settings, step, step + 1);
            if (late
                    && ledger.timelines().of(Series.PLAN).averages(grid, step, step + 1, gap -> 0)[0]
                            > state.maxPower(step) + Verdict.SLACK) {
                Area area = settings.areaOfZone(state.unit().zone()).orElseThrow();
                double shortMw = ledgers.balance(area, step)
                        - ledgers.states(step, step + 1).stream()
                                .filter(each ->
                                        area.zones().contains(each.unit().zone()))
                                .mapToDouble(each -> each.position(step))
                                .sum();
                if (shortMw > Verdict.SLACK) {
                    verdict.find(
                            WHERE,
                            "V3",
                            new Place(area.name(), step),
                            "it ended " + Amounts.text(shortMw) + " MW short after an outage of "
                                    + state.unit().name() + " that no decision saw, and no file shows it");
                }
            }
        }
    }
}
