package org.ballast.dashboard.api;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.web.Refusal;
import org.ballast.model.decision.Activation;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.time.Grid;

/**
 * The lines of a window by their loading, and one of them step by step.
 *
 * @param overloaded how many lines were, on any step
 * @param cost of all the activations that were made or placed for the grid
 * @param line the one that was asked for, or else the most loaded; {@code steps} and {@code activations} are its own
 * @param others the activations for the grid that name none of these lines
 */
record GridView(
        Window window,
        double stepMinutes,
        int lineCount,
        int overloaded,
        double cost,
        Table.Page<LineLoading.Row> lines,
        String line,
        List<LineFlow> steps,
        Table.Page<Instruction> activations,
        Table.Page<Instruction> others) {

    /** An activation names its line only in its reason. */
    private static final Pattern NAMED_LINE = Pattern.compile(
            "to (?:relieve|keep) line (.+?)(?: after the loss of .+?)?(?:, (?:which would be )?[\\d.]+ MW over at | within its rating, )");

    static final Table<LineLoading.Row> LINES = new Table<LineLoading.Row>(10)
            .text("name", LineLoading.Row::name)
            .column("loading", row -> Double.isNaN(row.loading()) ? null : row.loading())
            .column("overload_mwh", LineLoading.Row::overloadMwh)
            .column("activated_mwh", LineLoading.Row::activatedMwh)
            .column("cost", LineLoading.Row::cost);

    static GridView of(History history, RecordLookup lookup, Query query) {
        Window.requireShort(query);
        Window window = Window.of(history.frames().all(), query);
        Grid grid = Api.settings(history).grid();
        var loadings = new TreeMap<String, LineLoading>();
        lookup.lineFlows(
                history,
                window,
                flow -> loadings.computeIfAbsent(flow.line(), unused -> new LineLoading(flow, window, grid))
                        .add(flow));

        List<Instruction> forGrid = loadings.isEmpty()
                ? List.of()
                : Instruction.of(
                        lookup
                                .activations(
                                        history,
                                        window.from(),
                                        window.reaching(window.to().plus(Window.reach(Api.settings(history))))
                                                .to(),
                                        null)
                                .stream()
                                .filter(each -> each.purpose() == Activation.Purpose.GRID
                                        || lineOf(each.reason()).isPresent())
                                .toList(),
                        history.cuts().on(window.from(), Instant.MAX),
                        history.answers(),
                        query.sight());
        Map<String, List<Instruction>> byLine = forGrid.stream()
                .collect(Collectors.groupingBy(each -> lineOf(each.activation().reason())
                        .filter(loadings::containsKey)
                        .orElse("")));
        List<LineLoading.Row> rows = loadings.entrySet().stream()
                .map(each -> each.getValue().row(byLine.getOrDefault(each.getKey(), List.of())))
                .sorted(Comparator.comparing(LineLoading.Row::worst, LineLoading.SEVERITY.reversed()))
                .toList();

        String line =
                query.text("line").orElse(rows.isEmpty() ? "" : rows.get(0).name());
        if (!rows.isEmpty() && !loadings.containsKey(line)) {
            throw new Refusal(404, "no flow on a line '" + line + "' has been published for this period");
        }
        var steps = new ArrayList<LineFlow>();
        lookup.lineFlows(history, window, flow -> {
            if (flow.line().equals(line)) {
                steps.add(flow);
            }
        });
        return new GridView(
                window,
                grid.minutes(),
                rows.size(),
                (int) rows.stream().filter(row -> row.overloadedSteps() > 0).count(),
                Instruction.total(forGrid),
                LINES.page(rows, query),
                line,
                steps,
                Instruction.TABLE.page(byLine.getOrDefault(line, List.of()), query.table("activations")),
                Instruction.TABLE.page(byLine.getOrDefault("", List.of()), query.table("others")));
    }

    static Optional<String> lineOf(String reason) {
        return NAMED_LINE.matcher(reason).results().findFirst().map(match -> match.group(1));
    }
}
