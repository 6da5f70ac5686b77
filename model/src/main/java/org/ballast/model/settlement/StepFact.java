package org.ballast.model.settlement;

import java.time.Instant;
import java.util.List;
import org.ballast.model.decision.BestOffers;
import org.ballast.model.journal.Event;
import org.ballast.model.position.Commitment;
import org.ballast.model.settings.Settings;

/** What a journal partition tells settlement. It counts from that partition's next {@link Closed}. */
public sealed interface StepFact {
    /** The start of the step that it is about. */
    Instant start();

    /** Whole kW to add to the sums of one portfolio's units in one zone. A restatement sends the difference. */
    record Power(Instant start, String zone, String portfolio, long planKw, long actualKw) implements StepFact {}

    /** How an activated unit ended the step. It replaces an earlier one of that unit. */
    record Delivery(
            Instant start,
            String unit,
            String zone,
            String portfolio,
            double referenceMw,
            double actualMw,
            List<Commitment> commitments)
            implements StepFact {}

    /** R4: an activated bid whose unit Ballast does not know. It replaces an earlier one of that activation. */
    record OutsideBid(Instant start, Commitment bid) implements StepFact {}

    /**
     * A zone's figures, which replace earlier ones.
     *
     * @param balanceMw its exports less its imports, auctions and cuts included
     * @param dayAheadPrice or NaN
     */
    record Zone(Instant start, String zone, double balanceMw, double dayAheadPrice) implements StepFact {}

    /**
     * What an auction brought into a zone over its borders and from outside orders; negative if it took power out.
     *
     * @param price the zone's; NaN if it had none
     */
    record Import(Instant start, String zone, double mw, double price) implements StepFact {}

    /** R3: what a cut flow adds to a zone's imports. */
    record ImportCut(Instant start, String zone, double mw) implements StepFact {}

    /** X2: a zone's price in the scheduled mFRR auction. */
    record ScheduledPrice(Instant start, String zone, double price) implements StepFact {}

    /** The best offers of a zone's latest auction. */
    record Offers(BestOffers best) implements StepFact {
        @Override
        public Instant start() {
            return best.start();
        }
    }

    /** The marker of a step's end or of the run's, passed on after all that the partition knew by then. */
    record Closed(Event.Marker marker, Settings settings) implements StepFact {
        @Override
        public Instant start() {
            return marker.gate().start();
        }
    }
}
