package org.ballast.bm.mechanism.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Sum;

/**
 * The steps [from, end) of a period's model as a model of their own, which decides the steps [from, to). A variable's
 * index is its step. A row that reaches past the end gets all the room that its later variables could give it.
 */
final class Piece {
    final Model model = new Model();

    /** The period's variable for each of the piece's, and likewise its rows. */
    final int[] variables;

    final List<Integer> rows = new ArrayList<>();

    private final Model period;
    private final int from;
    private final int to;
    private final int end;
    private final int[] places;

    Piece(Model period, double[] costs, int from, int to, int end) {
        this.period = period;
        this.from = from;
        this.to = to;
        this.end = end;
        variables = IntStream.range(0, period.variableCount())
                .filter(variable -> period.index(variable) >= from && period.index(variable) < end)
                .toArray();
        places = new int[period.variableCount()];
        for (int variable : variables) {
            int place = model.continuous("x", "", variable, period.lower(variable), period.upper(variable));
            model.setCost(place, costs[variable]);
            model.setInteger(place, period.isInteger(variable) && decides(place));
            places[variable] = place;
        }
    }

    boolean decides(int place) {
        return period.index(variables[place]) < to;
    }

    IntStream binaries() {
        return IntStream.range(0, variables.length).filter(model::isInteger);
    }

    /** @param earlier the values of the variables before the piece */
    void add(int row, double[] earlier) {
        var terms = new Sum();
        double[] later = new double[2];
        period.forEachTerm(row, (factor, variable) -> {
            int step = period.index(variable);
            if (step < from) {
                terms.plusConstant(factor * earlier[variable]);
            } else if (step < end) {
                terms.plus(factor, places[variable]);
            } else {
                later[0] += Math.min(factor * period.lower(variable), factor * period.upper(variable));
                later[1] += Math.max(factor * period.lower(variable), factor * period.upper(variable));
            }
        });
        if (!terms.isConstant()) {
            model.row("r", "", row)
                    .plus(terms)
                    .between(period.rowLower(row) - later[1], period.rowUpper(row) - later[0]);
            rows.add(row);
        }
    }
}
