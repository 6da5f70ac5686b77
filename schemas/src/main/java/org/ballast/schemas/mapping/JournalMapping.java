package org.ballast.schemas.mapping;

import static org.ballast.schemas.mapping.Fields.each;

import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.ballast.avro.ActivatedRecord;
import org.ballast.avro.AreaFactsRecord;
import org.ballast.avro.AreaShareRecord;
import org.ballast.avro.ExchangedRecord;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.MarkerRecord;
import org.ballast.avro.SettingsRecord;
import org.ballast.avro.ShareStepRecord;
import org.ballast.model.journal.Event;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.need.AreaShare;

/** The journal, and the markers that are forwarded from it, to and from Avro. */
public final class JournalMapping {
    private JournalMapping() {}

    public static JournalRecord record(JournalEntry entry) {
        return new JournalRecord(entry.sequence(), entry.arrival(), body(entry), true);
    }

    public static AreaShareRecord record(AreaShare share) {
        AreaShare.Facts facts = share.facts();
        return new AreaShareRecord(
                GateMapping.record(share.marker()),
                share.area(),
                share.partition(),
                each(
                        share.steps(),
                        step -> new ShareStepRecord(
                                step.needKw(),
                                step.unitsWithoutPlan(),
                                step.offeredUpKw(),
                                step.offeredDownKw(),
                                step.leftKw())),
                share.offers(),
                share.unitStates(),
                facts == null
                        ? null
                        : new AreaFactsRecord(
                                GateMapping.records(facts.settings()),
                                facts.dayAheadPrices(),
                                each(facts.capacities(), OrderMapping::record),
                                each(facts.laterCapacities(), OrderMapping::record)),
                each(share.outlooks(), LookAheadMapping::record),
                true);
    }

    private static SpecificRecord body(JournalEntry entry) {
        Event event = entry.event();
        if (event instanceof Event.Admitted admitted) {
            return InputMapping.record(admitted.input());
        } else if (event instanceof Event.Marker marker) {
            return GateMapping.record(marker);
        } else if (event instanceof Event.Activated activated) {
            return new ActivatedRecord(
                    each(activated.activations(), ResultMapping::record), activated.repeated(), activated.sentAt());
        } else if (event instanceof Event.Exchanged exchanged) {
            return new ExchangedRecord(
                    ResultMapping.records(exchanged.flows()),
                    ResultMapping.records(exchanged.balanceShifts()),
                    ResultMapping.records(exchanged.prices()),
                    each(exchanged.bestOffers(), SettlementMapping::record),
                    exchanged.scheduledMfrr());
        }
        return new SettingsRecord(entry.arrival(), GateMapping.records(((Event.Configured) event).settings()));
    }

    public static JournalEntry entry(JournalRecord record) {
        return new JournalEntry(record.getSequence(), record.getArrival(), event(record.getEvent()));
    }

    /** The event in the body of a journal record. */
    public static Event event(Object body) {
        if (body instanceof MarkerRecord marker) {
            return GateMapping.marker(marker);
        } else if (body instanceof ActivatedRecord activated) {
            return new Event.Activated(
                    each(activated.getActivations(), ResultMapping::activation),
                    activated.getRepeated(),
                    activated.getSentAt());
        } else if (body instanceof ExchangedRecord exchanged) {
            return new Event.Exchanged(
                    ResultMapping.values(exchanged.getFlows()),
                    ResultMapping.values(exchanged.getBalanceShifts()),
                    ResultMapping.values(exchanged.getPrices()),
                    each(exchanged.getBestOffers(), SettlementMapping::bestOffers),
                    exchanged.getScheduledMfrr());
        } else if (body instanceof SettingsRecord settings) {
            return new Event.Configured(GateMapping.settings(settings.getGiven()));
        }
        return new Event.Admitted(InputMapping.input(body));
    }

    public static AreaShare share(AreaShareRecord record) {
        AreaFactsRecord facts = record.getFacts();
        return new AreaShare(
                GateMapping.marker(record.getMarker()),
                record.getArea(),
                record.getPartition(),
                each(
                        record.getSteps(),
                        step -> new AreaShare.Step(
                                step.getNeedKw(),
                                step.getUnitsWithoutPlan(),
                                step.getOfferedUpKw(),
                                step.getOfferedDownKw(),
                                step.getLeftKw())),
                record.getOffers(),
                record.getUnitStates(),
                facts == null
                        ? null
                        : new AreaShare.Facts(
                                GateMapping.settings(facts.getSettings()),
                                List.copyOf(facts.getDayAheadPrices()),
                                each(facts.getCapacities(), OrderMapping::capacity),
                                each(facts.getLaterCapacities(), OrderMapping::capacity)),
                each(record.getOutlooks(), LookAheadMapping::outlook));
    }
}
