package org.ballast.feeds.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.ballast.model.input.BadInputException;

/** Seeded damage to the files of a folder. */
public final class Damage {
    private static final List<String> JUNK = List.of(
            "",
            ",",
            ";",
            "\"",
            "\n",
            "|",
            "-",
            "NaN",
            "1e400",
            "99999999999999999999",
            "-1",
            "0",
            "PT",
            "P9999999999D",
            ":",
            "[",
            "{",
            "&a [*a]",
            "<<: 1",
            "!!java.io.File",
            "2030-13-45",
            "0001-01-01T00:00Z",
            "9999-12-31",
            "31/12/99",
            "'",
            "\t",
            "bm",
            "é");

    private Damage() {}

    /** Reads the folder once for each damaged file; anything but success or a refusal fails. Returns the refusals. */
    public static int refusals(Path folder, int rounds, Runnable reader) throws IOException {
        var random = new Random(7);
        List<Path> files;
        try (Stream<Path> all = Files.walk(folder)) {
            files = all.filter(Files::isRegularFile).sorted().toList();
        }
        int refused = 0;
        for (int round = 0; round < rounds; round++) {
            Path file = files.get(random.nextInt(files.size()));
            byte[] sound = Files.readAllBytes(file);
            String damaged = damage(new String(sound, StandardCharsets.ISO_8859_1), random);
            // Some file systems flush a file that is truncated, which is slow.
            Files.delete(file);
            Files.writeString(file, damaged, StandardCharsets.ISO_8859_1);
            refused += isRefused(file.getFileName() + ":\n" + damaged, reader) ? 1 : 0;
            Files.delete(file);
            Files.write(file, sound);
        }
        return refused;
    }

    /** A refusal must have a cause, and must name no class or library. */
    public static boolean isRefused(String input, Runnable reader) {
        try {
            reader.run();
            return false;
        } catch (BadInputException refusal) {
            assertThat(refusal.faults()).isNotEmpty();
            assertThat(refusal.getMessage().replace("java.io.File", ""))
                    .as(input)
                    .doesNotContainPattern(
                            "Exception|(org|com|java)\\.[a-z]+\\.|(?i:jackson|snakeyaml|fastexcel|jaxp|xerces|w3\\.org)|Feature|`\\w+[.(]\\w+[.(`]");
            return true;
        } catch (RuntimeException | StackOverflowError crash) {
            throw new AssertionError(
                    "The reader crashed with " + crash + " at "
                            + Stream.of(crash.getStackTrace())
                                    .filter(frame -> frame.getClassName().startsWith("org.ballast"))
                                    .findFirst()
                                    .orElse(null)
                            + " on " + input,
                    crash);
        }
    }

    public static String damage(String text, Random random) {
        int at = random.nextInt(text.length());
        String junk = JUNK.get(random.nextInt(JUNK.size()));
        return switch (random.nextInt(8)) {
            case 0 -> text.substring(0, at);
            case 1 -> text.substring(0, at) + (char) random.nextInt(256) + text.substring(at + 1);
            case 2 -> text.substring(0, at) + junk + text.substring(at);
            case 3 -> text + text.substring(text.lastIndexOf('\n', at) + 1);
            case 4 -> text.substring(0, at) + text.substring(at).replaceFirst("(?<=[>;\"])[^<>;\"\n]+", junk);
            case 5 ->
                text.substring(0, at) + text.substring(at).replaceFirst("\\d", String.valueOf(random.nextInt(10)));
            default -> text.substring(0, at) + text.substring(at).replaceFirst("(?<=[, \n])[^,\n]*", junk);
        };
    }
}
