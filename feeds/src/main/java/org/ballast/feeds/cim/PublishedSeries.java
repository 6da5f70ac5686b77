package org.ballast.feeds.cim;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ballast.feeds.intake.Horizon;
import org.ballast.feeds.intake.Part;
import org.ballast.feeds.intake.Subjects;
import org.ballast.model.amount.Amounts;
import org.ballast.model.series.Series;

/** A time series of a Publication document: a day-ahead price, a schedule, a net position or a border's capacity. */
record PublishedSeries(Subjects subjects, Document document, Levels levels, Element series) {
    private static final String NO_ZONE = "REGION_CODE-----";

    /** A zone's net position outranks its exchanges, of which some may be missing. */
    private static final int NET_RANK = 10;

    /** The business types that each type of document is read for. */
    private static final Map<String, List<String>> BUSINESS = Map.of(
            "A44", List.of("A62"),
            "A09", List.of("A03", "A05", "A06"),
            "A25", List.of("B09"),
            "A61", List.of("A27"),
            "A31", List.of("A31"),
            "A93", List.of("B06"));

    private static final Map<String, Horizon> CONTRACTS = Map.of(
            "A04", Horizon.YEAR,
            "A03", Horizon.MONTH,
            "A02", Horizon.WEEK,
            "A01", Horizon.DAY_AHEAD,
            "A07", Horizon.INTRADAY);

    void read() {
        List<String> wanted = BUSINESS.get(document.type());
        String business = series.code("businessType");
        String contract = series.code("contract_MarketAgreement.type", "marketAgreement.type");
        double sequence = series.number("classificationSequence_AttributeInstanceComponent.position");
        if (wanted == null) {
            levels.unused("document type", document.type());
        } else if (!wanted.contains(business)
                && (!business.isEmpty() || document.type().equals("A25"))) {
            levels.unused("business type", business.isEmpty() ? "(none given)" : business);
        } else if (sequence > 1) {
            levels.unused("auction other than the first, sequence", Amounts.text(sequence));
        } else {
            switch (document.type()) {
                case "A44" -> price(contract);
                case "A09" -> schedule(contract);
                case "A25" -> netPosition(contract);
                default -> capacity(contract);
            }
        }
    }

    private void price(String contract) {
        String auction = series.code("auction.type");
        if (!List.of("", "A01").contains(contract)) {
            levels.unused("price other than day-ahead, contract type", contract);
        } else if (!List.of("", "A01", "A07").contains(auction)) {
            levels.unused("price other than the coupled one, auction type", auction);
        } else {
            Curve.requirePerMwh(series, "price_Measurement_Unit.name");
            subjects.zone(series.get("in_Domain.mRID").text())
                    .ifPresent(zone -> levels.add(
                            zone,
                            Series.DAY_AHEAD_PRICE,
                            Part.of(""),
                            0,
                            series,
                            block -> block.point().get("price.amount").number()));
        }
    }

    /** The total (A05) includes the day-ahead schedule. */
    private void schedule(String contract) {
        if (!List.of("", "A01", "A05").contains(contract)) {
            levels.unused("schedule other than the day-ahead or the total one, contract type", contract);
            return;
        }
        String from = series.text("out_Domain.mRID");
        String to = series.text("in_Domain.mRID");
        String direction = from + " to " + to;
        String border = from.compareTo(to) < 0 ? from + " and " + to : to + " and " + from;
        String line = series.text("connectingLine_RegisteredResource.mRID");
        levels.addExchange(
                series,
                line.isEmpty()
                        ? new Part(direction, border, direction + " ")
                        : new Part(direction + " on " + line, border + " on " + line, null),
                contract.equals("A05") ? 1 : 0);
    }

    /** The quantity has no sign: the zone is the domain that the energy leaves or the one that it enters. */
    private void netPosition(String contract) {
        String out = series.text("out_Domain.mRID");
        String in = series.text("in_Domain.mRID");
        boolean exports = !out.isEmpty() && !out.equals(NO_ZONE);
        boolean imports = !in.isEmpty() && !in.equals(NO_ZONE);
        if (!List.of("", "A01", "A05", "A07").contains(contract)) {
            levels.unused("net position of contract type", contract);
        } else if (exports == imports) {
            levels.unused("net position that does not name one zone and one direction", out + " to " + in);
        } else {
            if (contract.equals("A07")) {
                subjects.intake()
                        .warn(
                                document.name(),
                                "an intraday net position may leave out the day-ahead one, so it counts only where nothing else gives the balance");
            }
            int rank = contract.equals("A07") ? -NET_RANK : contract.equals("A05") ? NET_RANK + 1 : NET_RANK;
            subjects.zone(exports ? out : in)
                    .ifPresent(zone -> levels.add(
                            zone,
                            Series.BALANCE,
                            Part.NET_POSITION,
                            rank,
                            series,
                            block -> (exports ? 1 : -1) * Math.abs(Curve.megawatts(series, block))));
        }
    }

    private void capacity(String contract) {
        // Other auctions offer a slice of the capacity, or what schedules have already left of it.
        boolean offered = document.type().equals("A31");
        if (!contract.isEmpty() && (offered ? !contract.equals("A01") : !CONTRACTS.containsKey(contract))) {
            levels.unused(
                    offered ? "capacity offered other than day-ahead, contract type" : "capacity of contract type",
                    contract);
            return;
        }
        // A reply does not repeat the contract that was asked for, but only those beyond a day are given by the day.
        boolean byDays = Curve.periods(series).stream()
                .noneMatch(period -> period.code("resolution").startsWith("PT"));
        int rank = CONTRACTS
                .getOrDefault(contract, byDays ? Horizon.WEEK : Horizon.DAY_AHEAD)
                .rank();
        Optional<String> from = subjects.zone(series.get("out_Domain.mRID").text());
        Optional<String> to = subjects.zone(series.get("in_Domain.mRID").text());
        if (from.isEmpty() || to.isEmpty()) {
            return;
        } else if (from.equals(to)
                || !series.text("connectingLine_RegisteredResource.mRID").isEmpty()) {
            levels.unused("capacity within one zone or of one line, series", series.text("mRID"));
            return;
        }
        subjects.intake()
                .roster()
                .border(from.get(), to.get())
                .ifPresentOrElse(
                        border -> levels.addPower(
                                border.name(),
                                border.from().equals(from.get()) ? Series.MAX_FLOW : Series.MIN_FLOW,
                                Part.capacity(document.type()),
                                rank,
                                series,
                                1),
                        () -> levels.unused(
                                "capacity, as the settings do not have exactly one border between",
                                from.get() + " and " + to.get()));
    }
}
