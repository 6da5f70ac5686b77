package org.ballast.cli.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.ballast.cli.Ballast;

/** The record of one release. Its files are never edited; docs/upgrading.md says what each holds. */
record Release(String version) {
    private static final Path ALL = Ballast.ROOT.resolve("cli/src/test/resources/released");

    /** JUnit fails a test whose source gives no arguments, so a lost folder cannot pass. */
    static final String EACH = "org.ballast.cli.compatibility.Release#all";

    static List<Release> all() throws IOException {
        try (Stream<Path> folders = Files.list(ALL)) {
            return folders.sorted()
                    .map(folder -> new Release(folder.getFileName().toString()))
                    .toList();
        }
    }

    Path file(String name) {
        return ALL.resolve(version).resolve(name);
    }

    /** A file's lines without its comments. There is at least one. */
    List<String> lines(String name) throws IOException {
        List<String> lines = Files.readAllLines(file(name)).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
        if (lines.isEmpty()) {
            throw new IllegalStateException(file(name) + " is empty");
        }
        return lines;
    }
}
