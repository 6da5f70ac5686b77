package org.ballast.bsp.fleet;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.GridPart;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.position.StepEntry;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Piece;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timelines;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.jspecify.annotations.Nullable;

/** A fleet's state, in entries that are each small enough to write on every change. */
public sealed interface Saved {
    /** Where entries go as they change. */
    interface Store {
        /** For a fleet that never needs to be restored. */
        Store NONE = new Store() {
            @Override
            public void put(String key, @Nullable Saved entry) {}

            @Override
            public boolean keeps() {
                return false;
            }
        };

        /** If not, entries need not be made. */
        default boolean keeps() {
            return true;
        }

        /** A null entry deletes the key. */
        void put(String key, @Nullable Saved entry);
    }

    /** An entry that only its unit's partition keeps. Apart from these and units' series, every partition keeps the same. */
    interface OfUnit {
        String name();
    }

    /** The settings, how far positions have been reported, and the step after the last one that has ended. */
    record Progress(
            Settings settings,
            @Nullable Instant reportedAt,
            @Nullable Integer endedTo) implements Saved {
        public Progress(Settings settings, @Nullable Instant reportedAt) {
            this(settings, reportedAt, null);
        }
    }

    /**
     * A unit's ledger without its series and its steps.
     *
     * @param correctedFrom the first reported step that has changed since
     * @param checkedTo the step up to which its commitments have been checked; 0 if it has changed since
     * @param reported names the forced breaches that have been reported
     */
    record Ledger(String name, UnitLedger ledger, @Nullable Integer correctedFrom, int checkedTo, List<String> reported)
            implements Saved, OfUnit {
        public Ledger(String name, UnitLedger ledger, @Nullable Integer correctedFrom) {
            this(name, ledger, correctedFrom, 0, List.of());
        }
    }

    /** What decisions and cuts have done to one step of a unit. */
    record UnitStep(String name, int step, StepEntry entry) implements Saved, OfUnit {}

    /** The standing data under which the steps before one ended; null if the unit had none yet. */
    record EarlierDefinition(
            String name, int untilStep, @Nullable Unit unit) implements Saved, OfUnit {}

    /** A unit on which a rule has thrown. */
    record UnitAside(String name) implements Saved, OfUnit {}

    /** Pieces of one series that start on one day. */
    record SeriesDay(String subject, Series series, List<Piece> pieces) implements Saved {}

    /**
     * What auctions have added to a zone's balance or a border's flow.
     *
     * @param late the part of it that begins within its step
     */
    record NetworkLayer(
            Series.Subject kind, String name, SortedMap<Integer, Double> layer, SortedMap<Instant, Double> late)
            implements Saved {
        public NetworkLayer(Series.Subject kind, String name, SortedMap<Integer, Double> layer) {
            this(kind, name, layer, Collections.emptySortedMap());
        }
    }

    /**
     * X3: activations that were sent together, until the last has ended.
     *
     * @param name their unit; empty for those of outside orders, which every partition keeps
     */
    record Sent(String name, Instant answerBy, List<Awaited> activations) implements Saved, OfUnit {}

    /** @param cause why it is to be cut */
    record Awaited(Activation activation, State state, String cause) {
        /** An activation that is refused is cut at the next gate. */
        public enum State {
            AWAITED,
            STANDS,
            TO_CUT,
            CUT
        }
    }

    /**
     * X1: an mFRR auction from its BSP gate to the next auction's TSO gate.
     *
     * @param gate its BSP gate, of the kind of a trigger so that the states held for it are told from the auction's own
     * @param leftKw by area and step, the partition's part of the need that the frame's last decision left
     * @param sudden the units whose power has since been declared to change within a step
     * @param takenMw by outside order, what has been activated of it
     */
    record DirectWindow(
            Gate gate,
            Settings settings,
            SortedMap<String, Profile> dayAheadPrices,
            Phase phase,
            SortedMap<String, List<Long>> leftKw,
            SortedSet<String> sudden,
            SortedMap<String, Double> takenMw)
            implements Saved {
        /** What a decision has left is measured once its activations have come. */
        public enum Phase {
            BIDDING,
            DECIDED,
            MEASURED
        }
    }

    /** An auction between its gates, with the day-ahead prices and the sums by area that its BSP gate saw. */
    record OpenAuction(
            Gate gate,
            Settings settings,
            int offers,
            SortedMap<String, Offered> offered,
            SortedMap<String, Profile> dayAheadPrices)
            implements Saved {}

    /** A unit as a BSP gate saw it; null if it was not yet defined. */
    record HeldState(Gate gate, String name, @Nullable UnitState state) implements Saved {}

    /** Outside orders that wait for their auction. */
    record HeldOrders(long sequence, OutsideOrders orders) implements Saved {}

    /** An activation of an outside order, which later ones may be linked to. */
    record OutsideActivation(Activation activation) implements Saved {}

    /** A part of the grid in force, or of one that is not yet whole. */
    record GridEntry(boolean inForce, GridPart part) implements Saved {}

    /** Writes the days of a subject's series that have changed. */
    static void series(Store store, String subject, Timelines timelines) {
        if (!store.keeps()) {
            timelines.forEach((series, timeline) -> timeline.forgetChanges());
            return;
        }
        timelines.forEach((series, timeline) -> timeline.takeChangedParts()
                .forEach((part, pieces) -> store.put(
                        "series/" + series + "/" + part + "/" + subject,
                        pieces.isEmpty() ? null : new SeriesDay(subject, series, pieces))));
    }
}
