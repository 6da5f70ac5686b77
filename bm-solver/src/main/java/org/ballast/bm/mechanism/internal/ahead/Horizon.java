package org.ballast.bm.mechanism.internal.ahead;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Timetable;
import org.ballast.model.need.Prospect;
import org.ballast.model.order.Direction;
import org.ballast.model.settings.MarketSettings;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;

/** What one run knows of the steps that it looks at: their needs, and when they can next be decided on. Arrays count from the frame's first step. */
public final class Horizon {

    public final Window window;

    /** T1 on the frame, and on the horizon with what neighbours count on. */
    public final double[] needs;

    /** When the next run decides, and the first step that is left to it. */
    final Instant nextDecision;

    final int nextFirst;

    /** The step after the last that an auction buys for before the next run. */
    final int auctionedUntil;

    private final List<Prospect> steps = new ArrayList<>();

    public Horizon(Window frame, double[] frameNeeds, List<Prospect> prospects) {
        window = frame.lookingAhead();
        Grid grid = window.grid();
        for (int i = 0; i < frameNeeds.length; i++) {
            steps.add(Prospect.alone(grid.start(window.first() + i), frameNeeds[i]));
        }
        steps.addAll(prospects);
        if (steps.size() != window.balancedSize()) {
            throw new IllegalArgumentException("bm.look_ahead asks for " + (window.horizon() - window.end())
                    + " prospects, not " + prospects.size());
        }
        needs = steps.stream()
                .mapToDouble(step -> Amounts.power(step.needMw() + step.promisedMw()))
                .toArray();
        Duration every = window.rules().every();
        nextDecision = window.gate().execution().plus(every);
        nextFirst = Math.max(window.end(), grid.floor(window.gate().frameStart().plus(every)));
        int step = window.end();
        while (step < window.horizon()
                && Timetable.isAuctionedBy(
                        window.settings(),
                        grid.start(step),
                        window.gate().time().plus(every))) {
            step++;
        }
        auctionedUntil = step;
    }

    int size() {
        return needs.length;
    }

    boolean isFrame(int i) {
        return i < window.frameSize();
    }

    Prospect step(int i) {
        return steps.get(i);
    }

    /** Per MWh left unserved (up) or spilled (down) on the i-th step. */
    double shortfallCost(Direction way, int i) {
        return window.shortfallWeight(way, window.first() + i) / window.hours();
    }

    /** Whether some process can start the unit within its own frame, so that nobody need look ahead for it. */
    boolean startsUnaided(Unit unit) {
        Settings settings = window.settings();
        Duration lead = Collections.max(List.of(unit.notice(), unit.startupTime()));
        Duration run = Collections.max(List.of(unit.minimumTimeOn(), unit.minimumTimeStable()));
        return settings.processes().stream().anyMatch(process -> {
            if (process == BalancingProcess.BM) {
                return lead.compareTo(window.rules().lead()) <= 0
                        && run.compareTo(window.rules().frame()) <= 0;
            }
            MarketSettings market = settings.market(process);
            return market.clear()
                    && lead.compareTo(market.results()) <= 0
                    && run.compareTo(
                                    market.blocks()
                                            ? market.frame()
                                            : window.grid().step())
                            <= 0;
        });
    }
}
