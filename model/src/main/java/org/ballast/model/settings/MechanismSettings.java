package org.ballast.model.settings;

import java.time.Duration;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;

/** The Balancing Mechanism. Frames start at multiples of {@code every} plus {@code offset}; {@code gap} is in money. */
public record MechanismSettings(
        Duration every,
        Duration offset,
        Duration lead,
        Duration frame,
        Duration tail,
        double voll,
        double spillCost,
        double redispatchPenalty,
        double gap,
        Duration timeLimit,
        Duration lookAhead) {

    public MechanismSettings(
            Duration every,
            Duration offset,
            Duration lead,
            Duration frame,
            Duration tail,
            double voll,
            double spillCost,
            double redispatchPenalty,
            double gap,
            Duration timeLimit) {
        this(every, offset, lead, frame, tail, voll, spillCost, redispatchPenalty, gap, timeLimit, Duration.ZERO);
    }

    static MechanismSettings read(SettingsReader in, List<BalancingProcess> processes, Preset rules) {
        boolean afterMfrr = processes.contains(BalancingProcess.MFRR);
        boolean afterRr = !afterMfrr && processes.contains(BalancingProcess.RR);
        var bm = new MechanismSettings(
                in.length("bm.every", Duration.ofMinutes(afterMfrr ? 15 : 60)),
                in.duration("bm.offset", Duration.ofMinutes(afterRr ? 30 : 0)),
                in.duration("bm.lead", Duration.ofMinutes(afterMfrr ? 5 : 0)),
                in.length("bm.frame", Duration.ofMinutes(afterMfrr ? 15 : afterRr ? 90 : 120)),
                in.duration("bm.tail", Duration.ofHours(4)),
                in.number("bm.voll", 26_000, 0.01, 1e7),
                in.number("bm.spill_cost", 100, -1e7, 1e7),
                in.number("bm.redispatch_penalty", rules.choose(5000, 200), 0, 1e7),
                in.number("bm.gap", 100, 0, 1e12),
                in.length("bm.time_limit", Duration.ofSeconds(60)),
                in.duration("bm.look_ahead", rules.choose(Duration.ZERO, Duration.ofHours(6))));
        in.require(
                bm.redispatchPenalty < bm.voll,
                "bm.redispatch_penalty",
                "must be below bm.voll (" + Amounts.text(bm.voll) + "), or shedding load would beat every activation");
        return bm;
    }
}
