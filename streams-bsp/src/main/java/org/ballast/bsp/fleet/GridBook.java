package org.ballast.bsp.fleet;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.ballast.model.grid.GridAssembly;
import org.ballast.model.grid.GridPart;
import org.ballast.model.position.GridLedger;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;

/** The grid in force, and the series of its lines and of the flow-based domain. Every partition keeps them. */
final class GridBook {
    private final Saved.Store store;
    private final GridAssembly grid = new GridAssembly();
    final GridLedger ledger = new GridLedger();

    GridBook(Saved.Store store) {
        this.store = store;
    }

    /** Takes all of a fleet's entries, since parts must be put back in their order. */
    void restore(List<Saved> saved) {
        saved.stream()
                .filter(Saved.GridEntry.class::isInstance)
                .map(Saved.GridEntry.class::cast)
                .sorted(Comparator.comparing((Saved.GridEntry entry) -> !entry.inForce())
                        .thenComparing(entry -> entry.part().index()))
                .forEach(entry -> grid.add(entry.part()));
    }

    void add(GridPart part) {
        grid.waiting().stream().skip(part.isLast() ? 0 : part.index()).forEach(old -> store.put(key(false, old), null));
        if (part.isLast()) {
            grid.parts().forEach(old -> store.put(key(true, old), null));
        }
        grid.add(part);
        (part.isLast() ? grid.parts() : List.of(part))
                .forEach(kept -> store.put(key(part.isLast(), kept), new Saved.GridEntry(part.isLast(), kept)));
    }

    private static String key(boolean inForce, GridPart part) {
        return "grid/" + (inForce ? "in-force/" : "waiting/") + part.index();
    }

    void update(Update update, Instant arrival) {
        ledger.update(update, arrival);
        Saved.series(store, update.subject(), ledger.timelines(update.series(), update.subject()));
    }

    /** None while no grid is in force. */
    List<GridPart> parts() {
        return grid.parts();
    }

    void forget(Instant now, Settings settings) {
        ledger.forget(
                settings.grid(),
                settings.grid().floor(now.minus(Duration.ofDays(1))),
                (subject, timelines) -> Saved.series(store, subject, timelines));
    }
}
