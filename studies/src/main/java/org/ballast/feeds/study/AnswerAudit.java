package org.ballast.feeds.study;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.feeds.study.Instructions.Instruction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.answer.Answer;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** X3: what was refused is cut whole, and nothing else is cut as refused. */
final class AnswerAudit {
    private final Settings settings;
    private final Ledgers ledgers;
    private final Instructions instructions;
    private final Verdict verdict;
    private final Map<String, List<Answer>> byUnit;

    AnswerAudit(Scenario scenario, Ledgers ledgers, Instructions instructions, Verdict verdict) {
        this.settings = scenario.settings();
        this.ledgers = ledgers;
        this.instructions = instructions;
        this.verdict = verdict;
        this.byUnit = scenario.all(Answer.class).stream()
                .collect(Collectors.groupingBy(answer -> answer.unit().orElse("")));
    }

    static boolean isRefusal(Cut cut) {
        return cut.detail().startsWith("X3:");
    }

    void apply(Cut cut) {
        Grid grid = settings.grid();
        var place = new Place(cut.subject(), grid.floor(cut.start()));
        verdict.count("refusals");
        Instruction named = Stream.concat(
                        instructions.at(place).stream(),
                        instructions.ofStrangers().getOrDefault(place, List.of()).stream())
                .filter(each -> each.row.id().equals(cut.activation()))
                .findFirst()
                .orElse(null);
        if (named == null || !isRefusedBy(named, cut.time())) {
            verdict.find(cut.gate(), "X3", place, "nobody has refused " + cut.activation());
            return;
        }
        verdict.expect(cut.gate(), "X3", place, "the activation before the cut", cut.fromMw(), named.standingMw);
        verdict.expect(cut.gate(), "X3", place, "the activation after the cut", cut.toMw(), 0);
        named.standingMw = 0;
        named.refused = true;
        if (instructions.at(place).contains(named)) {
            UnitLedger ledger = ledgers.unit(place.name()).orElseThrow();
            ledger.amend(
                    place.step(),
                    ledger.entries().at(place.step()).planCut(),
                    instructions.at(place).stream().map(Instruction::commitment).toList(),
                    cut.positionMw(),
                    settings);
            double moved = cut.positionMw()
                    - ledger.covering(settings, place.step(), place.step() + 1).base(place.step());
            double stands = Instructions.standingMw(instructions.at(place));
            if (cut.fromMw() != 0
                    && (moved < Math.min(0, stands) - Verdict.SLACK || moved > Math.max(0, stands) + Verdict.SLACK)) {
                verdict.find(
                        cut.gate(),
                        "X3",
                        place,
                        "the refusal leaves it " + Amounts.text(moved) + " MW from its base, where "
                                + Amounts.text(stands) + " MW stand");
            }
        } else {
            ledgers.zone(named.zone).shift(named.row.start(), named.row.mw(), grid);
        }
    }

    void ended(int step) {
        if (byUnit.isEmpty() && settings.answers().onSilence() == Answer.Status.ACCEPTED) {
            return;
        }
        Stream.of(instructions.ofUnits(), instructions.ofStrangers())
                .forEach(all -> all.subMap(new Place("", step), new Place("", step + 1))
                        .forEach((place, own) -> own.stream()
                                .filter(each -> !each.refused && isRefusedBy(each, each.row.end()))
                                .forEach(each -> verdict.find(
                                        "final state", "X3", place, each.row.id() + " was refused and not cut"))));
    }

    private boolean isRefusedBy(Instruction sent, Instant time) {
        Activation activation = sent.activation();
        Instant due = sent.releasedAt.plus(settings.answers().within());
        List<Answer> heard = byUnit.getOrDefault(activation.outside() ? "" : activation.unit(), List.of()).stream()
                .filter(answer -> answer.isTo(activation)
                        && answer.issuedAt().isAfter(sent.releasedAt)
                        && !answer.issuedAt().isAfter(time))
                .toList();
        return heard.stream().anyMatch(answer -> answer.status() == Answer.Status.UNAVAILABLE)
                || (settings.answers().onSilence() == Answer.Status.UNAVAILABLE
                        && !due.isAfter(time)
                        && heard.stream().allMatch(answer -> answer.issuedAt().isAfter(due)));
    }
}
