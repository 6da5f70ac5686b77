package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.ballast.model.decision.ForwardingOutputs;
import org.ballast.model.decision.Outputs;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.series.Series;
import org.junit.jupiter.api.Test;

/** What positions say of an outage. */
class OutagesTest {
    /** The records of gas that are not those of one activation, by the time of the last gate before each. */
    private static NavigableMap<Instant, List<UnitPositions.Step>> published(Case scenario) {
        var published = new TreeMap<Instant, List<UnitPositions.Step>>();
        var now = new AtomicReference<>(Instant.MIN);
        scenario.runInto(new ForwardingOutputs() {
            @Override
            protected void forward(Object result, Consumer<Outputs> delivery) {
                if (result instanceof GateOutcome outcome) {
                    now.set(outcome.gate().time());
                } else if (result instanceof UnitPositions positions
                        && positions.unit().equals("gas")
                        && positions.steps().size() > 1) {
                    published.put(now.get(), positions.steps());
                }
            }
        });
        return published;
    }

    @Test
    void anOutageAndItsEndArePublishedAtTheNextGateBesideThePlanThatItCuts() {
        var published = published(new Case("to=" + Case.at("16:00"), "processes=[mfrr]")
                .unit(Case.thermal("gas", 0, 100, 80), 70)
                .at("10:16", "gas", Series.MAX_POWER, "15:00", "15:30", 40)
                .at("10:31", "gas", Series.MAX_POWER, "15:00", "15:30", 100));

        assertThat(published.get(Case.at("10:05")))
                .filteredOn(step -> step.outageMw() > 0)
                .extracting(step -> tuple(step.start(), step.planMw(), step.baseMw(), step.outageMw()))
                .containsExactly(tuple(Case.at("15:00"), 70.0, 40.0, 60.0), tuple(Case.at("15:15"), 70.0, 40.0, 60.0));
        assertThat(published.get(Case.at("10:20")))
                .anyMatch(step -> step.start().equals(Case.at("15:00")))
                .allMatch(step -> step.outageMw() == 0 && step.baseMw() == 70);
    }
}
