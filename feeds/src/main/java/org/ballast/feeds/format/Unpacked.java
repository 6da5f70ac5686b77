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
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.jspecify.annotations.Nullable;

/**
 * Files with their folders walked and their archives unpacked. Entries go to a temporary folder under names of our
 * own, and closing removes it.
 */
final class Unpacked implements AutoCloseable {
    private static final long TOTAL_BYTES = 4 * FeedReader.FILE_BYTES;
    private static final int FILES = 50_000;
    private static final int NESTING = 3;

    /** Market data packs to about a fiftieth. Past a size that is harmless anyway, a far better ratio is a bomb. */
    private static final int RATIO = 300;

    private static final long HARMLESS_BYTES = 16L << 20;

    private final List<FeedFile> files = new ArrayList<>();
    private @Nullable Path folder;
    private final Map<String, Path> subfolders = new HashMap<>();
    private int entries;
    private long written;
    private long allowed;

    List<FeedFile> files() {
        return files;
    }

    void add(FeedFile given) {
        try {
            if (!Files.isDirectory(given.path())) {
                allowed = Math.min(TOTAL_BYTES, written + Math.max(HARMLESS_BYTES, RATIO * Files.size(given.path())));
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
        if (Files.size(file.path()) > FeedReader.FILE_BYTES) {
            throw tooLarge(file.name());
        }
        if (!isPacked(file.path())) {
            files.add(file);
        } else if (depth == NESTING) {
            throw new BadInputException(file.name(), "has archives nested more than " + NESTING + " deep");
        } else if (magic(file.path()).startsWith("504b")) {
            unzip(file, depth);
        } else {
            try (InputStream packed = Files.newInputStream(file.path());
                    var bytes = new GZIPInputStream(packed)) {
                add(
                        extract(
                                file.name(),
                                file.path().getFileName().toString().replaceFirst("(?i)\\.gz$", ""),
                                bytes),
                        depth + 1);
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
                throw new BadInputException(file.name(), "is a workbook; save each sheet as CSV");
            }
            for (ZipEntry entry :
                    zip.stream().sorted(Comparator.comparing(ZipEntry::getName)).toList()) {
                if (!entry.isDirectory() && !isHidden(entry.getName())) {
                    String name = file.name() + "!" + entry.getName();
                    FeedFile extracted;
                    // The JDK does not compare an entry with its checksum.
                    try (var bytes = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                        extracted = extract(name, entry.getName(), bytes);
                        if (bytes.getChecksum().getValue() != entry.getCrc()) {
                            throw new BadInputException(name, "is damaged: its checksum is wrong");
                        }
                    }
                    add(extracted, depth + 1);
                }
            }
        }
    }

    private FeedFile extract(String name, String entry, InputStream bytes) throws IOException {
        if (++entries > FILES) {
            throw new BadInputException(name, "is past the limit of " + FILES + " packed files");
        }
        folder = folder == null ? Files.createTempDirectory("ballast-feed") : folder;
        String plain = entry.substring(entry.lastIndexOf('/') + 1).replaceAll("[^\\w.-]|^\\.|^$", "_");
        plain = plain.substring(Math.max(0, plain.length() - 100));
        // Entries that lie side by side stay so, as orders are read with the couplings beside them.
        Path own = folder.resolve(String.valueOf(entries));
        Path shared = subfolders.computeIfAbsent(
                name.substring(0, Math.max(name.lastIndexOf('/'), name.lastIndexOf('!')) + 1), key -> own);
        Path path = Files.createDirectories(Files.exists(shared.resolve(plain)) ? own : shared)
                .resolve(plain);
        long before = written;
        try (OutputStream out = Files.newOutputStream(path)) {
            byte[] buffer = new byte[1 << 16];
            for (int count = bytes.read(buffer); count >= 0; count = bytes.read(buffer)) {
                written += count;
                if (written - before > FeedReader.FILE_BYTES) {
                    throw tooLarge(name);
                } else if (written > allowed) {
                    throw new BadInputException(
                            name,
                            "unpacks to more than "
                                    + (allowed == TOTAL_BYTES
                                            ? (TOTAL_BYTES >> 20) + " MB in all"
                                            : RATIO + " times its archive")
                                    + "; if it is genuine, unpack it first");
                }
                out.write(buffer, 0, count);
            }
        }
        return new FeedFile(name, path);
    }

    private static BadInputException tooLarge(String name) {
        return new BadInputException(
                name, "is larger than the limit of " + (FeedReader.FILE_BYTES >> 20) + " MB; split it");
    }

    private static boolean isHidden(String path) {
        return Stream.of(path.split("[/\\\\]", -1))
                .anyMatch(part -> part.matches("\\.[^.].*|__MACOSX|Thumbs\\.db|desktop\\.ini"));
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
