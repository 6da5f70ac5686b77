package org.ballast.feeds.scenario;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.ballast.feeds.table.Row;
import org.ballast.model.admission.InputRules;
import org.ballast.model.answer.Answer;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.jspecify.annotations.Nullable;

/** X3: what providers say to their activations. */
final class AnswerRows {
    private final KnownNames units;
    private final List<Answer> answers = new ArrayList<>();
    private boolean run;

    AnswerRows(KnownNames units) {
        this.units = units;
    }

    /** In a run an answer arrives when it is issued, and so needs a time. A running system takes it as it comes. */
    void needTimes() {
        run = true;
    }

    void row(Row row) {
        var answer = new Answer(
                row.text("activation"),
                row.choice("status", Answer.Status.class),
                row.text("reason"),
                run ? row.time("issued_at") : row.time("issued_at", Input.OUTSET),
                row.text("order"),
                bound(row, "start"),
                bound(row, "end"));
        if (row.isSound()) {
            row.faults(InputRules.check(answer));
        }
        if (row.isSound()) {
            answer.unit()
                    .filter(units::lacks)
                    .ifPresent(unit -> row.warn("activation", Labels.unknown("unit", unit, units.all())));
            answers.add(answer);
        }
    }

    private static @Nullable Instant bound(Row row, String column) {
        if (row.has(column) && !row.has("order")) {
            row.fault(column, "goes with 'order'; the id of an activation says its step");
        }
        return row.has(column) ? row.time(column) : null;
    }

    List<Answer> answers() {
        return answers;
    }
}
