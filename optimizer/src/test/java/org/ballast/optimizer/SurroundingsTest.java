package org.ballast.optimizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** HiGHS in a process of its own, since the locale and the loader's search are settled when a process starts. */
@EnabledOnOs(OS.LINUX)
class SurroundingsTest {
    @TempDir
    Path folder;

    /** Prints how a small model's solve ended, and the C library's decimal point after it. */
    static final class Solve {
        public static void main(String[] arguments) throws IOException {
            var model = new Model();
            int coal = model.continuous("power", "coal", 0, 0, 30.25);
            int gas = model.continuous("power", "gas", 0, 0, 100);
            int on = model.binary("on", "gas", 0);
            model.setCost(coal, 40);
            model.setCost(gas, 90);
            model.setCost(on, 500);
            model.row("balance", "", 0).plus(coal).plus(gas).equalTo(50);
            model.row("capacity", "gas", 0).plus(gas).minus(100, on).atMost(0);
            // Read up to its point, this tolerance is 0, which HiGHS refuses.
            Solution solution =
                    model.solve(Options.within(Duration.ofMinutes(1)).with("mip_feasibility_tolerance", "0.000001"));
            System.out.println(solution.status() + " " + solution.objective());
            model.writeMps(Path.of("model.mps"));
            Pointer conventions =
                    NativeLibrary.getProcess().getFunction("localeconv").invokePointer(new Object[0]);
            System.out.println("decimal point " + conventions.getPointer(0).getString(0));
        }
    }

    private String output(Map<String, String> environment, String... command) throws IOException {
        var builder = new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().putAll(environment);
        return new String(builder.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    private String solve(Map<String, String> environment) throws IOException {
        return output(
                environment,
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Solve.class.getName());
    }

    @Test
    void aDecimalCommaReachesNeitherTheOptionsNorTheModelFileAndTheProcessKeepsIt() throws IOException {
        assumeTrue(output(Map.of(), "locale", "-a").contains("de_DE.utf8"), "the locale de_DE.UTF-8 is not installed");

        assertThat(solve(Map.of("LC_ALL", "de_DE.UTF-8"))).contains("OPTIMAL 3487.5", "decimal point ,");
        assertThat(folder.resolve("model.mps")).content().contains("30.25").doesNotContain("30,25");
    }

    @Test
    void theLoaderDoesNotLookInTheWorkingDirectory() throws IOException {
        String trace = solve(Map.of("LD_DEBUG", "libs"));

        assumeTrue(trace.contains("trying file="), "this loader does not trace its search");
        assertThat(trace).contains("OPTIMAL 3487.5");
        assertThat(trace.lines().filter(line -> line.contains("trying file=")))
                .allMatch(line -> line.contains("trying file=/"));
    }
}
