package org.ballast.studies.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A study's figures as a person reads them, on the page and in the terminal. */
final class StudyWords {
    static final List<Figure> HEADLINE =
            List.of(Figure.BID_COST, Figure.SETTLED_COST, Figure.FINAL_SHORT_MWH, Figure.FINAL_LONG_MWH);

    private StudyWords() {}

    static String of(Estimate estimate, String plusMinus) {
        if (estimate.count() == 0) {
            return "no figure";
        }
        String layout = Math.abs(estimate.mean()) >= 100 ? "%,.0f" : "%,.1f";
        return String.format(Locale.ROOT, layout, estimate.mean() + 0.0)
                + (estimate.count() < 2
                        ? ""
                        : " " + plusMinus + " " + String.format(Locale.ROOT, layout, estimate.margin()));
    }

    /** What a difference from the first case shows. */
    static String verdict(Estimate difference) {
        if (difference.count() == 0) {
            return "";
        } else if (difference.mean() == 0 && !(difference.margin() > 0)) {
            return "the same";
        }
        return difference.low() > 0
                ? "higher"
                : difference.high() < 0 ? "lower" : difference.count() < 2 ? "one run" : "not clear";
    }

    /** The headline figures in columns. */
    static String summary(StudyTable table) {
        List<Case> cases = table.study.cases;
        int width =
                cases.stream().mapToInt(point -> point.name().length()).max().orElseThrow();
        var rows = new ArrayList<StringBuilder>();
        Stream.concat(Stream.of(""), cases.stream().map(Case::name))
                .forEach(name -> rows.add(
                        new StringBuilder(name.replaceAll("\\p{Cc}", " ") + " ".repeat(width - name.length()))));
        for (Figure figure : HEADLINE) {
            List<String> cells = Stream.concat(
                            Stream.of(figure.title),
                            table.lines(figure).stream().map(line -> of(line.level(), "+/-")))
                    .toList();
            int widest = cells.stream().mapToInt(String::length).max().orElseThrow();
            for (int i = 0; i < cells.size(); i++) {
                rows.get(i)
                        .append(" ".repeat(widest + 3 - cells.get(i).length()))
                        .append(cells.get(i));
            }
        }
        return String.join("\n", rows);
    }
}
