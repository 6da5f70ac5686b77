package org.ballast.feeds.study;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.feeds.result.ResultReader;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.feeds.study.Instructions.Instruction;
import org.ballast.feeds.study.Outturns.Ended;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.BadInputException;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** V1, V2: each activation is paid for what it delivered, and every total is the sum of its lines. */
final class PaymentAudit {
    /** Half a cent, and half the last digit of an energy. */
    private static final double MONEY = 0.005;

    private static final double ENERGY = 0.0005;

    /** What a unit delivered on a step, signed, and how much it fell short; both in MWh. */
    record Delivery(double deliveredMwh, double shortfallMwh) {}

    private final Path folder;
    private final Settings settings;
    private final double hours;
    private final Verdict verdict;
    private final Figures payments;
    private final Figures settlement;
    private final Map<Place, Delivery> deliveries = new HashMap<>();

    /** By frame, the make-whole payments; and by frame and unit, all lump sums. */
    private final SortedMap<String, Double> madeWhole = new TreeMap<>();

    private final SortedMap<String, Double> lumpSums = new TreeMap<>();
    private final Set<String> delivering = new HashSet<>();
    private final Map<Instruction, Double> directPrices = new HashMap<>();
    private double total;

    PaymentAudit(Path folder, Settings settings, Verdict verdict) {
        this.folder = folder;
        this.settings = settings;
        this.hours = settings.grid().hours();
        this.verdict = verdict;
        payments = new Figures(
                folder,
                "payments",
                "V2",
                "activation",
                "price,instructed_mwh,cut_mwh,delivered_mwh,for_energy,startup_cost,make_whole,payment",
                settings.grid(),
                verdict);
        settlement = new Figures(
                folder,
                "settlement",
                "V1",
                "unit",
                "instructed_mwh,delivered_mwh,payment,reference_mw,actual_mw,shortfall_mwh,non_delivery_charge",
                settings.grid(),
                verdict);
    }

    /** Checks both files and the summary, and returns what each known unit delivered. */
    Map<Place, Delivery> run(Instructions instructions, Outturns outturns) {
        directPrices.putAll(DirectAudit.prices(instructions, new ResultReader(folder), settings));
        instructions.ofUnits().forEach((place, own) -> outturns.at(place).ifPresent(ended -> unit(place, own, ended)));
        int end = settings.grid().ceil(requireNonNull(settings.to()));
        instructions.ofStrangers().headMap(new Place("", end)).forEach((place, own) -> unit(place, own, null));
        payments.expectNoOthers();
        settlement.expectNoOthers();
        lumpSumsWereEarned();
        double stated = settledCost();
        if (!(Math.abs(stated - total) < MONEY)) {
            verdict.find(
                    "summary.json",
                    "V2: settled_cost is " + Verdict.text(stated) + " but the payments add up to "
                            + Amounts.text(total));
        }
        return deliveries;
    }

    /** V1: the MW of a net move that a unit's power does not show. */
    static double missing(double moveMw, Ended ended) {
        double shown = Math.signum(moveMw) * (ended.actual() - ended.reference());
        return Math.abs(moveMw) - Math.max(0, Math.min(Math.abs(moveMw), shown));
    }

    /** @param ended null for an outside bid with no known unit, which counts as delivered */
    private void unit(Place place, List<Instruction> own, @Nullable Ended ended) {
        double standing =
                own.stream().mapToDouble(each -> share(each) * each.standingMw).sum();
        double way = Math.signum(Amounts.power(standing));
        double missing = ended == null ? 0 : missing(standing, ended);
        double delivered = standing - way * missing;
        double instructed =
                own.stream().mapToDouble(each -> share(each) * each.row.mw()).sum();
        double paid = 0;

        // Among equal prices the latest gives way first, as under R1.
        var dearestFirst = new ArrayList<>(own);
        Collections.reverse(dearestFirst);
        dearestFirst.sort(Comparator.comparingDouble(each -> -way * price(each)));
        for (Instruction each : dearestFirst) {
            double taken = Math.min(missing, Math.max(0, way * share(each) * each.standingMw));
            missing -= taken;
            paid += line(place, each, (share(each) * each.standingMw - way * taken) * hours);
        }

        double shortfall = Math.max(0, Math.signum(Amounts.power(instructed)) * (instructed - delivered)) * hours;
        Figures.Line row = settlement.take(place);
        row.expect("instructed_mwh", instructed * hours);
        row.expect("delivered_mwh", delivered * hours);
        row.expect("payment", paid, MONEY);
        row.expect("reference_mw", ended == null ? Double.NaN : ended.reference());
        row.expect("actual_mw", ended == null ? Double.NaN : ended.actual());
        row.expect("shortfall_mwh", shortfall);
        double price = ended == null ? 0 : settings.settlement().nonDeliveryPrice();
        row.expect("non_delivery_charge", row.get("shortfall_mwh") * price, MONEY);
        if (ended != null) {
            deliveries.put(place, new Delivery(delivered * hours, shortfall));
        }
        total += paid;
    }

    /** X1: the part of its step that an activation covers. */
    private double share(Instruction each) {
        return (double) Duration.between(each.row.start(), each.row.end()).toMillis()
                / settings.grid().millis();
    }

    private double price(Instruction each) {
        return directPrices.getOrDefault(each, each.row.price());
    }

    /** Checks one activation's line, and returns its payment. */
    private double line(Place place, Instruction each, double deliveredMwh) {
        verdict.count("payments");
        double price = price(each);
        Figures.Line line = payments.take(new Place(each.row.id(), place.step()));
        line.expect("price", price, MONEY);
        line.expect("instructed_mwh", each.row.mw() * share(each) * hours);
        line.expect("cut_mwh", (each.row.mw() - each.standingMw) * share(each) * hours);
        line.expect("delivered_mwh", deliveredMwh);
        line.expect(
                "for_energy", deliveredMwh * price, MONEY * (1 + Math.abs(deliveredMwh)) + ENERGY * Math.abs(price));
        double lumpSum = line.get("startup_cost") + line.get("make_whole");
        line.expect("payment", line.get("for_energy") + lumpSum, MONEY);

        String award = each.frameId() + ", " + place.name();
        madeWhole.merge(each.frameId(), line.get("make_whole") - MONEY, Double::sum);
        lumpSums.merge(award, lumpSum, Double::sum);
        if (Math.abs(deliveredMwh) > 1e-9) {
            delivering.add(award);
        }
        return line.get("payment");
    }

    private void lumpSumsWereEarned() {
        lumpSums.forEach((award, money) -> {
            if (Math.abs(money) > MONEY && !delivering.contains(award)) {
                verdict.find(
                        award,
                        "V2: it delivered nothing, yet has " + Amounts.text(money)
                                + " in start-up costs and make-whole payments");
            }
        });
        new ResultReader(folder)
                .outcomes(row -> madeWhole.merge(
                        Gate.frameId(row.process(), row.frameStart()), -row.makeWhole() - MONEY, Double::sum));
        madeWhole.forEach((frame, more) -> {
            if (more > 0) {
                verdict.find(frame, "V2: its make-whole payments are more than the losses in outcomes.csv");
            }
        });
    }

    private double settledCost() {
        Path file = folder.resolve("summary.json");
        try {
            return new ObjectMapper()
                    .readTree(file.toFile())
                    .path("settled_cost")
                    .asDouble(Double.NaN);
        } catch (IOException failure) {
            throw new BadInputException(file.toString(), "is missing, or is not JSON");
        }
    }
}
