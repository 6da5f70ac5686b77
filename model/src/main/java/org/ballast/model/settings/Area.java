package org.ballast.model.settings;

import java.util.List;

/**
 * A control area and its TSO's way of bidding.
 *
 * @param eic the area's EIC code, which also stands for its first zone; may be empty
 * @param errorQuantiles MW at 0.01, 0.1 ... 0.9, 0.99, or none (T6)
 * @param ratioBands upper bounds in MW of the bands of T4; the last band has none, so there is one ratio more
 * @param matchBspOrders whether its BSPs' orders may be accepted against other BSP orders, with no need behind them
 */
public record Area(
        String name,
        String eic,
        List<String> zones,
        boolean useForecasts,
        boolean capNeed,
        Strategy strategy,
        Alternative alternative,
        double sliceMw,
        double bmShare,
        RiskPricing riskPricing,
        List<Double> errorQuantiles,
        List<Double> ratioBands,
        List<Double> upRatios,
        List<Double> downRatios,
        PriceMethod imbalancePrice,
        boolean matchBspOrders) {

    public Area(
            String name,
            String eic,
            List<String> zones,
            boolean useForecasts,
            boolean capNeed,
            Strategy strategy,
            Alternative alternative,
            double sliceMw,
            double bmShare,
            RiskPricing riskPricing,
            List<Double> errorQuantiles,
            List<Double> ratioBands,
            List<Double> upRatios,
            List<Double> downRatios) {
        this(
                name,
                eic,
                zones,
                useForecasts,
                capNeed,
                strategy,
                alternative,
                sliceMw,
                bmShare,
                riskPricing,
                errorQuantiles,
                ratioBands,
                upRatios,
                downRatios,
                PriceMethod.MARGINAL,
                true);
    }

    /** T3, T5 and T6. */
    public enum Strategy {
        INELASTIC,
        ELASTIC,
        RISK_AVERSE
    }

    /** T4: where else the need could be covered. */
    public enum Alternative {
        MFRR,
        BM
    }

    /** T6: how risk-averse slices are priced. */
    public enum RiskPricing {
        EXPECTED_VALUE,
        PAPER
    }

    static Area read(SettingsReader in, String name, Preset rules) {
        String key = "areas." + name + ".";
        var area = new Area(
                name,
                in.text(key + "eic", ""),
                in.list(key + "zones", List.of(name)),
                in.flag(key + "use_forecasts", true),
                in.flag(key + "cap_need", rules.choose(true, false)),
                in.choice(key + "strategy", Strategy.INELASTIC),
                in.choice(key + "alternative", Alternative.MFRR),
                in.number(key + "slice_mw", 100, 1, 1e6),
                in.number(key + "bm_share", 0.5, 0, 1),
                in.choice(key + "risk_pricing", RiskPricing.EXPECTED_VALUE),
                in.numbers(key + "error_quantiles", List.of()),
                in.numbers(key + "ratio_bands", List.of(300.0, 600.0, 900.0, 1200.0, 1500.0)),
                in.numbers(key + "up_ratios", List.of(1.28, 1.33, 1.36, 1.37, 1.38, 1.47)),
                in.numbers(key + "down_ratios", List.of(0.81, 0.76, 0.73, 0.70, 0.70, 0.59)),
                in.choice(key + "imbalance_price", PriceMethod.MARGINAL),
                in.flag(key + "match_bsp_orders", true));
        in.require(!area.zones.isEmpty(), key + "zones", "needs at least one zone");
        in.require(
                area.errorQuantiles.size() == 11
                        || (area.errorQuantiles.isEmpty() && area.strategy != Strategy.RISK_AVERSE),
                key + "error_quantiles",
                "needs eleven values in MW, for 0.01, 0.1 ... 0.9, 0.99; 'ballast calibrate' estimates them");
        in.require(rises(area.errorQuantiles), key + "error_quantiles", "must not decrease");
        in.require(rises(area.ratioBands), key + "ratio_bands", "must not decrease");
        in.require(
                area.upRatios.size() == area.ratioBands.size() + 1,
                key + "up_ratios",
                "needs one value more than ratio_bands");
        in.require(
                area.downRatios.size() == area.ratioBands.size() + 1,
                key + "down_ratios",
                "needs one value more than ratio_bands");
        return area;
    }

    private static boolean rises(List<Double> values) {
        return values.equals(values.stream().sorted().toList());
    }

    /** Whether its orders are priced by simulating the Balancing Mechanism. */
    public boolean simulates() {
        return strategy != Strategy.INELASTIC && alternative == Alternative.BM;
    }
}
