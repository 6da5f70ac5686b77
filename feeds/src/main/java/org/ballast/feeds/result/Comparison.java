package org.ballast.feeds.result;

import java.nio.file.Path;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Durations;

/**
 * How two result folders differ. Timings and settings are no difference in themselves.
 *
 * @param text what a person reads; it ends with a line break
 */
public record Comparison(boolean same, String text) {
    private static final String LAYOUT = "%-24s %16s %16s %16s\n";

    /** @throws BadInputException if either is not a finished result folder */
    public static Comparison of(Path first, Path second) {
        var one = new ResultReader(first);
        var other = new ResultReader(second);
        boolean releasedOnly = !one.isSettled() || !other.isSettled();
        Map<Boolean, List<ResultFile>> byLeftOut = Stream.of(ResultFile.values())
                .filter(file -> !releasedOnly || file.isReleased())
                .collect(Collectors.groupingBy(
                        file -> one.tables().isLeftOut(file) || other.tables().isLeftOut(file)));
        List<ResultFile> shared = byLeftOut.getOrDefault(false, List.of());
        var a = new Fingerprints(one, shared, releasedOnly);
        var b = new Fingerprints(other, shared, releasedOnly);
        String scope = (one.isSettled() == other.isSettled()
                        ? ""
                        : "Only the files and columns that release 0.1.0 wrote are compared.\n")
                + notCompared(byLeftOut.getOrDefault(true, List.of()));
        List<Fingerprints.Part> changed = Stream.concat(a.digests.keySet().stream(), b.digests.keySet().stream())
                .distinct()
                .filter(part -> !Objects.equals(a.digests.get(part), b.digests.get(part)))
                .sorted(Fingerprints.IN_TIME)
                .toList();
        if (changed.isEmpty()) {
            return new Comparison(true, "The results are the same.\n" + scope);
        }
        var text = new StringBuilder("The results differ.\nA: " + first + "\nB: " + second + "\n" + scope);
        settings(text, a.settings, b.settings);
        totals(text, figures(a), figures(b));
        text.append("\nFiles that differ: ")
                .append(changed.stream()
                        .map(Fingerprints.Part::file)
                        .distinct()
                        .sorted()
                        .map(one.tables()::fileName)
                        .collect(Collectors.joining(", ")))
                .append('\n');
        Fingerprints.Part part = changed.get(0);
        Gate gate = part.gate();
        if (gate != null) {
            long gates = changed.stream()
                    .map(Fingerprints.Part::gate)
                    .filter(Objects::nonNull)
                    .distinct()
                    .count();
            text.append("Gates that differ: " + gates + "\nThe first is " + gate.id() + ", at " + gate.time() + ".\n");
        }
        text.append(
                "\n" + one.tables().fileName(part.file()) + ": " + part.file().header() + "\n");
        List<String> rowsOfA = a.rows(part);
        List<String> rowsOfB = b.rows(part);
        text.append("  A: " + firstExtra(rowsOfA, rowsOfB) + "\n  B: " + firstExtra(rowsOfB, rowsOfA) + "\n");
        return new Comparison(false, text.toString());
    }

    private static String notCompared(List<ResultFile> leftOut) {
        return leftOut.isEmpty()
                ? ""
                : leftOut.stream()
                        .map(Labels::of)
                        .collect(Collectors.joining(", ", "Left out by --detail, and so not compared: ", ".\n"));
    }

    private static String firstExtra(List<String> rows, List<String> others) {
        Map<String, Long> unmatched =
                others.stream().collect(Collectors.groupingBy(row -> row, HashMap::new, Collectors.counting()));
        for (String row : rows) {
            if (unmatched.merge(row, -1L, Long::sum) < 0) {
                return row.replaceAll("\\p{Cc}", " ");
            }
        }
        return "(no such row)";
    }

    private static void settings(StringBuilder text, Settings a, Settings b) {
        var keys = new TreeSet<>(a.given().keySet());
        keys.addAll(b.given().keySet());
        keys.stream()
                .filter(key -> !given(a, key).equals(given(b, key)))
                .forEach(key ->
                        text.append("Setting " + key + ": " + given(a, key) + " in A, " + given(b, key) + " in B\n"));
    }

    private static String given(Settings settings, String key) {
        List<String> values = settings.given().getOrDefault(key, List.of());
        return values.isEmpty() ? "the default" : String.join(", ", values);
    }

    private static void totals(StringBuilder text, Map<String, Double> a, Map<String, Double> b) {
        text.append('\n').append(String.format(Locale.ROOT, LAYOUT, "", "A", "B", "B - A"));
        a.forEach((name, before) -> {
            double after = b.getOrDefault(name, Double.NaN);
            if (!Double.isNaN(before) || !Double.isNaN(after)) {
                text.append(
                        String.format(Locale.ROOT, LAYOUT, name, shown(before), shown(after), shown(after - before)));
            }
        });
    }

    private static String shown(double figure) {
        return Double.isNaN(figure) ? "-" : String.format(Locale.ROOT, "%,.2f", Amounts.money(figure));
    }

    /** The totals in the order in which they are shown; NaN for a process that did not run. */
    private static Map<String, Double> figures(Fingerprints results) {
        boolean hasUnits = !results.reader.tables().isLeftOut(ResultFile.ACTIVATIONS);
        var figures = new LinkedHashMap<>(Map.of("total cost", 0.0));
        for (BalancingProcess process : BalancingProcess.values()) {
            double none = results.settings.processes().contains(process) ? 0 : Double.NaN;
            figures.put(Labels.of(process) + " cost", none);
            Stream.of(" up MWh", " down MWh")
                    .forEach(name -> figures.put(Labels.of(process) + name, hasUnits ? none : Double.NaN));
            figures.put(Labels.of(process) + " mean price", Double.NaN);
        }
        BiConsumer<BalancingProcess, Double> cost = (process, money) -> Stream.of("total", Labels.of(process))
                .forEach(name -> figures.merge(name + " cost", money, Double::sum));
        results.reader.auctions(row -> cost.accept(row.process(), row.cost()));
        var mechanism = new MechanismTotals(results.settings.mechanism());
        results.reader.mechanism(row -> mechanism.add(row.area(), row.step(), ""));
        cost.accept(BalancingProcess.BM, mechanism.cost());

        var prices = new EnumMap<BalancingProcess, DoubleSummaryStatistics>(BalancingProcess.class);
        results.reader.prices(row -> prices.computeIfAbsent(row.process(), key -> new DoubleSummaryStatistics())
                .accept(row.value()));
        prices.forEach((process, seen) -> figures.put(Labels.of(process) + " mean price", seen.getAverage()));
        boolean ran = results.settings.processes().contains(BalancingProcess.BM);
        figures.put("unserved MWh", ran ? mechanism.unservedMwh() : Double.NaN);
        figures.put("spilled MWh", ran ? mechanism.spilledMwh() : Double.NaN);
        figures.put("settled cost", hasUnits && results.reader.isSettled() ? 0 : Double.NaN);
        if (hasUnits) {
            results.reader.activations(row -> figures.merge(
                    Labels.of(row.process()) + (row.mw() > 0 ? " up MWh" : " down MWh"),
                    Math.abs(row.mw()) * Durations.minutes(Duration.between(row.start(), row.end())) / 60,
                    Double::sum));
            results.reader.settlement(row -> figures.merge("settled cost", row.payment(), Double::sum));
        }
        return figures;
    }
}
