package org.ballast.feeds.cim;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.ballast.feeds.intake.Horizon;
import org.ballast.feeds.intake.Part;
import org.ballast.feeds.intake.Subjects;
import org.ballast.model.series.Series;
import org.ballast.model.unit.Unit;

/** A time series of a schedule: a unit's plan, limit or reserve, or a trade between zones. */
record ScheduledSeries(Subjects subjects, Document document, Levels levels, Element series) {
    private static final Map<String, List<Series>> RESERVES = Map.of(
            "A11", List.of(Series.FCR_UP, Series.FCR_DOWN),
            "A95", List.of(Series.FCR_UP, Series.FCR_DOWN),
            "C26", List.of(Series.FCR_UP, Series.FCR_DOWN),
            "C27", List.of(Series.FCR_UP, Series.FCR_DOWN),
            "A12", List.of(Series.AFRR_UP, Series.AFRR_DOWN),
            "A96", List.of(Series.AFRR_UP, Series.AFRR_DOWN),
            "A10", List.of(Series.MFRR_UP, Series.MFRR_DOWN),
            "A97", List.of(Series.MFRR_UP, Series.MFRR_DOWN),
            "A98", List.of(Series.RR_UP, Series.RR_DOWN));

    /** The processes that name no horizon and still give a whole schedule: forecasts, trades and reserves. */
    private static final List<String> UNRANKED =
            List.of("", "A14", "A59", "A27", "A28", "A29", "A30", "A34", "A46", "A47", "A51", "A52", "A56", "A58");

    /** The processes that give only what was traded within the day. */
    private static final List<String> INCREMENTS = List.of("A02", "A19");

    void read() {
        String business = series.get("businessType").text().toUpperCase(Locale.ROOT);
        String contract = series.code("marketAgreement.type", "contract_MarketAgreement.type");
        String agreement = " " + contract + " " + series.text("marketAgreement.mRID");
        String direction = series.code("flowDirection.direction", "direction");
        List<Series> reserve = RESERVES.get(business);
        boolean trade = List.of("A02", "A03", "A06").contains(business);
        if (INCREMENTS.contains(document.process()) && !(trade && contract.equals("A07"))) {
            levels.unused("increment on an earlier schedule, process", document.process());
        } else if (document.horizon()
                .map(horizon -> horizon == Horizon.REALISED)
                .orElse(!UNRANKED.contains(document.process()) && !INCREMENTS.contains(document.process()))) {
            levels.unused("process", document.process());
        } else if (trade) {
            trade(contract, agreement);
        } else if (reserve != null) {
            List<Series> sides = switch (direction) {
                case "A01" -> reserve.subList(0, 1);
                case "A02" -> reserve.subList(1, 2);
                case "A03" -> reserve;
                default ->
                    throw series.fault("holds a reserve, so its flowDirection.direction must be A01, A02 or A03");
            };
            unit().ifPresent(unit -> sides.forEach(
                    side -> levels.addPower(unit, side, Part.of(business + direction + agreement), rank(), series, 1)));
        } else if (!List.of("A01", "A04", "A60", "A61", "A93", "A94", "C29").contains(business)) {
            levels.unused("business type", business);
        } else if (direction.equals("A02") && !business.equals("A04")) {
            levels.unused("downward series of business type", business);
        } else {
            Series set =
                    business.equals("A60") ? Series.MIN_POWER : business.equals("A61") ? Series.MAX_POWER : Series.PLAN;
            Part part = Part.of(business + " " + series.code("mktPSRType.psrType"));
            unit().ifPresent(unit -> levels.addPower(unit, set, part, rank(), series, business.equals("A04") ? -1 : 1));
        }
    }

    /** A summary stands for all trades in its direction, and a total contract (A05) for all between its parties. */
    private void trade(String contract, String agreement) {
        String direction = series.text("out_Domain.mRID") + " to " + series.text("in_Domain.mRID") + " ";
        String parties = series.text("out_MarketParticipant.mRID") + " " + series.text("in_MarketParticipant.mRID");
        String line = series.text("connectingLine_RegisteredResource.mRID");
        boolean summary = parties.isBlank()
                && document.header().code("process.classificationType").equals("A02");
        // Each incremental document adds to those before it.
        String source = direction
                + parties
                + agreement
                + (line.isEmpty() ? "" : " on " + line)
                + (document.process().equals("A02") ? " in " + document.key() : "");
        String covers = !line.isEmpty()
                ? null
                : summary && List.of("", "A05").contains(contract)
                        ? direction
                        : contract.equals("A05") ? direction + parties + " " : null;
        levels.addExchange(series, new Part(source, "", covers), rank());
    }

    /** All whole schedules of the day itself rank alike, so the later wins. */
    private int rank() {
        return Math.min(document.horizon().map(Horizon::rank).orElse(0), Horizon.INTRADAY.rank());
    }

    /** The resource; a schedule that names none is that of its provider. */
    private Optional<String> unit() {
        String code = series.firstText(
                "registeredResource.mRID",
                "marketEvaluationPoint.mRID",
                "resourceProvider_MarketParticipant.mRID",
                "in_MarketParticipant.mRID",
                "out_MarketParticipant.mRID");
        String zone = series.firstText("connecting_Domain.mRID", "in_Domain.mRID", "out_Domain.mRID");
        return subjects.unit(
                        code,
                        "",
                        zone.isEmpty() ? document.header().text("domain.mRID") : zone,
                        Double.POSITIVE_INFINITY)
                .map(Unit::name);
    }
}
