package org.ballast.feeds.result;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Objects;
import org.ballast.model.name.Labels;

/** A summary as {@code summary.json}. */
final class SummaryJson {
    private static final ObjectMapper JSON = new ObjectMapper().enable(JsonGenerator.Feature.WRITE_BIGDECIMAL_AS_PLAIN);

    private SummaryJson() {}

    /** The detail that a folder's summary records. */
    static ResultDetail detail(Path file) {
        try {
            return Labels.find(
                            ResultDetail.class,
                            JSON.readTree(file.toFile()).path("detail").asText())
                    .orElse(ResultDetail.FULL);
        } catch (IOException missingOrDamaged) {
            return ResultDetail.FULL;
        }
    }

    static String of(Summary summary, ResultDetail detail) {
        ObjectNode root = JSON.createObjectNode()
                .put("from", Objects.toString(summary.from(), null))
                .put("to", Objects.toString(summary.to(), null))
                .put("cost", plain(summary.cost()))
                .put("unserved_mwh", plain(summary.unservedMwh()))
                .put("spilled_mwh", plain(summary.spilledMwh()))
                .put("shortfall_cost", plain(summary.shortfallCost()))
                .put("uncovered_up_mwh", plain(summary.uncoveredUpMwh()))
                .put("uncovered_down_mwh", plain(summary.uncoveredDownMwh()))
                .put("rejected", summary.rejected());
        Summary.Outcome outcome = summary.outcome();
        root.put("settled_cost", Double.isNaN(outcome.settledCost()) ? null : plain(outcome.settledCost()))
                .put("cuts", outcome.cuts())
                .put("forced_breaches", outcome.forcedBreaches())
                .put("final_short_mwh", plain(outcome.shortMwh()))
                .put("final_long_mwh", plain(outcome.longMwh()));
        if (!Double.isNaN(summary.overloadMwh())) {
            root.put("overload_mwh", plain(summary.overloadMwh()));
        }
        if (detail != ResultDetail.FULL) {
            root.put("detail", Labels.of(detail));
        }
        ObjectNode processes = root.putObject("processes");
        summary.processes()
                .forEach(totals -> processes
                        .putObject(Labels.of(totals.process()))
                        .put("decisions", totals.decisions())
                        .put("uncleared", totals.uncleared())
                        .put("failed_gates", totals.failedGates())
                        .put("missed_gates", totals.missedGates())
                        .put("time_limited", totals.timeLimited())
                        .put("bsp_orders", totals.bspOrders())
                        .put("tso_orders", totals.tsoOrders())
                        .put("accepted_orders", totals.acceptedOrders())
                        .put("up_mwh", plain(totals.upMwh()))
                        .put("down_mwh", plain(totals.downMwh()))
                        .put("cost", plain(totals.cost())));
        ArrayNode shortfalls = root.putArray("shortfalls");
        summary.shortfalls()
                .forEach(shortfall -> shortfalls
                        .addObject()
                        .put("area", shortfall.area())
                        .put("steps", shortfall.steps())
                        .put("unserved_mwh", plain(shortfall.unservedMwh()))
                        .put("spilled_mwh", plain(shortfall.spilledMwh()))
                        .put("worst_step", shortfall.worstStep().toString())
                        .put("cause", shortfall.cause()));
        summary.timings().forEach(root.putObject("timings")::put);
        try {
            return JSON.writer(new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")))
                            .writeValueAsString(root)
                    + "\n";
        } catch (JsonProcessingException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static BigDecimal plain(double value) {
        return BigDecimal.valueOf(value);
    }
}
