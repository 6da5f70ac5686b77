package org.ballast.optimizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ModelTest {
    private static final Options MINUTE = Options.within(Duration.ofMinutes(1));

    private final Model model = new Model();
    private final int coal = model.continuous("power", "coal", 0, 0, 30);
    private final int gas = model.continuous("power", "gas turbine", 0, 0, 100);
    private final int on = model.binary("on", "gas turbine", 0);
    private final int balance = model.row("balance", "", 0).plus(coal).plus(gas).equalTo(50);

    ModelTest() {
        model.setCost(coal, 40);
        model.setCost(gas, 90);
        model.setCost(on, 500);
        model.row("capacity", "gas turbine", 0).plus(gas).minus(100, on).atMost(0);
    }

    @Test
    void theBundledVersionIsPinned() {
        assertThat(HighsLibrary.version()).isEqualTo("1.12.0");
    }

    @Test
    void aWrongOverrideIsNamed(@TempDir Path folder) {
        String missing = folder.resolve("libhighs.so").toString();
        assertThatThrownBy(() -> HighsLibrary.load(missing)).hasMessageContainingAll(missing, "BALLAST_HIGHS_LIBRARY");
    }

    @Test
    void aStartIsPaidInFull() {
        Solution solution = model.solve(MINUTE);
        assertThat(solution.status()).isEqualTo(Solution.Status.OPTIMAL);
        assertThat(solution.objective()).isCloseTo(30 * 40 + 20 * 90 + 500, within(1e-6));
        assertThat(solution.gap()).isCloseTo(0, within(1e-6));
        assertThat(solution.duals()).isEmpty();
    }

    @Test
    void theRelaxationSpreadsTheStartOverTheCapacity() {
        Solution solution = model.solve(MINUTE.relaxed());
        assertThat(solution.value(on)).isCloseTo(0.2, within(1e-9));
        assertThat(solution.dual(balance)).isCloseTo(95, within(1e-9));
        assertThat(solution.reducedCost(coal)).isCloseTo(-55, within(1e-9));
    }

    @Test
    void aSessionFollowsEveryChangeToItsModel() {
        try (var session = new Session(model)) {
            assertThat(session.solve(MINUTE.relaxed()).objective()).isCloseTo(3100, within(1e-6));
            model.setRowBounds(balance, 60, 60);
            model.setBounds(coal, 0, 40);
            model.setCost(coal, 10);
            assertThat(session.solve(MINUTE).objective()).isCloseTo(400 + 1800 + 500, within(1e-6));
            int fee = model.continuous("fee", "", 0, 0, 1000);
            model.addCost(Sum.of(fee).plusConstant(1), 2);
            model.row("fee", "", 0).plus(fee).minus(gas).plus(fee).atLeast(0);
            assertThat(session.solve(MINUTE).objective()).isCloseTo(2700 + 2 * 11, within(1e-6));
            model.fix(on, 0);
            assertThat(session.solve(MINUTE).status()).isEqualTo(Solution.Status.INFEASIBLE);
        }
    }

    @Test
    void aTimeLimitKeepsTheStartingSolutionAndIsNeverOptimal() {
        Options none = Options.within(Duration.ZERO).with("presolve", "off");
        assertThat(model.solve(none).status()).isEqualTo(Solution.Status.FAILED);
        Solution solution = model.solve(none.startingFrom(new double[] {0, 50, 1}));
        assertThat(solution.status()).isEqualTo(Solution.Status.FEASIBLE);
        assertThat(solution.objective()).isCloseTo(5000, within(1e-6));
        assertThat(solution.detail()).contains("time limit");
    }

    @Test
    void aWarmSolveThatAlsoFailsColdSaysWhy() {
        try (var session = new Session(model)) {
            assertThat(session.solve(MINUTE.relaxed()).found()).isTrue();
            model.setCost(model.continuous("gift", "", 0, 0, Double.POSITIVE_INFINITY), -1);
            assertThat(session.solve(MINUTE.relaxed()).detail()).contains("unbounded");
        }
    }

    @Test
    void badNumbersAndOptionsAreRefusedByName() {
        assertThatThrownBy(() -> model.setCost(coal, Double.NaN)).hasMessageContaining("power(coal,0)");
        assertThatThrownBy(() -> model.row("r", "", 1).plus(Double.NaN, coal).atMost(1))
                .hasMessageContaining("power(coal,0)");
        assertThat(model.solve(MINUTE.with("no_such_option", 1)).detail()).contains("no_such_option");
    }

    @Test
    void modelsWithoutRowsOrVariablesAreSolved() {
        var bare = new Model();
        assertThat(bare.solve(MINUTE).status()).isEqualTo(Solution.Status.OPTIMAL);
        bare.setCost(bare.binary("x", "", 0), -3);
        assertThat(bare.solve(MINUTE).objective()).isEqualTo(-3);
    }

    @Test
    void mpsNamesAreReadableAndUnique(@TempDir Path folder) throws IOException {
        model.setCost(model.continuous("power", "gas/turbine", 0, 0, 1), 1);
        Path file = folder.resolve("new folder/model.mps");
        model.writeMps(file);
        assertThat(Files.readString(file)).contains("balance(0)", "capacity(gas_turbine,0)", "power(gas_turbine,0)#2");
    }

    /** Prints as HiGHS does, then as Java does. */
    static final class Printer {
        private Printer() {}

        public static void main(String[] args) {
            String version = HighsLibrary.version();
            NativeLibrary.getProcess().getFunction("puts").invokeInt(new Object[] {"debug line"});
            System.out.print(version);
        }
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void nativeOutputIsHiddenWhileJavaStillPrints() throws IOException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Printer.class.getName())
                .start();
        assertThat(process.getInputStream()).hasContent("1.12.0");
    }
}
