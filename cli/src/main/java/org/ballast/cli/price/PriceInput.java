package org.ballast.cli.price;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.input.Fault;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Direction;
import org.ballast.model.settings.PriceMethod;
import org.ballast.settlement.price.PriceAction;
import org.ballast.settlement.price.PricePeriod;

/** The actions and periods of a folder. */
final class PriceInput {
    private static final String ACTIONS = "actions.csv";
    private static final String PERIODS = "periods.csv";
    private static final Columns ACTION_COLUMNS =
            Columns.of("start,unit,mwh,price", "pair,product,flagged,loss_factor");
    private static final Columns PERIOD_COLUMNS =
            Columns.of("start", "direction,day_ahead_price,market_index,adjuster,best_up_offer,best_down_offer");
    private static final List<String> PRODUCTS = List.of("afrr", "mfrr", "rr", "bm");
    private static final PricePeriod NOTHING_KNOWN =
            new PricePeriod(null, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    /** Far beyond any energy or price, and small enough that no sum overflows. */
    private static final double LARGEST = 1e12;

    record Period(Instant start, List<PriceAction> actions, PricePeriod facts) {}

    private record PeriodRow(long line, PricePeriod facts) {}

    private final PriceMethod method;
    private final Findings findings = new Findings();
    private final Map<Instant, List<PriceAction>> actions = new TreeMap<>();
    private final Map<Instant, PeriodRow> periodRows = new TreeMap<>();
    private final Set<String> seenProducts = new HashSet<>(PRODUCTS);
    private boolean warnedOfEmptyDirection;

    private PriceInput(PriceMethod method) {
        this.method = method;
    }

    /** @throws BadInputException with the file, line and column of every fault */
    static PriceInput read(Path folder, PriceMethod method, Spelling spelling) {
        var input = new PriceInput(method);
        List<Path> files = list(folder);
        Path actions =
                find(files, ACTIONS).orElseThrow(() -> new BadInputException(folder.toString(), "has no " + ACTIONS));
        Optional<Path> periods = find(files, PERIODS);
        Table.read(TextSource.of(actions), ACTION_COLUMNS, spelling, input.findings, input::readAction);
        periods.ifPresent(
                file -> Table.read(TextSource.of(file), PERIOD_COLUMNS, spelling, input.findings, input::readPeriod));
        input.findings.refuseIfFaulty();
        files.stream()
                .filter(file -> !file.equals(actions) && !periods.equals(Optional.of(file)))
                .map(PriceInput::name)
                .filter(name -> name.matches("(?i)(action|period).*"))
                .forEach(
                        name -> input.findings.warn(name, "is not read; only " + ACTIONS + " and " + PERIODS + " are"));
        input.warnOfPeriodsWithNoRow();
        return input;
    }

    /** Every period that has an action or a row of its own, in time order. */
    List<Period> periods() {
        var starts = new TreeSet<>(actions.keySet());
        starts.addAll(periodRows.keySet());
        return starts.stream()
                .map(start -> new Period(
                        start,
                        actions.getOrDefault(start, List.of()),
                        periodRows
                                .getOrDefault(start, new PeriodRow(0, NOTHING_KNOWN))
                                .facts()))
                .toList();
    }

    List<Fault> warnings() {
        return findings.warnings();
    }

    private static List<Path> list(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(
                    folder.toString(),
                    Files.exists(folder) ? "is a file; name the folder that holds it" : "no such folder");
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        } catch (IOException failure) {
            throw new BadInputException(folder.toString(), "cannot be read: " + Failures.describe(failure));
        }
    }

    /** The CSV file, or else the workbook of its name. */
    private static Optional<Path> find(List<Path> files, String csv) {
        return Stream.of(csv, csv.replace(".csv", ".xlsx"))
                .flatMap(name -> files.stream().filter(file -> name(file).equalsIgnoreCase(name)))
                .findFirst();
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    private void readAction(Row row) {
        Instant start = row.time("start");
        String unit = row.required("unit");
        double mwh = bounded(row, "mwh", row.number("mwh"));
        double price = bounded(row, "price", row.number("price"));
        String pair = row.text("pair");
        String product = product(row);
        boolean flagged = row.has("flagged") && row.flag("flagged");
        double lossFactor = bounded(row, "loss_factor", row.number("loss_factor", 1));
        if (lossFactor <= 0) {
            row.fault("loss_factor", "must be above 0; leave it empty where losses are not counted");
        }
        if (row.isSound()) {
            actions.computeIfAbsent(start, key -> new ArrayList<>())
                    .add(new PriceAction(unit, pair, product, mwh, price, flagged, lossFactor));
        }
    }

    /** Under {@code dk}, aFRR that is spelt some other way would be priced as mFRR without a word. */
    private String product(Row row) {
        String product = row.text("product");
        if (method == PriceMethod.DK && !product.isEmpty() && seenProducts.add(product.toLowerCase(Locale.ROOT))) {
            row.warn("product", Labels.unknown("product", product, PRODUCTS) + " It is priced as mFRR.");
        }
        return product;
    }

    private void readPeriod(Row row) {
        Instant start = row.time("start");
        int sign = directionSign(row);
        var facts = new PricePeriod(
                sign == 0 ? null : sign > 0 ? Direction.UP : Direction.DOWN,
                figure(row, "day_ahead_price"),
                figure(row, "market_index"),
                figure(row, "adjuster"),
                figure(row, "best_up_offer"),
                figure(row, "best_down_offer"),
                sign == 0 && statesDirection(row));
        if (row.isSound()) {
            PeriodRow earlier = periodRows.putIfAbsent(start, new PeriodRow(row.line(), facts));
            if (earlier != null && !earlier.facts().equals(facts)) {
                row.fault("start", "line " + earlier.line() + " gives other figures for " + start);
            }
        }
    }

    private static int directionSign(Row row) {
        return switch (row.text("direction").toLowerCase(Locale.ROOT).replaceFirst("[.,]0+$", "")) {
            case "up", "short", "1", "+1" -> 1;
            case "down", "long", "-1", "\u22121" -> -1;
            case "none", "balanced", "0", "" -> 0;
            default -> {
                row.fault("direction", "must be up, down or none (or 1, -1 or 0)");
                yield 0;
            }
        };
    }

    /** The Danish direction is a published figure and not the actions' net, so there an empty cell says "none". */
    private boolean statesDirection(Row row) {
        if (row.has("direction")) {
            return true;
        }
        boolean none = method == PriceMethod.DK
                && row.header().stream().map(Columns::key).anyMatch("direction"::equals);
        if (none && !warnedOfEmptyDirection) {
            warnedOfEmptyDirection = true;
            row.warn("direction", "under dk an empty cell means none; without this column the actions' net decides");
        }
        return none;
    }

    private static double figure(Row row, String column) {
        return bounded(row, column, row.numberOrGap(column));
    }

    private static double bounded(Row row, String column, double value) {
        if (Math.abs(value) > LARGEST) {
            row.fault(column, "is too large");
        }
        return value;
    }

    /** The usual cause is that the two files are on different clocks. */
    private void warnOfPeriodsWithNoRow() {
        List<Instant> missing = actions.keySet().stream()
                .filter(start -> !periodRows.containsKey(start))
                .toList();
        if (!periodRows.isEmpty() && !missing.isEmpty()) {
            findings.warn(
                    PERIODS,
                    "has no row for " + missing.size() + " of the periods in " + ACTIONS + "; the first is "
                            + missing.get(0));
        }
    }
}
