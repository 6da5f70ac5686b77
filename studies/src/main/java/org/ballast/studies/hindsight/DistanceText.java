package org.ballast.studies.hindsight;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.ballast.bm.mechanism.Hindsight;

/** Shows a run against hindsight: as text, as {@code hindsight.json}, and as a section of the run's report. */
public final class DistanceText {

    private static final String DATA = "hindsight.json";
    private static final String REPORT = "report.html";
    private static final Pattern SECTION = Pattern.compile("(?s)<div id=\"hindsight\".*?</section></div>\n");

    private record Line(String key, String label, int decimals, ToDoubleFunction<Hindsight.Cost> figure) {
        String of(Hindsight.Cost cost) {
            return String.format(Locale.ROOT, "%,." + decimals + "f", figure.applyAsDouble(cost));
        }
    }

    private static final List<Line> LINES = List.of(
            new Line("energy_cost", "Energy", 2, Hindsight.Cost::energy),
            new Line("start_cost", "Starts", 2, Hindsight.Cost::starts),
            new Line("shortfall_cost", "Unserved and spilled energy", 2, Hindsight.Cost::shortfall),
            new Line("cost", "Real cost", 2, Hindsight.Cost::total),
            new Line("unserved_mwh", "Unserved, MWh", 3, Hindsight.Cost::unservedMwh),
            new Line("spilled_mwh", "Spilled, MWh", 3, Hindsight.Cost::spilledMwh));

    private DistanceText() {}

    public static String of(Distance distance) {
        String row = "%-28s %18s %18s%n";
        var text = new StringBuilder(String.format(Locale.ROOT, row, "", "Run", "Hindsight"));
        LINES.forEach(line -> text.append(
                String.format(Locale.ROOT, row, line.label, line.of(distance.run()), line.of(distance.best()))));
        return text.append(verdict(distance)).toString();
    }

    private static String verdict(Distance distance) {
        return String.format(
                Locale.ROOT,
                "The run cost %,.2f more than hindsight. No schedule costs less than the bound of %,.2f.%s",
                distance.excess(),
                distance.bound(),
                distance.proven() ? "" : " The search ended before it closed the gap.");
    }

    /** Saves the figures in the result folder, and shows them in its report if it has one. */
    public static void save(Distance distance, Path resultFolder) throws IOException {
        var json = new ObjectMapper().enable(JsonGenerator.Feature.WRITE_BIGDECIMAL_AS_PLAIN);
        ObjectNode root = json.createObjectNode()
                .put("status", distance.proven() ? "optimal" : "feasible")
                .put("bound", BigDecimal.valueOf(distance.bound()))
                .put("excess", BigDecimal.valueOf(distance.excess()));
        for (Line line : LINES) {
            root.withObjectProperty("run").put(line.key, BigDecimal.valueOf(line.figure.applyAsDouble(distance.run())));
            root.withObjectProperty("hindsight")
                    .put(line.key, BigDecimal.valueOf(line.figure.applyAsDouble(distance.best())));
        }
        replace(
                resultFolder.resolve(DATA),
                json.writerWithDefaultPrettyPrinter().writeValueAsString(root) + "\n");
        Path report = resultFolder.resolve(REPORT);
        if (Files.isRegularFile(report)) {
            String page = SECTION.matcher(Files.readString(report)).replaceFirst("");
            int end = page.lastIndexOf("</body>");
            replace(
                    report,
                    end < 0
                            ? page + section(distance)
                            : page.substring(0, end) + section(distance) + page.substring(end));
        }
    }

    /** It holds only figures and fixed words, so nothing needs escaping. */
    private static String section(Distance distance) {
        String rows = LINES.stream()
                .map(line -> "<tr><td>" + line.label + "</td><td class=\"number\">" + line.of(distance.run())
                        + "</td><td class=\"number\">" + line.of(distance.best()) + "</td></tr>")
                .collect(Collectors.joining());
        return "<div id=\"hindsight\"><section class=\"card\"><h2>Against hindsight</h2><p>" + verdict(distance)
                + "</p><table><thead><tr><th>Against the plans</th><th class=\"number\">Run</th><th class=\"number\">Hindsight</th></tr></thead><tbody>"
                + rows + "</tbody></table></section></div>\n";
    }

    private static void replace(Path file, String text) throws IOException {
        Files.move(
                Files.writeString(file.resolveSibling(file.getFileName() + ".new"), text),
                file,
                StandardCopyOption.REPLACE_EXISTING);
    }
}
