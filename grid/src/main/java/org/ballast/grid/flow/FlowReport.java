package org.ballast.grid.flow;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.LineFlow;

/** G1, G3: how each line stands on a step, and why one is beyond its rating. */
final class FlowReport {
    private final GridState state;
    private final int step;
    private final StepFlows now;
    private final double[] intact;
    private final double[] planned;
    private final double[] unbalanced;

    FlowReport(GridState state, int step) {
        this.state = state;
        this.step = step;
        now = state.at(step);
        planned = now.planned();
        intact = now.out.isEmpty() ? planned : now.plannedIntact();
        unbalanced = now.flowsOf(now.injections.ofBases());
    }

    List<LineFlow> lines() {
        int[] worst = new int[planned.length];
        double[] after = new double[planned.length];
        Arrays.fill(after, Double.NaN);
        now.forEachLoss((shares, lost) -> {
            for (int line = 0; line < after.length; line++) {
                double flow = now.flows[line] + shares[line] * now.flows[lost];
                if (line != lost
                        && now.topology.conducts(line)
                        && !(Math.abs(flow) <= Math.abs(after[line]) + Amounts.TOLERANCE)) {
                    after[line] = flow;
                    worst[line] = lost;
                }
            }
        });
        Instant start = state.settings.grid().start(step);
        return IntStream.range(0, planned.length)
                .mapToObj(line -> new LineFlow(
                        name(line),
                        start,
                        planned[line],
                        now.flows[line],
                        now.ratings[line],
                        unbalanced[line],
                        Math.abs(now.flows[line]) > now.ratings[line] + LineLimit.TOLERANCE_MW ? cause(line) : "",
                        Double.isNaN(after[line]) ? "" : name(worst[line]),
                        Amounts.power(after[line])))
                .toList();
    }

    private String name(int line) {
        return state.grid.lines().get(line).name();
    }

    /** The steps from the plans to the positions that add to an overload, each with the MW that it adds. */
    String cause(int line) {
        if (now.topology.isLastLink(line)) {
            return "it is out, and no other line joins its two sides";
        }
        double sign = Math.signum(now.flows[line]);
        double rating = now.ratings[line];
        double[] overloads = {
            sign * intact[line] - Math.max(rating, state.grid.lines().get(line).rating()),
            sign * intact[line] - rating,
            sign * planned[line] - rating,
            sign * unbalanced[line] - rating,
            sign * now.flows[line] - rating
        };
        if (Double.isInfinite(state.grid.lines().get(line).rating())) {
            overloads[0] = overloads[1];
        }
        String[] causes = {
            "the plans", "its lowered rating", "lines that are out", "forecast errors and outages of units", "balancing"
        };
        var text = new StringJoiner("; ");
        for (int i = 0; i < causes.length; i++) {
            double added = Math.max(0, overloads[i]) - (i == 0 ? 0 : Math.max(0, overloads[i - 1]));
            if (Math.abs(added) >= Amounts.RESOLUTION) {
                text.add(causes[i] + (added > 0 ? " +" : " ") + Amounts.text(added) + " MW");
            }
        }
        return text.toString();
    }
}
