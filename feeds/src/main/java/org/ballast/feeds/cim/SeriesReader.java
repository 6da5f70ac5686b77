package org.ballast.feeds.cim;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ballast.feeds.intake.Claims;
import org.ballast.feeds.intake.Intake;
import org.ballast.model.series.Series;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;

/** Reads the time series of schedules, outages, forecasts and publications into the series that they set. */
final class SeriesReader {
    private static final String GENERATOR = "production_RegisteredResource.pSRType.powerSystemResources.";
    private static final String PLANT = "production_RegisteredResource.";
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

    private final Intake intake;
    private final Document document;
    private final Subjects subjects;
    private final Levels levels;

    SeriesReader(Intake intake, Document document) {
        this.intake = intake;
        this.document = document;
        this.subjects = new Subjects(intake, document);
        this.levels = new Levels(intake, document);
    }

    void read(Element series) {
        String product = series.text("product");
        if (series.name().startsWith("Unavailable")) {
            unused("element", series.name());
        } else if (!List.of("", "8716867000016", "8716867000030").contains(product)) {
            unused("product other than active power or energy", product);
        } else if (series.text("cancelledTS").equals("A01")) {
            unused("cancelled series", series.text("mRID"));
        } else {
            switch (document.kind()) {
                case "Unavailability" -> outage(series);
                case "GL" -> forecast(series);
                case "Publication" -> publication(series);
                default -> schedule(series);
            }
        }
    }

    /** An outage is one source through all its revisions, each of which replaces the whole of the one before. */
    void finish(Claims claims) {
        boolean outage = document.kind().equals("Unavailability");
        boolean known = outage && claims.withdraw(document.key());
        if (!document.isWithdrawn()) {
            levels.forEach(claims::set);
        } else if (!known && (!outage || intake.isHistory())) {
            intake.warn(document.name(), "is withdrawn, so it sets nothing");
        } else if (!known) {
            intake.warn(
                    document.name(),
                    "withdraws an outage that is not remembered (see --memory): the unit's own max_power is restored"
                            + " over the times that it names");
            levels.forEach((source, update) -> claims.touch(update.subject(), update.series(), update.segments()));
        }
        claims.flush(document.issuedAt(), intake);
    }

    private void outage(Element series) {
        if (!List.of("A77", "A80").contains(document.type())) {
            unused("unavailability of something other than a generator, type", document.type());
            return;
        }
        // A generator's level says nothing of the rest of its plant, so it is never given to the plant.
        String prefix = series.text(GENERATOR + "mRID").isEmpty()
                        && series.text(GENERATOR + "name").isEmpty()
                ? PLANT
                : GENERATOR;
        double nominal = series.number(GENERATOR + "nominalP");
        subjects.unit(
                        List.of(series.text(prefix + "name"), series.text(prefix + "mRID")),
                        series.text("biddingZone_Domain.mRID"),
                        Double.isNaN(nominal) ? Double.POSITIVE_INFINITY : nominal)
                .ifPresent(unit -> power(unit.name(), Series.MAX_POWER, document.key(), 1, series));
    }

    private void forecast(Element series) {
        String fuel =
                series.find("MktPSRType").map(type -> type.text("psrType")).orElse("");
        boolean load = document.type().equals("A65");
        UnitType type = load ? UnitType.LOAD : fuel.equals("B16") ? UnitType.SOLAR : UnitType.WIND;
        String consuming = series.text("outBiddingZone_Domain.mRID");
        String producing = series.text("inBiddingZone_Domain.mRID");
        String resource = series.text("registeredResource.mRID");
        if (!List.of("A65", "A69", "A71", "A73", "A74", "A75").contains(document.type())) {
            unused("document type", document.type());
        } else if (List.of("A60", "A61").contains(series.text("businessType"))) {
            unused("least or greatest value of a long-range forecast, business type", series.text("businessType"));
        } else if (!load && resource.isEmpty() && !List.of("B16", "B18", "B19").contains(fuel)) {
            unused("zone total of generation other than wind or solar", fuel.isEmpty() ? "all fuels" : fuel);
        } else {
            if (document.process().equals("A16")) {
                intake.warn(document.name(), "holds realised values, which are taken as the forecast");
            }
            String zone = producing.isEmpty() ? consuming : producing;
            Optional<Unit> unit = resource.isEmpty()
                    ? subjects.zone(zone).flatMap(name -> subjects.total(name, type))
                    : subjects.unit(
                            List.of(resource, series.text("registeredResource.name")), zone, Double.POSITIVE_INFINITY);
            int sign = load || producing.isEmpty() ? -1 : 1;
            String generator = series.find("MktPSRType")
                    .flatMap(element -> element.find("PowerSystemResources"))
                    .map(element -> element.text("mRID"))
                    .orElse("");
            unit.ifPresent(
                    found -> power(found.name(), Series.FORECAST, fuel + " " + generator + " " + sign, sign, series));
        }
    }

    private void publication(Element series) {
        String contract = series.text("contract_MarketAgreement.type");
        if (document.type().equals("A09")) {
            // The total (A05) includes the day-ahead schedule.
            exchange(series, "", contract.equals("A05") ? 1 : 0);
        } else if (!document.type().equals("A44")) {
            unused("document type", document.type());
        } else if (!contract.isEmpty() && !contract.equals("A01")) {
            unused("price other than day-ahead, contract type", contract);
        } else {
            Curve.requirePerMwh(series, "price_Measurement_Unit.name");
            subjects.zone(series.get("in_Domain.mRID").text())
                    .ifPresent(zone -> levels.add(
                            zone,
                            Series.DAY_AHEAD_PRICE,
                            "",
                            0,
                            series,
                            block -> block.point().get("price.amount").number()));
        }
    }

    /** Energy goes out of one domain and into the other. Either may lie outside the system. */
    private void exchange(Element series, String trade, int rank) {
        String from = series.get("out_Domain.mRID").text();
        String to = series.get("in_Domain.mRID").text();
        Optional<String> exporter = intake.roster().zone(from);
        Optional<String> importer = intake.roster().zone(to);
        if (exporter.isEmpty() && importer.isEmpty()) {
            intake.unmatched(document.name(), "zone", from + " or " + to);
        } else if (exporter.equals(importer)) {
            unused("trade within one zone", from);
        } else {
            String source = from + " to " + to + trade;
            exporter.ifPresent(zone ->
                    levels.add(zone, Series.BALANCE, source, rank, series, block -> Curve.megawatts(series, block)));
            importer.ifPresent(zone ->
                    levels.add(zone, Series.BALANCE, source, rank, series, block -> -Curve.megawatts(series, block)));
            intake.warn(
                    document.name(),
                    "a balance is the sum of the exchanges read, so every border is needed in both directions");
        }
    }

    private void schedule(Element series) {
        String business = series.get("businessType").text();
        String agreement = " " + series.text("marketAgreement.type") + " " + series.text("marketAgreement.mRID");
        String direction = series.text("flowDirection.direction");
        List<Series> reserve = RESERVES.get(business);
        if (List.of("A02", "A03", "A06").contains(business)) {
            exchange(
                    series,
                    " " + series.text("out_MarketParticipant.mRID") + " " + series.text("in_MarketParticipant.mRID")
                            + agreement,
                    0);
        } else if (reserve != null) {
            List<Series> sides = switch (direction) {
                case "A01" -> reserve.subList(0, 1);
                case "A02" -> reserve.subList(1, 2);
                case "A03" -> reserve;
                default ->
                    throw series.fault("holds a reserve, so its flowDirection.direction must be A01, A02 or A03");
            };
            scheduled(series)
                    .ifPresent(unit ->
                            sides.forEach(side -> power(unit, side, business + direction + agreement, 1, series)));
        } else if (!List.of("A01", "A04", "A60", "A61", "A93", "A94", "C29").contains(business)) {
            unused("business type", business);
        } else if (direction.equals("A02") && !business.equals("A04")) {
            unused("downward series of business type", business);
        } else {
            Series set =
                    business.equals("A60") ? Series.MIN_POWER : business.equals("A61") ? Series.MAX_POWER : Series.PLAN;
            int sign = business.equals("A04") ? -1 : 1;
            scheduled(series)
                    .ifPresent(
                            unit -> power(unit, set, business + " " + series.text("mktPSRType.psrType"), sign, series));
        }
    }

    /** The resource; a schedule that names none is that of its provider. */
    private Optional<String> scheduled(Element series) {
        String code = first(
                series,
                "registeredResource.mRID",
                "marketEvaluationPoint.mRID",
                "resourceProvider_MarketParticipant.mRID",
                "in_MarketParticipant.mRID",
                "out_MarketParticipant.mRID");
        String zone = first(series, "connecting_Domain.mRID", "in_Domain.mRID", "out_Domain.mRID");
        return subjects.unit(
                        List.of(code),
                        zone.isEmpty() ? document.header().text("domain.mRID") : zone,
                        Double.POSITIVE_INFINITY)
                .map(Unit::name);
    }

    private static String first(Element series, String... fields) {
        return Stream.of(fields)
                .map(series::text)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
    }

    private void power(String unit, Series set, String source, int sign, Element series) {
        levels.add(unit, set, source, 0, series, block -> sign * Curve.megawatts(series, block));
    }

    private void unused(String what, String code) {
        intake.warn(document.name(), "not used: " + what, code);
    }
}
