package org.ballast.feeds.intake;

import java.nio.file.Files;
import java.nio.file.Path;
import org.ballast.feeds.table.TextSource;

/**
 * A file to read.
 *
 * @param name what messages call it; for an entry of an archive, the archive's name and its own
 */
public record FeedFile(String name, Path path) {
    public static FeedFile of(Path path) {
        return new FeedFile(path.toString(), path);
    }

    public TextSource text() {
        return new TextSource(name, () -> Files.newInputStream(path));
    }

    public String place(long line) {
        return name + ", line " + line;
    }
}
