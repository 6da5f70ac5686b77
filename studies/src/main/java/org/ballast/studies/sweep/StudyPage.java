package org.ballast.studies.sweep;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.name.Labels;
import org.ballast.studies.sweep.StudyTable.Line;

/** A study as one page, which needs no script, server or network. */
final class StudyPage {
    private static final String STYLE = """
            :root { color-scheme: light dark; --page: #f1f4f9; --card: #fff; --line: #d9e0ec; --ink: #15213a; --muted: #586883; --mark: #1557c0; --bad: #c2182e; }
            @media (prefers-color-scheme: dark) {
              :root { --page: #0b111c; --card: #131c2c; --line: #253249; --ink: #e9eff9; --muted: #93a3bd; --mark: #8dbaff; --bad: #ff7584; }
            }
            body { margin: 0 auto; padding: 16px; max-width: 1180px; background: var(--page); color: var(--ink); font: 14px/1.45 system-ui, sans-serif; }
            section { margin: 12px 0; padding: 12px 16px; overflow-x: auto; background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
            h1 { margin: 0; font-size: 22px; } h2 { margin: 0; font-size: 15px; } p { margin: 4px 0 8px; color: var(--muted); }
            table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
            th, td { padding: 3px 8px; text-align: left; border-top: 1px solid var(--line); }
            thead th, thead td { border: 0; color: var(--muted); font-weight: 500; } tbody th { font-weight: 400; }
            .figure { text-align: right; white-space: nowrap; } .plot { width: 22%; min-width: 120px; } .bad h2 { color: var(--bad); }
            svg { display: block; width: 100%; height: 18px; overflow: visible; fill: var(--mark); stroke: var(--mark); stroke-width: 2; }
            .zero { stroke: var(--muted); stroke-width: 1; }
            """;

    private final StudyTable table;
    private final Study study;
    private final StringBuilder html = new StringBuilder();

    private StudyPage(StudyTable table) {
        this.table = table;
        this.study = table.study;
    }

    static String of(StudyTable table) {
        return new StudyPage(table).page();
    }

    private String page() {
        html.append("""
                <!doctype html>
                <html lang="en">
                <meta charset="utf-8">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <link rel="icon" href="data:,">
                """);
        html.append(element("title", study.file.title) + "<style>" + STYLE + "</style>\n<main>"
                + element("h1", study.file.title) + element("p", method()));
        failures();
        headline();
        var empty = new ArrayList<String>();
        for (Figure figure : Figure.values()) {
            List<Line> lines = table.lines(figure);
            if (lines.stream().anyMatch(line -> Math.abs(line.level().mean()) > 0)) {
                figure(figure, lines);
            } else {
                empty.add(figure.title);
            }
        }
        html.append(
                empty.isEmpty() ? "" : element("p", "Zero or absent in every case: " + String.join("; ", empty) + "."));
        cases();
        return html.append("</main>\n</html>\n").toString();
    }

    private String method() {
        Uncertainty drawn = study.file.uncertainty;
        String scenario =
                "Scenario " + study.file.scenario.toAbsolutePath().normalize().getFileName()
                        + ". Figures are totals over its period";
        return study.file.seeds == 0
                ? scenario + ", from one run of each case with nothing drawn."
                : scenario + ": the mean of " + study.file.seeds
                        + " seeds, with its 95% confidence interval. A seed draws the same in every case, so differences are taken seed by seed. Forecast errors: "
                        + drawn.errors().entrySet().stream()
                                .filter(error -> error.getValue() > 0)
                                .map(error ->
                                        Labels.of(error.getKey()) + " " + Amounts.text(100 * error.getValue()) + "%")
                                .reduce((one, other) -> one + ", " + other)
                                .orElse("none")
                        + ". Each thermal unit trips " + Amounts.text(drawn.outagesPerYear()) + " times a year, for "
                        + Amounts.text(drawn.outageHours()) + " hours on average.";
    }

    private void failures() {
        List<Study.Run> failed = table.failed();
        if (!failed.isEmpty()) {
            html.append("<section class=bad>"
                    + element("h2", failed.size() + " of " + study.runs.size() + " runs failed")
                    + element(
                            "p", "They are in no mean, which is biased if the hardest draws are the ones that failed.")
                    + "<ul>");
            failed.forEach(run -> html.append(
                    element("li", run.name() + ": " + table.outcome(run).failure())));
            html.append("</ul></section>\n");
        }
    }

    private void headline() {
        List<List<Line>> columns =
                StudyWords.HEADLINE.stream().map(table::lines).toList();
        section(
                "At a glance",
                "Read cost beside what was left unbalanced: a case that covers less also spends less.",
                StudyWords.HEADLINE.stream()
                                .map(figure -> element("th class=figure", figure.title))
                                .collect(Collectors.joining())
                        + "<th class=figure>Runs</th>",
                row -> columns.stream()
                                .map(lines -> cell(lines.get(row).level()))
                                .collect(Collectors.joining())
                        + element(
                                "td class=figure",
                                String.valueOf(columns.get(0).get(row).level().count())));
    }

    private void figure(Figure figure, List<Line> lines) {
        List<String> levels = plots(lines.stream().map(Line::level).toList());
        List<String> differences = plots(lines.stream().map(Line::difference).toList());
        section(
                figure.title,
                figure.meaning,
                "<th class=figure>Mean</th><td></td><th class=figure>Less the first case</th><td></td><td></td>",
                row -> cell(lines.get(row).level())
                        + levels.get(row)
                        + (row == 0
                                ? "<td></td><td></td><td></td>"
                                : cell(lines.get(row).difference())
                                        + differences.get(row)
                                        + element(
                                                "td",
                                                StudyWords.verdict(
                                                        lines.get(row).difference()))));
    }

    private void cases() {
        section(
                "Settings",
                "What each case sets on top of the scenario.",
                "<th>Settings</th>",
                row -> element("td", String.join("; ", study.cases.get(row).assignments())));
    }

    /** A table with a row for each case. */
    private void section(String title, String meaning, String headings, IntFunction<String> cells) {
        html.append("<section>" + element("h2", title) + element("p", meaning) + "<table><thead><tr>");
        study.file.axes.forEach(axis -> html.append(element("th", axis.name())));
        html.append(headings).append("</tr></thead><tbody>\n");
        for (int row = 0; row < study.cases.size(); row++) {
            html.append("<tr>");
            study.cases.get(row).levels().forEach(level -> html.append(element("th scope=row", level)));
            html.append(cells.apply(row)).append("</tr>\n");
        }
        html.append("</tbody></table></section>\n");
    }

    private static String cell(Estimate estimate) {
        return element("td class=figure", StudyWords.of(estimate, "\u00b1"));
    }

    /** A dot for each mean and a bar for its interval, on one scale that holds zero. */
    private static List<String> plots(List<Estimate> estimates) {
        DoubleSummaryStatistics range = estimates.stream()
                .flatMapToDouble(estimate -> DoubleStream.of(0, estimate.low(), estimate.mean(), estimate.high()))
                .filter(Double::isFinite)
                .summaryStatistics();
        DoubleFunction<String> x = value ->
                Amounts.text(100 * (value - range.getMin()) / Math.max(1e-9, range.getMax() - range.getMin())) + "%";
        return estimates.stream()
                .map(estimate -> "<td class=plot><svg aria-hidden=true><line class=zero x1=" + x.apply(0) + " x2="
                        + x.apply(0) + " y1=-3 y2=21 />"
                        + (estimate.count() < 2
                                ? ""
                                : "<line x1=" + x.apply(estimate.low()) + " x2=" + x.apply(estimate.high())
                                        + " y1=9 y2=9 />")
                        + (estimate.count() < 1 ? "" : "<circle cx=" + x.apply(estimate.mean()) + " cy=9 r=3 />")
                        + "</svg></td>")
                .toList();
    }

    private static String element(String tag, String text) {
        return "<" + tag + ">" + text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;") + "</"
                + tag.split(" ", -1)[0] + ">";
    }
}
