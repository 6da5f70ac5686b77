package org.ballast.feeds.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.table.UnpackLimits;
import org.ballast.feeds.table.Workbooks;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.jspecify.annotations.Nullable;

/**
 * Files with their folders walked, their archives unpacked and their workbooks parted into sheets. Entries go to a temporary folder under names of our
 * own, and closing removes it.
 */
public final class Unpacked implements AutoCloseable {
    private static final int NESTING = 3;

    private final List<FeedFile> files = new ArrayList<>();
    private @Nullable Path folder;
    private final Map<String, Path> subfolders = new HashMap<>();
    private int entries;
    private final UnpackLimits limits = new UnpackLimits();

    public List<FeedFile> files() {
        return files;
    }

    public void add(FeedFile given) {
        try {
            if (!Files.isDirectory(given.path())) {
                limits.begin(Files.size(given.path()));
                add(given, 0);
                return;
            }
            Path root = given.path().toRealPath();
            try (Stream<Path> tree = Files.walk(root)) {
                tree.filter(Files::isRegularFile)
                        .map(root::relativize)
                        .filter(path -> !isHidden(path.toString()))
                        .sorted()
                        .forEachOrdered(path -> add(FeedFile.of(given.path().resolve(path))));
            }
        } catch (IOException | UncheckedIOException | IllegalArgumentException unreadable) {
            throw new BadInputException(
                    given.name(),
                    Files.exists(given.path())
                            ? "cannot be read: " + Failures.describe(unreadable)
                            : "no such file or folder");
        }
    }

    private void add(FeedFile file, int depth) throws IOException {
        UnpackLimits.requireFits(file.name(), Files.size(file.path()));
        if (file.sheet() != null || !isPacked(file.path())) {
            files.add(file);
        } else if (Workbooks.isWorkbook(file.path())) {
            List<Workbooks.Sheet> sheets = Workbooks.sheets(file.name(), file.path(), limits);
            if (sheets.isEmpty()) {
                throw new BadInputException(file.name(), "is empty");
            }
            sheets.forEach(sheet -> files.add(new FeedFile(sheet.text().name(), file.path(), sheet)));
        } else if (depth == NESTING) {
            throw new BadInputException(file.name(), "has archives nested more than " + NESTING + " deep");
        } else if (magic(file.path()).startsWith("504b")) {
            unzip(file, depth);
        } else {
            try (InputStream packed = Files.newInputStream(file.path());
                    var bytes = new GZIPInputStream(packed)) {
                Path path =
                        place(file.name(), file.path().getFileName().toString().replaceFirst("(?i)\\.gz$", ""));
                try (OutputStream out = Files.newOutputStream(path)) {
                    limits.unpack(file.name(), bytes, out);
                }
                add(new FeedFile(file.name(), path), depth + 1);
            }
        }
    }

    static boolean isPacked(Path file) throws IOException {
        return magic(file).matches("504b0304|504b0506|1f8b.*");
    }

    private static String magic(Path file) throws IOException {
        try (InputStream bytes = Files.newInputStream(file)) {
            return HexFormat.of().formatHex(bytes.readNBytes(4));
        }
    }

    private void unzip(FeedFile file, int depth) throws IOException {
        try (var zip = new ZipFile(file.path().toFile(), StandardCharsets.ISO_8859_1)) {
            if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("META-INF/manifest.xml") != null) {
                throw new BadInputException(
                        file.name(), "is a kind of workbook or document that is not read; save it as .xlsx or CSV");
            }
            for (ZipEntry entry :
                    zip.stream().sorted(Comparator.comparing(ZipEntry::getName)).toList()) {
                if (!entry.isDirectory() && !isHidden(entry.getName())) {
                    String name = file.name() + "!" + entry.getName();
                    Path path = place(name, entry.getName());
                    try (OutputStream out = Files.newOutputStream(path)) {
                        limits.unpack(name, zip, entry, out);
                    }
                    add(new FeedFile(name, path), depth + 1);
                }
            }
        }
    }

    /** Where an entry is unpacked to. */
    private Path place(String name, String entry) throws IOException {
        folder = folder == null ? Files.createTempDirectory("ballast-feed") : folder;
        String plain = entry.substring(entry.lastIndexOf('/') + 1).replaceAll("[^\\w.-]|^\\.|^$", "_");
        plain = plain.substring(Math.max(0, plain.length() - 100));
        // Entries that lie side by side stay so, as orders are read with the couplings beside them.
        Path own = folder.resolve(String.valueOf(++entries));
        Path shared = subfolders.computeIfAbsent(
                name.substring(0, Math.max(name.lastIndexOf('/'), name.lastIndexOf('!')) + 1), key -> own);
        return Files.createDirectories(Files.exists(shared.resolve(plain)) ? own : shared)
                .resolve(plain);
    }

    private static boolean isHidden(String path) {
        return Stream.of(path.split("[/\\\\]", -1))
                .anyMatch(part -> part.matches("\\.[^.].*|~\\$.*|__MACOSX|Thumbs\\.db|desktop\\.ini"));
    }

    @Override
    public void close() {
        if (folder != null) {
            try (Stream<Path> tree = Files.walk(folder)) {
                for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}
