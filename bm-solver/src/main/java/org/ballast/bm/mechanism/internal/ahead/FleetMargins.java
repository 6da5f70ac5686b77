package org.ballast.bm.mechanism.internal.ahead;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Margin;
import org.ballast.model.need.Prospect;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.UnitMargins;
import org.ballast.model.unit.UnitState;

/** L6: the margins of an area's units before the run decides. */
public final class FleetMargins {

    /** One unit, with what it could do if this run asked. */
    record Member(
            UnitState state, UnitMargins margins, int noticed, double[] up, double[] down, UnitMargins.Starts starts) {}

    final Horizon horizon;
    final List<Member> members;

    /** @param units sorted, so that sums do not depend on their arrival */
    public FleetMargins(Horizon horizon, List<UnitState> units) {
        this.horizon = horizon;
        Window window = horizon.window;
        Instant decided = window.gate().execution();
        members = units.stream()
                .map(state -> {
                    var margins = new UnitMargins(state, window.first(), window.horizon());
                    int noticed = margins.noticed(decided, window.first());
                    return new Member(
                            state,
                            margins,
                            noticed,
                            margins.running(Direction.UP, noticed),
                            margins.running(Direction.DOWN, noticed),
                            margins.starts(decided, window.first(), window.last()));
                })
                .toList();
    }

    public List<Margin> published() {
        return IntStream.range(0, horizon.size()).mapToObj(this::onStep).toList();
    }

    private Margin onStep(int i) {
        double up = 0;
        double down = 0;
        double startable = 0;
        long orderBy = Long.MAX_VALUE;
        for (Member member : members) {
            up += member.up[i];
            down += member.down[i];
            if (member.starts.mw()[i] > 0) {
                startable += member.starts.mw()[i];
                orderBy = Math.min(orderBy, member.starts.orderBy()[i]);
            }
        }
        Prospect step = horizon.step(i);
        return new Margin(
                step.start(),
                step.needMw(),
                Amounts.power(up),
                Amounts.power(down),
                Amounts.power(startable),
                startable > 0 ? Instant.ofEpochMilli(orderBy) : null,
                step.importMw(),
                step.exportMw());
    }
}
