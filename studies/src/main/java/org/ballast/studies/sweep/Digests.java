package org.ballast.studies.sweep;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.feeds.scenario.SettingsFile;

/** Short names for contents, which are the same on any machine. */
final class Digests {
    private static final int BYTES = 8;

    private Digests() {}

    static String of(Object... parts) {
        MessageDigest digest = sha256();
        Stream.of(parts).forEach(part -> digest.update((part + "\n").getBytes(StandardCharsets.UTF_8)));
        return HexFormat.of().formatHex(digest.digest(), 0, BYTES);
    }

    /** The files of a scenario, with its grid file, and without notes or any study file that lies among them. */
    static String ofScenario(Path scenario, String gridFile) {
        boolean folder = Files.isDirectory(scenario);
        try (Stream<Path> listed = folder ? Files.list(scenario) : Stream.of(scenario)) {
            var files = new TreeMap<String, Path>();
            listed.forEach(file -> files.put(String.valueOf(file.getFileName()), file));
            files.keySet()
                    .removeIf(name -> !name.equalsIgnoreCase(SettingsFile.NAME)
                            && name.matches("(?i)[.~].*|.*\\.(md|ya?ml|log)"));
            files.put(gridFile, folder ? scenario.resolve(gridFile) : scenario.resolveSibling(gridFile));
            files.values().removeIf(file -> !Files.isRegularFile(file));
            MessageDigest digest = sha256();
            try (var out = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
                for (Map.Entry<String, Path> file : files.entrySet()) {
                    out.write((file.getKey() + "\n" + Files.size(file.getValue()) + "\n")
                            .getBytes(StandardCharsets.UTF_8));
                    Files.copy(file.getValue(), out);
                }
            }
            return HexFormat.of().formatHex(digest.digest(), 0, BYTES);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
