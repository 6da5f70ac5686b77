package org.ballast.settlement.book;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.BestOffers;
import org.ballast.model.name.Labels;
import org.ballast.model.position.Commitment;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.PortfolioImbalance;
import org.ballast.model.settlement.Settled;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.settlement.UnitSettlement;
import org.ballast.settlement.price.ImbalancePrice;
import org.ballast.settlement.price.PriceAction;
import org.ballast.settlement.price.PricePeriod;

/** V1-V4: works out one version of a step's records, under the settings that held when it ended. */
final class StepSettlement {
    /** A portfolio's sums over the areas. */
    private static final class Sums {
        double imbalanceMwh;
        double imbalanceCharge;
        double nonDeliveryCharge;
    }

    private final Settings settings;
    private final Instant start;
    private final int version;
    private final double hours;
    private final DirectTerms direct;
    private final Map<Class<?>, List<StepFact>> byKind;
    private final List<Settled> records = new ArrayList<>();
    private final SortedMap<String, Sums> portfolios = new TreeMap<>();

    private StepSettlement(StepAccount account, StepFact.Closed closed, int version) {
        this.byKind = account.all(StepFact.class).collect(Collectors.groupingBy(StepFact::getClass));
        this.settings = closed.settings();
        this.start = closed.start();
        this.version = version;
        this.hours = settings.grid().hours();
        this.direct = new DirectTerms(account, settings);
    }

    /** Nothing, for a step that has not ended. */
    static List<Settled> of(StepAccount account, int version) {
        return account.closed()
                .map(closed -> new StepSettlement(account, closed, version).settle())
                .orElse(List.of());
    }

    private List<Settled> settle() {
        settings.areas().forEach(this::settle);
        portfolios.forEach((name, sums) -> records.add(new PortfolioImbalance(
                name,
                start,
                version,
                Amounts.power(sums.imbalanceMwh),
                Amounts.money(sums.imbalanceCharge),
                Amounts.money(sums.nonDeliveryCharge))));
        return records;
    }

    private void settle(Area area) {
        List<StepFact.Delivery> activated = in(area, StepFact.Delivery.class, StepFact.Delivery::zone);
        List<StepFact.Power> powers = in(area, StepFact.Power.class, StepFact.Power::zone);
        List<StepFact.Zone> zones = in(area, StepFact.Zone.class, StepFact.Zone::zone);
        ImbalancePrice price = price(area, activated, zones);
        long shortKw = zones.stream()
                        .mapToLong(zone -> Amounts.kilowatts(zone.balanceMw()))
                        .sum()
                - powers.stream().mapToLong(StepFact.Power::actualKw).sum();
        double perMwh = Amounts.money(price.price());
        records.add(new AreaBalance(area.name(), start, version, Amounts.megawatts(shortKw), perMwh, price.basis()));

        var imbalances = new TreeMap<String, Double>();
        powers.forEach(power -> imbalances.merge(
                power.portfolio(), Amounts.megawatts(power.actualKw() - power.planKw()) * hours, Double::sum));
        for (StepFact.Delivery unit : activated) {
            List<Commitment> commitments = direct.of(unit.commitments());
            double shown = unit.actualMw() - unit.referenceMw();
            double shortfall = DeliveredEnergy.shortfall(commitments, shown, hours);
            var settled = new UnitSettlement(
                    unit.portfolio(),
                    unit.unit(),
                    false,
                    area.name(),
                    start,
                    version,
                    unit.referenceMw(),
                    unit.actualMw(),
                    shortfall,
                    Amounts.money(shortfall * settings.settlement().nonDeliveryPrice()),
                    DeliveredEnergy.payments(commitments, shown, hours));
            records.add(settled);
            imbalances.merge(unit.portfolio(), -DeliveredEnergy.netMw(commitments, shown) * hours, Double::sum);
            sums(unit.portfolio()).nonDeliveryCharge += settled.nonDeliveryCharge();
        }
        imbalances.forEach((portfolio, mwh) -> {
            sums(portfolio).imbalanceMwh += mwh;
            sums(portfolio).imbalanceCharge -= Double.isNaN(perMwh) ? 0 : mwh * perMwh;
        });
        outsideBids(area);
    }

    /** R4: a bid with no known unit counts as delivered unless it was refused. It has no portfolio to charge. */
    private void outsideBids(Area area) {
        in(area, StepFact.OutsideBid.class, fact -> fact.bid().activation().zone()).stream()
                .map(fact -> direct.of(fact.bid()))
                .collect(Collectors.groupingBy(held -> held.activation().unit(), TreeMap::new, Collectors.toList()))
                .forEach((name, bids) -> {
                    double standing =
                            bids.stream().mapToDouble(Commitment::standingMw).sum();
                    records.add(new UnitSettlement(
                            "",
                            name,
                            true,
                            area.name(),
                            start,
                            version,
                            Double.NaN,
                            Double.NaN,
                            DeliveredEnergy.shortfall(bids, standing, hours),
                            0,
                            DeliveredEnergy.payments(bids, standing, hours)));
                });
    }

    /** What cuts have left of an activation sets the price, whether or not the meter shows it. */
    private ImbalancePrice price(Area area, List<StepFact.Delivery> activated, List<StepFact.Zone> zones) {
        var actions = new ArrayList<PriceAction>();
        activated.stream()
                .flatMap(unit -> direct.of(unit.commitments()).stream())
                .filter(held -> held.standingMw() != 0)
                .forEach(held -> {
                    Activation activation = held.activation();
                    String process = Labels.of(activation.process());
                    actions.add(new PriceAction(
                            activation.unit(),
                            process,
                            process,
                            held.standingMw() * hours,
                            activation.price(),
                            activation.purpose() == Activation.Purpose.GRID,
                            1));
                });
        in(area, StepFact.Import.class, StepFact.Import::zone).stream()
                .filter(bought -> bought.mw() != 0 && !Double.isNaN(bought.price()))
                .forEach(bought -> actions.add(new PriceAction(
                        (bought.mw() > 0 ? "imports into " : "exports from ") + bought.zone(),
                        "",
                        "mfrr",
                        bought.mw() * hours,
                        bought.price(),
                        false,
                        1)));
        double dayAhead = zones.stream()
                .filter(zone -> zone.zone().equals(area.zones().get(0)))
                .mapToDouble(StepFact.Zone::dayAheadPrice)
                .findFirst()
                .orElse(Double.NaN);
        List<BestOffers> offers = in(
                        area, StepFact.Offers.class, each -> each.best().zone())
                .stream()
                .map(StepFact.Offers::best)
                .toList();
        return ImbalancePrice.of(
                area.imbalancePrice(),
                actions,
                new PricePeriod(
                        null,
                        dayAhead,
                        dayAhead,
                        0,
                        offers.stream()
                                .mapToDouble(BestOffers::upPrice)
                                .filter(Double::isFinite)
                                .min()
                                .orElse(Double.NaN),
                        offers.stream()
                                .mapToDouble(BestOffers::downPrice)
                                .filter(Double::isFinite)
                                .max()
                                .orElse(Double.NaN)));
    }

    private <T extends StepFact> List<T> in(Area area, Class<T> kind, Function<T, String> zone) {
        return byKind.getOrDefault(kind, List.of()).stream()
                .map(kind::cast)
                .filter(fact -> area.zones().contains(zone.apply(fact)))
                .toList();
    }

    private Sums sums(String portfolio) {
        return portfolios.computeIfAbsent(portfolio, unused -> new Sums());
    }
}
