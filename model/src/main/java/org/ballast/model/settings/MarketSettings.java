package org.ballast.model.settings;

import java.time.Duration;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.name.Labels;

/** RR or mFRR. The gates and the results are so long before the frame; {@code gap} is in money. */
public record MarketSettings(
        Duration frame,
        Duration bspGate,
        Duration tsoGate,
        Duration results,
        double priceCap,
        boolean blocks,
        boolean clear,
        double gap,
        Duration timeLimit) {

    static MarketSettings read(SettingsReader in, BalancingProcess process) {
        boolean rr = process == BalancingProcess.RR;
        String key = Labels.of(process) + ".";
        var market = new MarketSettings(
                in.length(key + "frame", Duration.ofMinutes(rr ? 60 : 15)),
                in.duration(key + "bsp_gate", Duration.ofMinutes(rr ? 55 : 25)),
                in.duration(key + "tso_gate", Duration.ofMinutes(rr ? 40 : 10)),
                in.duration(key + "results", Duration.ofSeconds(rr ? 1800 : 450)),
                in.number(key + "price_cap", 10_000, 0.01, 1e6),
                in.flag(key + "blocks", true),
                in.flag(key + "clear", true),
                in.number(key + "gap", 1, 0, 1e12),
                in.length(key + "time_limit", Duration.ofSeconds(60)));
        in.require(
                market.bspGate.compareTo(market.tsoGate) > 0,
                key + "bsp_gate",
                "must be longer than " + key + "tso_gate (" + market.tsoGate + "): BSPs bid first");
        in.require(
                market.tsoGate.compareTo(market.results) >= 0,
                key + "results",
                "must not be longer than " + key + "tso_gate (" + market.tsoGate + "): results follow the gate");
        return market;
    }

    /** Cuts a price to the cap and rounds it. */
    public double capped(double price) {
        return Amounts.money(Math.max(-priceCap, Math.min(priceCap, price)));
    }
}
