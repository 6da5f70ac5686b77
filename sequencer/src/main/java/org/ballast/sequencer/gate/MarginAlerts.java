package org.ballast.sequencer.gate;

import java.util.Comparator;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Margin;
import org.ballast.model.decision.MechanismResult;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** L6: which areas have a need beyond their margins. It logs an alert when it is raised or gets worse. Both engines call this. */
public final class MarginAlerts {

    private static final Logger LOG = LoggerFactory.getLogger(MarginAlerts.class);
    private static final Comparator<Margin> SEVERITY =
            Comparator.comparingDouble(Margin::beyondStartableMw).thenComparingDouble(Margin::beyondRunningMw);

    /** The worst step of each area's last run, where it has an alert. */
    private final SortedMap<String, Margin> worst = new TreeMap<>();

    private long raised;

    public void review(MechanismResult run) {
        Margin before = worst.remove(run.area());
        Margin now = run.margins().stream()
                .max(SEVERITY)
                .filter(margin -> margin.alert() != Margin.Alert.NONE)
                .orElse(null);
        if (now == null) {
            return;
        }
        worst.put(run.area(), now);
        if (before == null || now.alert().compareTo(before.alert()) > 0) {
            raised++;
            LOG.atLevel(now.alert() == Margin.Alert.BEYOND_STARTABLE ? Level.WARN : Level.INFO)
                    .log("Margin alert in {} at {}: {}", run.area(), run.gate().time(), words(now));
        }
    }

    private static String words(Margin margin) {
        String need = (margin.needMw() > 0 ? "the need of " : "the surplus of ")
                + Amounts.text(Math.abs(margin.needMw())) + " MW at " + margin.start() + " is ";
        if (margin.alert() == Margin.Alert.BEYOND_STARTABLE) {
            return need + Amounts.text(margin.beyondStartableMw()) + " MW beyond the margin, even with every start.";
        }
        return need + Amounts.text(margin.beyondRunningMw()) + " MW beyond the running margin"
                + (margin.needMw() > 0
                        ? "; starts can bring " + Amounts.text(margin.startableMw()) + " MW, and are all open until "
                                + margin.orderBy() + "."
                        : ".");
    }

    /** How many alerts have been logged. */
    public long raised() {
        return raised;
    }

    /** The most MW, by this measure, that any area's last run found. */
    public double worstMw(ToDoubleFunction<Margin> measure) {
        return worst.values().stream().mapToDouble(measure).max().orElse(0);
    }
}
