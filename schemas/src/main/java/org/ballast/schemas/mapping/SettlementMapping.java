package org.ballast.schemas.mapping;

import static org.ballast.schemas.mapping.Fields.each;
import static org.ballast.schemas.mapping.Fields.finite;
import static org.ballast.schemas.mapping.Fields.label;
import static org.ballast.schemas.mapping.Fields.or;

import org.ballast.avro.BalanceRecord;
import org.ballast.avro.BestOffersRecord;
import org.ballast.avro.CutRecord;
import org.ballast.avro.PaymentRecord;
import org.ballast.avro.PortfolioImbalanceRecord;
import org.ballast.avro.SettlementRecord;
import org.ballast.model.decision.BestOffers;
import org.ballast.model.decision.Cut;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.name.Labels;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.Payment;
import org.ballast.model.settlement.PortfolioImbalance;
import org.ballast.model.settlement.UnitSettlement;

/** Cuts and settled records, to and from Avro. */
public final class SettlementMapping {
    private SettlementMapping() {}

    public static CutRecord record(Cut cut) {
        return new CutRecord(
                cut.time(),
                cut.subject(),
                cut.start(),
                cut.activation(),
                cut.fromMw(),
                cut.toMw(),
                cut.rule(),
                cut.detail(),
                cut.positionMw(),
                cut.gate());
    }

    public static SettlementRecord record(UnitSettlement unit) {
        return new SettlementRecord(
                unit.portfolio(),
                unit.unit(),
                unit.outside(),
                unit.area(),
                unit.start(),
                unit.version(),
                finite(unit.referenceMw()),
                finite(unit.actualMw()),
                unit.instructedMwh(),
                unit.deliveredMwh(),
                unit.shortfallMwh(),
                unit.payment(),
                unit.nonDeliveryCharge(),
                each(
                        unit.payments(),
                        line -> new PaymentRecord(
                                line.activation(),
                                Labels.of(line.process()),
                                line.price(),
                                line.instructedMwh(),
                                line.cutMwh(),
                                line.deliveredMwh(),
                                line.forEnergy(),
                                line.startupCost(),
                                line.makeWhole())));
    }

    public static BalanceRecord record(AreaBalance area) {
        return new BalanceRecord(
                area.area(), area.start(), area.version(), area.imbalanceMw(), finite(area.price()), area.basis());
    }

    public static PortfolioImbalanceRecord record(PortfolioImbalance portfolio) {
        return new PortfolioImbalanceRecord(
                portfolio.portfolio(),
                portfolio.start(),
                portfolio.version(),
                portfolio.imbalanceMwh(),
                portfolio.charge(),
                portfolio.imbalanceCharge(),
                portfolio.nonDeliveryCharge());
    }

    static BestOffersRecord record(BestOffers best) {
        return new BestOffersRecord(best.zone(), best.start(), finite(best.upPrice()), finite(best.downPrice()));
    }

    public static Cut cut(CutRecord record) {
        return new Cut(
                record.getTime(),
                record.getSubject(),
                record.getStart(),
                record.getActivation(),
                record.getFromMw(),
                record.getToMw(),
                record.getRule(),
                record.getDetail(),
                record.getPositionMw(),
                record.getGate());
    }

    public static UnitSettlement unit(SettlementRecord record) {
        return new UnitSettlement(
                record.getPortfolio(),
                record.getUnit(),
                record.getOutside(),
                record.getArea(),
                record.getStart(),
                record.getVersion(),
                or(record.getReferenceMw(), Double.NaN),
                or(record.getActualMw(), Double.NaN),
                record.getShortfallMwh(),
                record.getNonDeliveryCharge(),
                each(
                        record.getPayments(),
                        line -> new Payment(
                                line.getActivation(),
                                label(BalancingProcess.class, "process", line.getProcess()),
                                line.getPrice(),
                                line.getInstructedMwh(),
                                line.getCutMwh(),
                                line.getDeliveredMwh(),
                                line.getForEnergy(),
                                line.getStartupCost(),
                                line.getMakeWhole())));
    }

    public static AreaBalance area(BalanceRecord record) {
        return new AreaBalance(
                record.getArea(),
                record.getStart(),
                record.getVersion(),
                record.getImbalanceMw(),
                or(record.getImbalancePrice(), Double.NaN),
                record.getBasis());
    }

    public static PortfolioImbalance portfolio(PortfolioImbalanceRecord record) {
        return new PortfolioImbalance(
                record.getPortfolio(),
                record.getStart(),
                record.getVersion(),
                record.getImbalanceMwh(),
                record.getImbalanceCharge(),
                record.getNonDeliveryCharge());
    }

    static BestOffers bestOffers(BestOffersRecord record) {
        return new BestOffers(
                record.getZone(),
                record.getStart(),
                or(record.getUpPrice(), Double.NaN),
                or(record.getDownPrice(), Double.NaN));
    }
}
