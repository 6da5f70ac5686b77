package org.ballast.cli.pipeline;

import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import org.ballast.feeds.result.ResultReader;
import org.ballast.model.amount.Amounts;
import org.ballast.model.answer.AnswerResult;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.Notice;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.settlement.Payment;

/** X3, R5, V1, V2: what a unit answered on one step, what was cut of it, and what it was paid, in words. */
final class OutcomeExplanation {
    private OutcomeExplanation() {}

    /** Each part begins with an empty line; there is none where nothing was cut or settled. */
    static String of(ResultReader results, String unit, Instant step) {
        var cuts = new ArrayList<String>();
        results.cuts(cut -> {
            if (cut.subject().equals(unit)
                    && cut.start().equals(step)
                    && !cut.rule().equals("R3")) {
                cuts.add(words(cut));
            }
        });
        var answers = new ArrayList<String>();
        Instant end = step.plus(results.settings().grid().step());
        results.answers(answer -> {
            if (answer.unit().equals(unit)
                    && !answer.start().isBefore(step)
                    && answer.start().isBefore(end)) {
                answers.add(words(answer));
            }
        });
        var settled = new ArrayList<String>();
        results.settlement(row -> {
            if (row.unit().equals(unit) && row.start().equals(step)) {
                settled.add(words(row));
            }
        });
        results.payments(row -> {
            if (row.unit().equals(unit) && row.start().equals(step)) {
                settled.add(words(row.payment()));
            }
        });
        var notices = new EnumMap<Notice.Kind, String>(Notice.Kind.class);
        results.notices(notice -> {
            if (notice.subject().equals(unit) && !notice.time().isAfter(end)) {
                notices.put(
                        notice.kind(),
                        (notice.time().equals(Input.OUTSET) ? "" : "at " + notice.time() + ", ") + notice.detail());
            }
        });
        return part("latest notices", List.copyOf(notices.values()))
                + part("answers", answers)
                + part("cuts", cuts)
                + part("settlement", settled);
    }

    private static String part(String heading, List<String> lines) {
        return lines.isEmpty() ? "" : "\n\n" + heading + "\n  " + String.join("\n  ", lines);
    }

    private static String words(AnswerResult answer) {
        return answer.activation() + ": " + Labels.of(answer.status()) + " at " + answer.time()
                + (answer.late() ? ", after its answer was due" : "")
                + (answer.reason().isEmpty() ? "" : "; " + answer.reason());
    }

    private static String words(Cut cut) {
        String what =
                cut.activation().isEmpty() ? (cut.rule().equals("R2") ? "its plan" : "its position") : cut.activation();
        return "at " + cut.time() + ", " + cut.rule()
                + (cut.forced()
                        ? " stays broken; "
                        : " took " + what + " from " + Amounts.text(cut.fromMw()) + " to " + Amounts.text(cut.toMw())
                                + " MW; ")
                + cut.detail();
    }

    private static String words(ResultReader.SettlementRow row) {
        return (Double.isNaN(row.actualMw())
                        ? ""
                        : "it gave " + Amounts.text(row.actualMw()) + " MW against a reference of "
                                + Amounts.text(row.referenceMw()) + " MW, and so ")
                + "delivered " + Amounts.text(row.deliveredMwh()) + " of " + Amounts.text(row.instructedMwh())
                + " MWh; "
                + (row.payment() < 0 ? "it pays " : "it is paid ") + money(Math.abs(row.payment()))
                + (row.nonDeliveryCharge() == 0
                        ? ""
                        : " and is charged " + money(row.nonDeliveryCharge()) + " for the shortfall")
                + (row.version() == 1 ? "" : " (restated, version " + row.version() + ")");
    }

    private static String words(Payment line) {
        return line.activation() + ": " + Amounts.text(line.deliveredMwh()) + " MWh at " + Amounts.text(line.price())
                + (line.startupCost() == 0 ? "" : ", start-up " + money(line.startupCost()))
                + (line.makeWhole() == 0 ? "" : ", make-whole " + money(line.makeWhole())) + " = "
                + money(line.total());
    }

    private static String money(double amount) {
        return String.format(Locale.ROOT, "%,.2f", amount);
    }
}
