package org.ballast.feeds.study;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.feeds.study.PaymentAudit.Delivery;
import org.ballast.model.amount.Amounts;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** V3: the final imbalances of areas and portfolios, and their charges at the published prices. */
final class ImbalanceAudit {
    /** One portfolio on one step. */
    private static final class Account {
        double longMwh;
        double charge;
        double shortfallMwh;

        /** Each unit's figures may have been rounded before they were priced. */
        double energySlack = Verdict.SLACK;

        double chargeSlack = Verdict.SLACK;
        double shortfallSlack = Verdict.SLACK;
    }

    private ImbalanceAudit() {}

    static void run(
            Path folder, Settings settings, Outturns outturns, Map<Place, Delivery> deliveries, Verdict verdict) {
        Grid grid = settings.grid();
        var balances = new Figures(folder, "balance", "V3", "area", "imbalance_mw,imbalance_price", grid, verdict);
        var prices = new HashMap<Place, Double>();
        outturns.areaImbalances().forEach((place, mw) -> {
            verdict.count("final imbalances");
            Figures.Line row = balances.take(place);
            row.expect("imbalance_mw", mw);
            prices.put(place, Double.isNaN(row.get("imbalance_price")) ? 0 : row.get("imbalance_price"));
        });
        balances.expectNoOthers();

        double penalty = settings.settlement().nonDeliveryPrice();
        var accounts = new TreeMap<Place, Account>();
        outturns.forEach((place, ended) -> {
            Account account = accounts.computeIfAbsent(
                    new Place(ended.unit().portfolio(), place.step()), unused -> new Account());
            Delivery delivery = deliveries.getOrDefault(place, new Delivery(0, 0));
            double longMwh = (ended.actual() - ended.plan()) * grid.hours() - delivery.deliveredMwh();
            double price = prices.getOrDefault(new Place(outturns.area(ended), place.step()), 0.0);
            account.longMwh += longMwh;
            account.charge -= longMwh * price;
            account.shortfallMwh += delivery.shortfallMwh();
            if (longMwh != 0 || deliveries.containsKey(place)) {
                account.energySlack += Amounts.RESOLUTION;
                account.chargeSlack += Verdict.SLACK + 2 * Amounts.RESOLUTION * Math.abs(price);
                account.shortfallSlack += Verdict.SLACK + Amounts.RESOLUTION * penalty;
            }
        });
        var imbalances = new Figures(
                folder,
                "imbalances",
                "V3",
                "portfolio",
                "imbalance_mwh,charge,imbalance_charge,non_delivery_charge",
                grid,
                verdict);
        accounts.forEach((place, account) -> {
            verdict.count("final imbalances");
            Figures.Line row = imbalances.take(place);
            row.expect("imbalance_mwh", account.longMwh, account.energySlack);
            row.expect("imbalance_charge", account.charge, account.chargeSlack);
            row.expect("non_delivery_charge", account.shortfallMwh * penalty, account.shortfallSlack);
            row.expect("charge", row.get("imbalance_charge") + row.get("non_delivery_charge"), Verdict.SLACK / 2);
        });
        imbalances.expectNoOthers();
    }
}
