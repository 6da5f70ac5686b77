package org.ballast.dashboard.summary;

import java.time.Duration;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.settings.Settings;

/**
 * What decisions cost, by kind. Each sum is kept to the cent, so the order of the additions is free.
 *
 * @param energy activated energy times its price
 * @param shortfall M6: the price put on unserved and spilled energy
 */
public record Costs(double energy, double startups, double makeWhole, double shortfall) {
    static final Costs NONE = new Costs(0, 0, 0, 0);

    public static Costs of(Activation activation) {
        return new Costs(
                Amounts.money(mwh(activation) * activation.price()),
                activation.startupCost(),
                activation.makeWhole(),
                0);
    }

    static Costs ofShortfall(double cost) {
        return new Costs(0, 0, 0, Amounts.money(cost));
    }

    static double shortfall(double unservedMwh, double spilledMwh, Settings settings) {
        return unservedMwh * settings.mechanism().voll()
                + spilledMwh * settings.mechanism().spillCost();
    }

    /** Signed, like its power. */
    public static double mwh(Activation activation) {
        return activation.mw()
                * Duration.between(activation.start(), activation.end()).toMillis()
                / 3.6e6;
    }

    Costs plus(Costs other) {
        return new Costs(
                Amounts.money(energy + other.energy),
                Amounts.money(startups + other.startups),
                Amounts.money(makeWhole + other.makeWhole),
                Amounts.money(shortfall + other.shortfall));
    }

    public double total() {
        return Amounts.money(energy + startups + makeWhole + shortfall);
    }
}
