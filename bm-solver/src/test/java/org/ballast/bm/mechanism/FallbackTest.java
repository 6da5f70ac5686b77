package org.ballast.bm.mechanism;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.bm.mechanism.Case.minutes;
import static org.ballast.bm.mechanism.Case.mw;
import static org.ballast.bm.mechanism.Case.thermal;

import java.time.Duration;
import java.util.Arrays;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.PlainSearch;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.optimizer.Deadline;
import org.junit.jupiter.api.Test;

/** What stands when a search gives up, or runs out of time. */
class FallbackTest {

    private static final WindowSolver.Search TROUBLED = (window, fleet, needs, deadline) -> {
        throw new SolveFailure("numerical trouble");
    };

    /** The running unit has 30 MW left. The peaker can give the other 20 only if it may run on into the tail. */
    private final Case shortBy50 = new Case(mw(50))
            .add(thermal("base", 0, 100, 40), 70)
            .add(thermal("peaker", 20, 50, 90).minimumTimeOn(minutes(30)), 0);

    private SolvedWindow solve(WindowSolver.Search search, Duration limit) throws SolveFailure {
        return new FrameThenTail(
                        "north",
                        shortBy50.needs,
                        new WindowSolver(search, "north", shortBy50.states(), shortBy50.needs, null))
                .solve(Window.frame(shortBy50.gate, shortBy50.settings, 50), Deadline.after(limit));
    }

    private static double[] firstStep(SolvedWindow solved) {
        return Arrays.stream(solved.moves().mw())
                .mapToDouble(unit -> Amounts.power(unit[0]))
                .toArray();
    }

    @Test
    void thePlainModelTakesOverFromASearchThatFails() throws SolveFailure {
        SolvedWindow solved = solve(WindowSolver.elsePlain(TROUBLED, "north"), Case.LIMIT);

        assertThat(firstStep(solved)).containsExactly(30, 20);
        assertThat(solved.moves().status()).isEqualTo(Solve.Status.OPTIMAL);
    }

    @Test
    void thePlainModelTakesOverFromASearchThatStopsEarly() throws SolveFailure {
        WindowSolver.Search idle = (window, fleet, needs, deadline) ->
                new FleetMoves(new double[fleet.size()][window.size()], 1e9, 0, Solve.Status.FEASIBLE);

        assertThat(firstStep(solve(WindowSolver.elsePlain(idle, "north"), Case.LIMIT)))
                .containsExactly(30, 20);
    }

    @Test
    void withNoTimeLeftTheFailureStands() {
        assertThatThrownBy(() -> solve(WindowSolver.elsePlain(TROUBLED, "north"), Duration.ZERO))
                .hasMessage("numerical trouble");
    }

    @Test
    void theFramesSolutionStandsIfItsTailCannotBeSolved() throws SolveFailure {
        SolvedWindow solved = solve(
                (window, fleet, needs, deadline) -> window.hasTail()
                        ? TROUBLED.solve(window, fleet, needs, deadline)
                        : PlainSearch.solve(window, fleet, needs, deadline),
                Case.LIMIT);

        assertThat(firstStep(solved)).containsExactly(30, 0);
        assertThat(solved.moves().status()).isEqualTo(Solve.Status.FEASIBLE);
    }

    @Test
    void aLookAheadThatRunsOutOfTimeKeepsTheFramesAnswerAndSaysSo() {
        Case given = Case.lookingAhead(10, mw(80))
                .add(thermal("base", 0, 100, 40), 70)
                .add(thermal("slow", 20, 60, 90).startupTime(minutes(15)), 0);

        MechanismResult inTime = given.solve();
        MechanismResult late = Mechanism.solve(given.imbalance(), given.states(), given.settings, Duration.ZERO, null);

        assertThat(given.path(inTime, "slow")).containsExactly(0, 20);
        assertThat(late.activations())
                .extracting(Activation::unit, Activation::mw)
                .containsExactly(tuple("base", 10.0));
        assertThat(late.solve())
                .isEqualTo(
                        new Solve(Solve.Status.FEASIBLE, 0, "Looking ahead was given up: the time limit was reached."));
        assertThat(late.margins()).isEqualTo(inTime.margins()).hasSize(2);
    }
}
