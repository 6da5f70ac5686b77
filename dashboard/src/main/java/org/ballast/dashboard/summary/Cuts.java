package org.ballast.dashboard.summary;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.ballast.model.decision.Cut;

/** R5: the latest cuts, in an order that does not depend on how they came. One thread adds while others read. */
public final class Cuts {
    private static final Comparator<Cut> LATEST_FIRST = Comparator.comparing(Cut::time)
            .reversed()
            .thenComparing(Cut::subject)
            .thenComparing(Cut::start)
            .thenComparing(Cut::activation)
            .thenComparing(Cut::rule)
            .thenComparing(Cut::gate)
            .thenComparingDouble(Cut::toMw)
            .thenComparing(Cut::detail);

    private final int most;
    private final NavigableSet<Cut> kept = new TreeSet<>(LATEST_FIRST);

    public Cuts(int most) {
        this.most = most;
    }

    public synchronized void add(Cut cut) {
        if (kept.add(cut) && kept.size() > most) {
            kept.pollLast();
        }
    }

    /** Those on the steps of [from, to), the latest made first. */
    public synchronized List<Cut> on(Instant from, Instant to) {
        return kept.stream()
                .filter(cut -> !cut.start().isBefore(from) && cut.start().isBefore(to))
                .toList();
    }

    public synchronized List<Cut> madeAfter(Instant time) {
        return kept.stream().takeWhile(cut -> cut.time().isAfter(time)).toList();
    }
}
