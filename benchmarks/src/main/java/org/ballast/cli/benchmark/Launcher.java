package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ballast.model.input.BadInputException;
import org.ballast.schemas.registry.Pause;

/** Starts the commands of one release, each in a fresh process. */
record Launcher(List<String> command) {
    /** Through its launcher, whose options for the JVM are part of what is measured, if it was started by one. */
    static Launcher own() {
        String script = System.getProperty("ballast.launcher");
        return new Launcher(
                script != null
                        ? List.of(script)
                        : List.of(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "-cp",
                                System.getProperty("java.class.path"),
                                "org.ballast.cli.Main"));
    }

    /**
     * Runs a command to its end.
     *
     * @param out given to it as {@code --out}; its logs go beside that
     * @param javaOptions for its JVM
     */
    TimedRun run(Path out, String javaOptions, Object... arguments) throws IOException {
        Path log = Path.of(out + ".log");
        Path collections = Path.of(out + ".gc");
        var line = new ArrayList<>(command);
        Stream.of(arguments).map(Object::toString).forEach(line::add);
        line.addAll(List.of("--out", out.toString()));
        var builder = new ProcessBuilder(line).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().put("JDK_JAVA_OPTIONS", "\"-Xlog:gc:file=" + collections + "\" " + javaOptions);
        // These come after a launcher's own options, and so win.
        builder.environment().put("JAVA_OPTS", javaOptions);
        long start = System.nanoTime();
        Process process = builder.start();
        long resident = 0;
        while (process.isAlive()) {
            resident = Math.max(resident, peakResident(process.pid()));
            Pause.of(Duration.ofMillis(20));
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        if (process.exitValue() != 0) {
            throw new IOException(String.join(" ", line) + " failed: " + Files.readString(log));
        }
        return new TimedRun(seconds, resident, Files.readString(collections), out);
    }

    /** As {@code --version} gives it, such as {@code 0.1.0}. */
    String version() throws IOException {
        var line = new ArrayList<>(command);
        line.add("--version");
        Process process = new ProcessBuilder(line)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        if (!said.startsWith("Ballast ")) {
            throw new BadInputException(command.get(0), "is not a launcher of Ballast");
        }
        return said.substring("Ballast ".length());
    }

    /** In bytes, HiGHS and the JVM's own included; 0 where Linux does not tell it. */
    static long peakResident(long pid) {
        try (Stream<String> status = Files.lines(Path.of("/proc", String.valueOf(pid), "status"))) {
            return status.filter(line -> line.startsWith("VmHWM:"))
                    .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException | UncheckedIOException goneOrNotLinux) {
            return 0;
        }
    }
}
