package org.ballast.feeds.intake;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ballast.feeds.table.TextSource;
import org.ballast.feeds.table.Workbooks;
import org.jspecify.annotations.Nullable;

/**
 * A file to read.
 *
 * @param name what messages call it; for an entry of an archive, the archive's name and its own
 * @param sheet the sheet that is meant, if the file is a workbook
 */
public record FeedFile(String name, Path path, Workbooks.@Nullable Sheet sheet) {
    public FeedFile(String name, Path path) {
        this(name, path, null);
    }

    public static FeedFile of(Path path) {
        return new FeedFile(path.toString(), path);
    }

    public TextSource text() {
        return sheet == null ? new TextSource(name, () -> Files.newInputStream(path)) : sheet.text();
    }

    /** The folders and archives that lead to it, then its own name less any extension. */
    public List<String> location() {
        String file = sheet == null ? name : name.substring(0, name.lastIndexOf(", sheet "));
        var parts = new ArrayList<>(List.of(file.split("[/\\\\!]", -1)));
        parts.add(parts.remove(parts.size() - 1).replaceFirst("(?i)\\.(csv|xlsx|xlsm|parquet)(\\.gz)?$", ""));
        return parts;
    }

    /** The names that its owner gave it: that of its sheet, if it is one, then that of its file with no folder. */
    public List<String> titles() {
        String file = String.valueOf(path.getFileName());
        return sheet == null ? List.of(file) : List.of(sheet.name(), file);
    }

    public String place(long line) {
        return name + ", line " + line;
    }
}
