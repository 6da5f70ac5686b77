package org.ballast.model.input;

import java.nio.file.FileSystemException;
import java.util.Locale;
import java.util.Objects;

/** Puts an exception into words for a user. */
public final class Failures {
    private Failures() {}

    /** The messages of an exception and its causes on one line, without repeats or class names. */
    public static String describe(Throwable failure) {
        var text = new StringBuilder();
        for (Throwable link = failure; link != null; link = link.getCause()) {
            String message = message(link);
            if (!message.equals(String.valueOf(link.getCause())) && text.indexOf(message) < 0) {
                text.append(text.isEmpty() ? "" : ": ").append(message);
            }
        }
        return text.toString();
    }

    private static String message(Throwable link) {
        String kind = link.getClass()
                .getSimpleName()
                .replace("Exception", "")
                .replaceAll("(?<=[a-z])(?=[A-Z])", " ")
                .toLowerCase(Locale.ROOT);
        if (link instanceof FileSystemException file && file.getReason() == null) {
            return file.getFile() + ": " + kind;
        }
        return Objects.requireNonNullElse(link.getMessage(), kind);
    }
}
