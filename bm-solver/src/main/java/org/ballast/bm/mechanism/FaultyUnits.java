package org.ballast.bm.mechanism;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.input.Failures;
import org.ballast.model.unit.UnitState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one unit on which the model throws from stopping its whole area. */
final class FaultyUnits {
    private static final Logger LOG = LoggerFactory.getLogger(FaultyUnits.class);

    private FaultyUnits() {}

    /**
     * If solving throws, solves again without the units on which it also throws alone.
     *
     * @param naming adds the names of those units to the result
     */
    static <T> T solve(
            List<UnitState> units, Function<List<UnitState>, T> solve, BiFunction<T, List<String>, T> naming) {
        try {
            return solve.apply(units);
        } catch (RuntimeException failure) {
            Map<Boolean, List<UnitState>> faulty =
                    units.stream().collect(Collectors.partitioningBy(unit -> throwsOn(List.of(unit), solve)));
            List<String> names = requireNonNull(faulty.get(true)).stream()
                    .map(state -> state.unit().name())
                    .sorted()
                    .toList();
            if (names.isEmpty() || throwsOn(List.of(), solve)) {
                throw failure;
            }
            LOG.warn("The mechanism leaves out {}: {}", String.join(", ", names), Failures.describe(failure));
            return naming.apply(solve.apply(requireNonNull(faulty.get(false))), names);
        }
    }

    @SuppressWarnings("ReturnValueIgnored") // Only whether it throws is of interest.
    private static <T> boolean throwsOn(List<UnitState> units, Function<List<UnitState>, T> solve) {
        try {
            solve.apply(units);
            return false;
        } catch (RuntimeException failure) {
            return true;
        }
    }

    static MechanismResult noting(MechanismResult result, List<String> names) {
        return new MechanismResult(
                result.gate(),
                result.area(),
                result.solve().settingAside(names),
                result.steps(),
                result.activations(),
                result.margins());
    }
}
