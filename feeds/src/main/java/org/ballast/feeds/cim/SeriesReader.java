package org.ballast.feeds.cim;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.ballast.feeds.intake.Claims;
import org.ballast.feeds.intake.Horizon;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Part;
import org.ballast.feeds.intake.Subjects;
import org.ballast.model.series.Series;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;

/** Reads the time series of schedules, outages, forecasts and publications into the series that they set. */
final class SeriesReader {
    private static final String GENERATOR = "production_RegisteredResource.pSRType.powerSystemResources.";
    private static final String PLANT = "production_RegisteredResource.";

    private final Intake intake;
    private final Document document;
    private final Subjects subjects;
    private final Levels levels;

    SeriesReader(Intake intake, Document document) {
        this.intake = intake;
        this.document = document;
        this.subjects = new Subjects(intake, document.name());
        this.levels = new Levels(intake, document);
    }

    void read(Element series) {
        String product = series.text("product");
        if (series.name().toLowerCase(Locale.ROOT).startsWith("unavailable")) {
            levels.unused("element", series.name());
        } else if (!List.of("", "8716867000016", "8716867000030").contains(product)) {
            levels.unused("product other than active power or energy", product);
        } else if (series.code("cancelledTS").equals("A01")) {
            levels.unused("cancelled series", series.text("mRID"));
        } else {
            switch (document.kind()) {
                case "Unavailability" -> outage(series);
                case "GL" -> forecast(series);
                case "Publication" -> new PublishedSeries(subjects, document, levels, series).read();
                default -> new ScheduledSeries(subjects, document, levels, series).read();
            }
        }
    }

    /** An outage is one source through all its revisions, each of which replaces the whole of the one before. */
    void finish(Claims claims) {
        boolean outage = document.kind().equals("Unavailability");
        boolean known = outage && claims.withdraw(document.key(), document.issuedAt());
        if (!document.isWithdrawn()) {
            levels.forEach(claims::set);
        } else if (!known && (!outage || intake.isHistory())) {
            intake.warn(document.name(), "is withdrawn, so it sets nothing");
        } else if (!known) {
            intake.warn(
                    document.name(),
                    "withdraws an outage that is not remembered (see --memory): the unit's own max_power is restored"
                            + " over the times that it names");
            levels.forEach((part, update) -> claims.touch(update));
        }
    }

    private void outage(Element series) {
        String business = series.code("businessType");
        if (!List.of("A77", "A80").contains(document.type())) {
            levels.unused("unavailability of something other than a generator, type", document.type());
            return;
        } else if (!List.of("", "A53", "A54").contains(business)) {
            levels.unused("business type", business);
            return;
        }
        // A generator's level says nothing of the rest of its plant, so it is never given to the plant.
        String prefix = series.firstText(GENERATOR + "mRID", GENERATOR + "name").isEmpty() ? PLANT : GENERATOR;
        double nominal = series.number(GENERATOR + "nominalP");
        subjects.unit(
                        series.text(prefix + "mRID"),
                        series.text(prefix + "name"),
                        series.text("biddingZone_Domain.mRID"),
                        Double.isNaN(nominal) ? Double.POSITIVE_INFINITY : nominal)
                .ifPresent(
                        unit -> levels.addPower(unit.name(), Series.MAX_POWER, Part.of(document.key()), 0, series, 1));
    }

    private void forecast(Element series) {
        String fuel = series.code("MktPSRType.psrType");
        String business = series.code("businessType");
        if (!List.of("A65", "A69", "A71", "A73", "A74", "A75").contains(document.type())) {
            levels.unused("document type", document.type());
        } else if (List.of("A60", "A61").contains(business)) {
            levels.unused("least or greatest value of a long-range forecast, business type", business);
        } else if (!List.of("", "A01", "A04", "A90", "A93", "A94").contains(business)) {
            levels.unused("business type", business);
        } else if (document.horizon().isEmpty() && !List.of("", "A14").contains(document.process())) {
            levels.unused("process", document.process());
        } else {
            forecast(
                    series,
                    fuel.isEmpty() && business.equals("A93")
                            ? "wind"
                            : fuel.isEmpty() && business.matches("A9[04]") ? "B16" : fuel);
        }
    }

    private void forecast(Element series, String fuel) {
        boolean load = document.type().equals("A65");
        String zone = series.firstText("inBiddingZone_Domain.mRID", "outBiddingZone_Domain.mRID");
        String plant = series.text("registeredResource.mRID");
        String plantName = series.text("registeredResource.name");
        List<Element> generators = series.find("MktPSRType")
                .map(type -> type.all("PowerSystemResources"))
                .orElse(List.of());
        // A series that lists several generators is their plant's.
        String generator = generators.size() == 1 ? generators.get(0).text("mRID") : "";
        String generatorName = generators.size() == 1 ? generators.get(0).text("name") : "";
        Optional<Unit> unit;
        if (!(generator + generatorName).isEmpty()) {
            unit = subjects.known(generator, generatorName, zone)
                    .or(() -> subjects.known(plant, plantName, zone))
                    .or(() -> subjects.unit(generator, generatorName, zone, Double.POSITIVE_INFINITY));
        } else if (!(plant + plantName).isEmpty()) {
            unit = subjects.known(plant, plantName, zone)
                    .or(() -> subjects.unit(plant, plant.isEmpty() ? plantName : "", zone, Double.POSITIVE_INFINITY));
        } else if (load || List.of("B16", "B18", "B19", "wind").contains(fuel)) {
            UnitType type = load ? UnitType.LOAD : fuel.equals("B16") ? UnitType.SOLAR : UnitType.WIND;
            unit = subjects.zone(zone).flatMap(name -> subjects.total(name, type));
        } else {
            levels.unused("zone total of generation other than wind or solar", fuel.isEmpty() ? "all fuels" : fuel);
            return;
        }
        if (document.process().equals("A16")) {
            intake.warn(document.name(), "holds realised values, which are taken as the forecast");
        }
        if (Curve.periods(series).stream()
                .flatMap(period -> period.all("Point").stream())
                .anyMatch(point -> point.find("secondaryQuantity").isPresent())) {
            levels.unused("element", "secondaryQuantity");
        }
        boolean consumes = load
                || series.code("businessType").equals("A04")
                || (!zone.isEmpty() && series.text("inBiddingZone_Domain.mRID").isEmpty());
        int sign = consumes ? -1 : 1;
        Part part =
                Part.forecast(fuel.equals("wind") ? "" : fuel, generator.isEmpty() ? generatorName : generator, sign);
        int rank = document.horizon().map(Horizon::rank).orElse(0);
        unit.ifPresent(found -> levels.addPower(found.name(), Series.FORECAST, part, rank, series, sign));
    }
}
