package org.ballast.schemas.mapping;

import static org.ballast.schemas.mapping.Fields.each;

import java.util.List;
import org.ballast.avro.BestOffersRecord;
import org.ballast.avro.ClosedFactRecord;
import org.ballast.avro.CommitmentRecord;
import org.ballast.avro.DeliveryFactRecord;
import org.ballast.avro.ImportFactRecord;
import org.ballast.avro.OutsideBidFactRecord;
import org.ballast.avro.PowerFactRecord;
import org.ballast.avro.StepFactsRecord;
import org.ballast.avro.StepValueRecord;
import org.ballast.avro.ZoneFactRecord;
import org.ballast.model.position.Commitment;
import org.ballast.model.settlement.StepFact;

/** What settlement is told, to and from Avro. */
public final class FactMapping {
    private FactMapping() {}

    public static StepFactsRecord record(int partition, List<StepFact> facts) {
        return new StepFactsRecord(partition, each(facts, FactMapping::body), null, null);
    }

    public static CommitmentRecord record(Commitment commitment) {
        return new CommitmentRecord(
                ResultMapping.record(commitment.activation()), commitment.standingMw(), commitment.refused());
    }

    private static Object body(StepFact fact) {
        if (fact instanceof StepFact.Power power) {
            return new PowerFactRecord(
                    power.start(), power.zone(), power.portfolio(), power.planKw(), power.actualKw());
        } else if (fact instanceof StepFact.Delivery unit) {
            return new DeliveryFactRecord(
                    unit.start(),
                    unit.unit(),
                    unit.zone(),
                    unit.portfolio(),
                    unit.referenceMw(),
                    unit.actualMw(),
                    each(unit.commitments(), FactMapping::record));
        } else if (fact instanceof StepFact.OutsideBid bid) {
            return new OutsideBidFactRecord(bid.start(), record(bid.bid()));
        } else if (fact instanceof StepFact.ScheduledPrice price) {
            return new StepValueRecord(price.zone(), price.start(), price.price());
        } else if (fact instanceof StepFact.Zone zone) {
            return new ZoneFactRecord(zone.start(), zone.zone(), zone.balanceMw(), zone.dayAheadPrice());
        } else if (fact instanceof StepFact.Import bought) {
            return new ImportFactRecord(bought.start(), bought.zone(), bought.mw(), bought.price());
        } else if (fact instanceof StepFact.ImportCut cut) {
            return new ImportFactRecord(cut.start(), cut.zone(), cut.mw(), null);
        } else if (fact instanceof StepFact.Offers offers) {
            return SettlementMapping.record(offers.best());
        }
        var closed = (StepFact.Closed) fact;
        return new ClosedFactRecord(GateMapping.record(closed.marker()), GateMapping.records(closed.settings()));
    }

    public static List<StepFact> facts(StepFactsRecord record) {
        return each(record.getFacts(), FactMapping::fact);
    }

    private static StepFact fact(Object body) {
        if (body instanceof PowerFactRecord power) {
            return new StepFact.Power(
                    power.getStart(), power.getZone(), power.getPortfolio(), power.getPlanKw(), power.getActualKw());
        } else if (body instanceof DeliveryFactRecord unit) {
            return new StepFact.Delivery(
                    unit.getStart(),
                    unit.getUnit(),
                    unit.getZone(),
                    unit.getPortfolio(),
                    unit.getReferenceMw(),
                    unit.getActualMw(),
                    each(unit.getCommitments(), FactMapping::commitment));
        } else if (body instanceof OutsideBidFactRecord bid) {
            return new StepFact.OutsideBid(bid.getStart(), commitment(bid.getBid()));
        } else if (body instanceof StepValueRecord price) {
            return new StepFact.ScheduledPrice(price.getStart(), price.getSubject(), price.getValue());
        } else if (body instanceof ZoneFactRecord zone) {
            return new StepFact.Zone(zone.getStart(), zone.getZone(), zone.getBalanceMw(), zone.getDayAheadPrice());
        } else if (body instanceof ImportFactRecord bought) {
            return bought.getPrice() == null
                    ? new StepFact.ImportCut(bought.getStart(), bought.getZone(), bought.getMw())
                    : new StepFact.Import(bought.getStart(), bought.getZone(), bought.getMw(), bought.getPrice());
        } else if (body instanceof BestOffersRecord best) {
            return new StepFact.Offers(SettlementMapping.bestOffers(best));
        }
        var closed = (ClosedFactRecord) body;
        return new StepFact.Closed(GateMapping.marker(closed.getMarker()), GateMapping.settings(closed.getSettings()));
    }

    public static Commitment commitment(CommitmentRecord record) {
        return new Commitment(
                ResultMapping.activation(record.getActivation()), record.getStandingMw(), record.getRefused());
    }
}
